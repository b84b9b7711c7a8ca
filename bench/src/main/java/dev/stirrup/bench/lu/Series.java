package dev.stirrup.bench.lu;

import dev.stirrup.bench.report.Figures;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Named lists of figures, and a log of the table rows, which a run that is stopped leaves. */
public final class Series {
  private final Map<String, List<Double>> figures = new LinkedHashMap<>();
  private final Path log;

  /** Starts an empty log. */
  public Series(Path log) throws IOException {
    Files.createDirectories(log.toAbsolutePath().resolveSibling(""));
    this.log = Files.writeString(log, "");
  }

  /** Records a figure and returns it as a cell. */
  public String note(String name, double value) {
    figures.computeIfAbsent(name, _ -> new ArrayList<>()).add(value);
    return Figures.number(value);
  }

  /** Logs a row and returns it. */
  public List<String> row(List<String> cells) {
    try {
      Files.writeString(log, String.join("\t", cells) + "\n", StandardOpenOption.APPEND);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return cells;
  }

  /** Returns the figures of one name. */
  public List<Double> of(String name) {
    return figures.getOrDefault(name, List.of());
  }

  /** Returns their geometric mean as a cell. */
  public String mean(String name) {
    return Figures.number(Figures.geometricMean(of(name)));
  }

  /** Returns all the figures by name. */
  public Map<String, List<Double>> all() {
    return figures;
  }
}
