package dev.stirrup.bench;

import dev.stirrup.bench.cold.ColdSuite;
import dev.stirrup.bench.control.ControlSuite;
import dev.stirrup.bench.grid.CoresSuite;
import dev.stirrup.bench.grid.GridSuite;
import dev.stirrup.bench.kernel.KernelSuite;
import dev.stirrup.bench.loop.LatencySuite;
import dev.stirrup.bench.lu.LuComparison;
import dev.stirrup.bench.model.GenerateCommand;
import dev.stirrup.bench.model.ModelsCommand;
import dev.stirrup.bench.sequence.SequenceSuite;
import dev.stirrup.bench.sparse.SmallSuite;
import dev.stirrup.bench.sparse.SparseSuite;
import java.io.IOException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The command behind {@code bench/run}. */
@Command(
    name = "bench/run",
    description = "Runs a benchmark suite.",
    subcommands = {
      SequenceSuite.class,
      SparseSuite.class,
      SmallSuite.class,
      ControlSuite.class,
      LatencySuite.class,
      ColdSuite.class,
      KernelSuite.class,
      OrderingSuite.class,
      DriftSuite.class,
      GridSuite.class,
      CoresSuite.class,
      LuComparison.class,
      CertificateCosts.class,
      GenerateCommand.class,
      ModelsCommand.class
    })
public final class Bench {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  private Bench() {}

  /** Exits with 0, with 1 if an answer of Stirrup's was wrong, or with 2 for bad usage. */
  public static void main(String[] arguments) {
    System.exit(commandLine().execute(arguments));
  }

  static CommandLine commandLine() {
    return new CommandLine(new Bench())
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExecutionExceptionHandler(
            (failure, command, _) -> {
              if (failure instanceof IllegalArgumentException) {
                command.getErr().println("bench: " + failure.getMessage());
              } else if (failure instanceof IOException) {
                command.getErr().println("bench: " + failure);
              } else {
                throw failure;
              }
              return 2;
            });
  }
}
