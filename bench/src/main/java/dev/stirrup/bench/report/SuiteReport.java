package dev.stirrup.bench.report;

import com.google.gson.GsonBuilder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** The page that a suite writes: the machine, the targets, then the tables behind them. */
public final class SuiteReport {
  private final String suite;
  private final Targets targets = new Targets();
  private final StringBuilder body = new StringBuilder();

  /** Starts the report of a suite. */
  public SuiteReport(String suite) {
    this.suite = suite;
  }

  /** Returns the table of targets at the top of the page. */
  public Targets targets() {
    return targets;
  }

  /** Adds a table under a heading and a line that says how to read it, unless it is empty. */
  public void section(String heading, String legend, Table table) {
    if (!table.isEmpty()) {
      body.append("\n### " + heading + "\n\n" + legend + "\n\n" + table);
    }
  }

  /** Prints the page and writes it to SUITE.md, with the raw measurements in SUITE.json. */
  public void write(Path folder, Object raw) throws IOException {
    System.out.print(page());
    save(folder, raw);
  }

  /** Writes the files without printing, so that a run that is cut short leaves what it had. */
  public void save(Path folder, Object raw) throws IOException {
    Files.createDirectories(folder);
    Files.writeString(folder.resolve(suite + ".md"), page());
    Files.writeString(
        folder.resolve(suite + ".json"),
        new GsonBuilder().serializeSpecialFloatingPointValues().create().toJson(raw) + "\n");
  }

  private String page() throws IOException {
    String top = targets.table().isEmpty() ? "" : "\n" + targets.table();
    return "## " + suite + "\n\n" + machine() + "\n" + top + body;
  }

  private static String machine() throws IOException {
    String processor = System.getProperty("os.arch");
    Path description = Path.of("/proc/cpuinfo");
    if (Files.isReadable(description)) {
      try (Stream<String> lines = Files.lines(description)) {
        processor =
            lines
                .filter(line -> line.startsWith("model name"))
                .map(line -> line.substring(line.indexOf(':') + 1).strip())
                .findFirst()
                .orElse(processor);
      }
    }
    return "%s, %d cores; %s %s."
        .formatted(
            processor,
            Runtime.getRuntime().availableProcessors(),
            System.getProperty("java.vm.vendor"),
            Runtime.version());
  }
}
