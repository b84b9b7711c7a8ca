package dev.stirrup.bench;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say where a suite writes. */
public final class Output {
  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Folder for the tables and raw data. Default: ${DEFAULT-VALUE}.")
  private Path folder = Path.of(".build", "results");

  @Option(
      names = "--charts",
      paramLabel = "DIR",
      description = "Folder for the SVG charts, such as docs/img. Default: that of --out.")
  private @Nullable Path charts;

  /** Returns the folder for tables and raw data. */
  public Path folder() {
    return folder;
  }

  /** Returns the path of a chart. */
  public Path chart(String name) {
    return (charts == null ? folder : charts).resolve(name + ".svg");
  }
}
