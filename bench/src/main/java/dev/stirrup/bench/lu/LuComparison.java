package dev.stirrup.bench.lu;

import dev.stirrup.bench.Output;
import dev.stirrup.bench.report.Figures;
import dev.stirrup.bench.report.SuiteReport;
import dev.stirrup.bench.report.Table;
import dev.stirrup.lu.BasisLu;
import dev.stirrup.lu.LuStatus;
import dev.stirrup.matrix.SparseMatrix;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Replays simplex traces, factors their last bases and refactors power-flow Jacobians. */
@Command(name = "lu", description = "The LU against BASICLU, HFactor, GLPK, ojAlgo and KLU.")
public final class LuComparison implements Callable<Integer> {
  private static final int WARM_UP_ROUNDS = 3;
  private static final int FACTOR_ROUNDS = 15;
  private static final double NO_LIMIT = ReplayComparison.NO_LIMIT;

  /** Pivots timed at each dimension: about as many as lie between two factorizations. */
  private static final int SCALING_PIVOTS = 100;

  private static final int COPIES = 10;

  /** The backward error that Stirrup must meet for its times to count. */
  private static final double ACCURACY = 1e-11;

  private final SuiteReport report = new SuiteReport("lu");
  private final List<PivotTrace> traces = new ArrayList<>();

  @Option(
      names = "--corpus",
      paramLabel = "DIR",
      defaultValue = "${env:STIRRUP_CORPUS}",
      description = "Folder whose simplex folder holds the traces. Default: $STIRRUP_CORPUS.")
  private @Nullable Path corpus;

  @Option(
      names = "--cases",
      paramLabel = "DIR",
      description = "Folder of MATPOWER cases, named *.m. Default: none.")
  private @Nullable Path cases;

  @Option(
      names = "--only",
      paramLabel = "REGEX",
      description = "Takes the traces and cases whose names contain a match. Default: all.")
  private Pattern only = Pattern.compile("");

  @Option(names = "--rounds", description = "Timed turns. Default: ${DEFAULT-VALUE}.")
  private int rounds = 7;

  @Mixin Output output = new Output();

  /** Runs this suite alone, with the options of {@code bench/run lu}. */
  public static void main(String[] arguments) {
    System.exit(new CommandLine(new LuComparison()).execute(arguments));
  }

  /** Prints and saves the report. Throws if an answer of Stirrup's is wrong. */
  @Override
  public Integer call() throws IOException, InterruptedException {
    if (rounds < 1) {
      throw new IllegalArgumentException("--rounds must be at least 1");
    }
    for (Path file : find(corpus == null ? null : corpus.resolve("simplex"), ".pivots")) {
      String name = file.getFileName().toString().replace(".pivots", "");
      traces.add(PivotTrace.read(file.resolveSibling(""), name));
    }
    List<Path> networks = find(cases, ".m");
    if (traces.isEmpty() && networks.isEmpty()) {
      throw new IllegalArgumentException(
          "nothing to run: --corpus must hold simplex/*.pivots, or --cases *.m, that --only takes");
    }
    Series series = new Series(output.folder().resolve("lu.log"));
    if (!traces.isEmpty()) {
      warmUp();
      new ReplayComparison(series, rounds).run(traces, report);
      finalBases(series);
      dimensions(series);
    }
    try {
      JacobianComparison.run(networks, rounds, series, report);
    } catch (LinkageError missing) {
      System.err.println("KLU is left out: " + missing.getMessage());
    }
    report.write(output.folder(), series.all());
    return 0;
  }

  private List<Path> find(@Nullable Path folder, String ending) throws IOException {
    try (Stream<Path> files = folder == null ? Stream.empty() : Files.list(folder)) {
      return files
          .filter(file -> file.toString().endsWith(ending))
          .filter(file -> only.matcher(file.getFileName().toString()).find())
          .sorted()
          .toList();
    }
  }

  private void warmUp() {
    for (int round = 0; round < WARM_UP_ROUNDS; round++) {
      for (PivotTrace trace : traces) {
        try (Player ours = new StirrupPlayer(trace.matrix(), true)) {
          requireAccurate(Replay.of(ours, trace, false, NO_LIMIT).error());
        }
        PivotTrace many = trace.embedded(COPIES, SCALING_PIVOTS);
        try (Player ours = new StirrupPlayer(many.matrix(), false)) {
          microsPerPivot(ours, many);
        }
      }
    }
  }

  private void finalBases(Series series) {
    Table table =
        new Table(
            "trace",
            "entries of B",
            "Stirrup ms",
            "KLU ms",
            "÷ KLU",
            "entries",
            "KLU entries",
            "÷ KLU",
            "error",
            "KLU error");
    for (PivotTrace trace : traces) {
      SparseMatrix basis = trace.finalBasis();
      try (BasisLu ours = new BasisLu();
          Klu klu = optional("KLU", () -> new Klu(basis))) {
        if (klu != null) {
          table.add(series.row(factor(trace.name(), basis, ours, klu, series)));
        }
      }
    }
    if (!table.isEmpty()) {
      table.add(
          "geometric mean",
          "",
          series.mean("factor"),
          series.mean("KLU"),
          series.mean("÷ KLU"),
          "",
          "",
          series.mean("fill ÷ KLU"));
    }
    report.section(
        "Factoring the final basis",
        "Against KLU's analyse plus factor; median of "
            + FACTOR_ROUNDS
            + " turns. Entries count L, U and KLU's off-diagonal blocks, with one diagonal.",
        table);
    report.targets().meanAtMost("factor ÷ KLU", series.of("÷ KLU"), 1);
    report.targets().meanAtMost("entries of the factors ÷ KLU", series.of("fill ÷ KLU"), 1);
  }

  private List<String> factor(
      String name, SparseMatrix basis, BasisLu ours, Klu klu, Series series) {
    List<Double> ourTimes = new ArrayList<>();
    List<Double> kluTimes = new ArrayList<>();
    for (int round = 0; round < FACTOR_ROUNDS; round++) {
      klu.free();
      double begun = Replay.now();
      LuStatus status = ours.factor(basis);
      double between = Replay.now();
      klu.factor();
      kluTimes.add(Replay.now() - between);
      ourTimes.add(between - begun);
      if (status != LuStatus.OK) {
        throw new IllegalStateException("Stirrup returned " + status + " on " + name);
      }
    }
    double[] x = new double[basis.rows()];
    double[] b = new double[basis.rows()];
    Arrays.fill(x, 1);
    basis.multiply(x, b);
    x = b.clone();
    ours.ftran(x);
    int[] slots = IntStream.range(0, basis.rows()).toArray();
    Residuals residuals = new Residuals(basis);
    double error = residuals.of(slots, x, b);
    requireAccurate(error);
    return List.of(
        name,
        Figures.count(basis.entries()),
        series.note("factor", Figures.median(ourTimes)),
        series.note("KLU", Figures.median(kluTimes)),
        series.note("÷ KLU", Figures.median(ourTimes) / Figures.median(kluTimes)),
        Figures.count(ours.factorEntries()),
        Figures.count(klu.entries()),
        series.note("fill ÷ KLU", (double) ours.factorEntries() / klu.entries()),
        Figures.error(error),
        Figures.error(residuals.of(slots, klu.solve(b), b)));
  }

  private void dimensions(Series series) {
    Table table = new Table("trace", "µs a pivot at m", "at " + COPIES + "·m", "ratio");
    for (PivotTrace trace : traces) {
      PivotTrace one = trace.embedded(1, SCALING_PIVOTS);
      PivotTrace many = trace.embedded(COPIES, SCALING_PIVOTS);
      List<Double> small = new ArrayList<>();
      List<Double> large = new ArrayList<>();
      try (Player first = new StirrupPlayer(one.matrix(), false);
          Player second = new StirrupPlayer(many.matrix(), false)) {
        for (int round = 0; round < rounds; round++) {
          small.add(microsPerPivot(first, one));
          large.add(microsPerPivot(second, many));
        }
      }
      table.add(
          trace.name(),
          series.note("small", Figures.median(small)),
          series.note("large", Figures.median(large)),
          series.note("large ÷ small", Figures.median(large) / Figures.median(small)));
    }
    table.add(
        "geometric mean", series.mean("small"), series.mean("large"), series.mean("large ÷ small"));
    report.section(
        "Ten times the dimension",
        "Both solves and the update, over the first "
            + SCALING_PIVOTS
            + " pivots. The larger basis holds independent copies of the problem, and the pivots fall in one of them.",
        table);
    report.targets().meanAtMost("pivot at 10·m ÷ at m", series.of("large ÷ small"), 2);
    report.targets().worstAtMost("pivot at 10·m ÷ at m", series.of("large ÷ small"), 2);
  }

  private static double microsPerPivot(Player player, PivotTrace trace) {
    Replay replay = Replay.of(player, trace, false, NO_LIMIT);
    requireAccurate(replay.error());
    return 1e3 * replay.pivotMillis() / replay.pivots();
  }

  static void requireAccurate(double error) {
    if (!(error <= ACCURACY)) {
      throw new IllegalStateException("Stirrup has a backward error of " + error);
    }
  }

  /** Returns a native peer, or null after saying why it cannot be loaded. */
  static <T> @Nullable T optional(String name, Supplier<T> peer) {
    try {
      return peer.get();
    } catch (LinkageError missing) {
      System.err.println(name + " is left out: " + missing.getMessage());
      return null;
    }
  }
}
