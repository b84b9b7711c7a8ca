package dev.stirrup.bench.sparse;

import static dev.stirrup.bench.sparse.Results.OURS;

import dev.stirrup.bench.Corpus;
import dev.stirrup.bench.Corpus.Case;
import dev.stirrup.bench.Output;
import dev.stirrup.bench.peer.Entrant;
import dev.stirrup.bench.process.ChildJvm;
import dev.stirrup.bench.process.Jmh;
import dev.stirrup.bench.report.Figures;
import dev.stirrup.bench.report.SuiteReport;
import dev.stirrup.bench.report.Table;
import dev.stirrup.bench.report.Targets;
import dev.stirrup.bench.sparse.Results.Ratio;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The typical time and the garbage of a cycle on the systems of control and trading loops. */
@Command(name = "small", description = "Microsecond systems against PARDISO and SuiteSparse LDL.")
public final class SmallSuite implements Callable<Integer> {
  private static final ThreadedEntrant LDL = new ThreadedEntrant(Entrant.LDL, 1);
  private static final ThreadedEntrant POLLUTED = new ThreadedEntrant(Entrant.POLLUTED, 1);

  @Mixin Corpus corpus = new Corpus();
  @Mixin Output output = new Output();
  @Mixin Tournament tournament = new Tournament(7);

  @Option(
      names = "--groups",
      split = ",",
      description = "Folders of the corpus. Default: ${DEFAULT-VALUE}.")
  List<String> groups = List.of("small");

  @Option(
      names = "--solvers",
      split = ",",
      description = "Some of ${COMPLETION-CANDIDATES}. Default: ${DEFAULT-VALUE}.")
  List<Entrant> solvers =
      List.of(
          Entrant.STIRRUP, Entrant.POLLUTED, Entrant.PARDISO, Entrant.PARDISO_PLAIN, Entrant.LDL);

  @Option(
      names = "--jmh",
      paramLabel = "SECONDS",
      description = "Length of a JMH iteration; 0 leaves JMH out. Default: ${DEFAULT-VALUE}.")
  double jmhSeconds = 0.2;

  @Override
  public Integer call() throws IOException, ChildJvm.Lost {
    Results results =
        tournament.run(
            corpus.select(groups),
            solvers,
            List.of(1),
            soFar -> report(soFar, Map.of()).save(output.folder(), soFar.all()));
    Map<String, Jmh.Score> scores = jmhSeconds > 0 ? profile(results.cases()) : Map.of();
    report(results, scores)
        .write(output.folder(), new TreeMap<>(Map.of("turns", results.all(), "jmh", scores)));
    return results.ourFailures() == 0 ? 0 : 1;
  }

  private static SuiteReport report(Results results, Map<String, Jmh.Score> scores) {
    var report = new SuiteReport("small");
    times(results, report);
    garbage(results, scores, report);
    results.reportAnswers(report);
    return report;
  }

  private static void times(Results results, SuiteReport report) {
    var overPardiso =
        new Ratio(
            "Stirrup / PARDISO",
            c ->
                results.get(c, OURS, SmallSuite::cycle)
                    / results.bestPardiso(c, 1, SmallSuite::cycle));
    var overLdl = new Ratio("Stirrup / LDL", c -> results.ratio(c, OURS, LDL, Result::factor));
    var overClean =
        new Ratio("polluted / clean", c -> results.ratio(c, POLLUTED, OURS, SmallSuite::cycle));
    Targets targets = report.targets();
    targets.meanAtMost("factor + solve over PARDISO's", results.each(overPardiso.figure()), 0.5);
    targets.worstAtMost("factor + solve over PARDISO's", results.each(overPardiso.figure()), 1);
    targets.meanAtMost("factor over LDL's", results.each(overLdl.figure()), 2.5);
    targets.meanAtMost(
        "factor + solve, polluted over clean", results.each(overClean.figure()), 1.1);
    report.section(
        "Factor and solve",
        "Microseconds. Polluted: after other code has used the Vector API and memory segments."
            + " The ratio is over PARDISO's faster right setting.",
        results.table(
            results.lanes(), r -> Figures.number(1e6 * cycle(r)), List.of(overPardiso, overClean)));
    report.section(
        "Factor",
        "Microseconds. LDL neither scales nor pivots, and gets a dominant diagonal so that it runs.",
        results.table(results.lanes(), r -> Figures.number(1e6 * r.factor()), List.of(overLdl)));
  }

  private Map<String, Jmh.Score> profile(List<Case> cases) throws ChildJvm.Lost {
    var scores = new TreeMap<String, Jmh.Score>();
    try (var jmh = new Jmh(List.of(), Map.of(), false)) {
      for (Case matrix : cases) {
        double warmUp = (scores.isEmpty() ? 10 : 2) * jmhSeconds;
        scores.put(
            matrix.name(),
            jmh.measure(
                CycleBenchmark.class, Map.of("file", matrix.file()), warmUp, 3, jmhSeconds));
      }
    }
    return scores;
  }

  private static void garbage(Results results, Map<String, Jmh.Score> scores, SuiteReport report) {
    var table = new Table("matrix", "bytes, counted", "polluted", "bytes, JMH", "µs, JMH");
    for (Case matrix : results.cases()) {
      Jmh.Score score = scores.getOrDefault(matrix.name(), new Jmh.Score(Double.NaN, Double.NaN));
      table.add(
          matrix.name(),
          Figures.number(results.get(matrix, OURS, Result::bytesPerCycle)),
          Figures.number(results.get(matrix, POLLUTED, Result::bytesPerCycle)),
          Figures.ratio(score.bytes()),
          Figures.number(1e6 * score.seconds()));
    }
    report.section(
        "Garbage",
        "Heap bytes summed over all timed turns and divided by their cycles, by the JVM's allocation"
            + " counters, and per cycle by JMH's GC profiler. JMH's cycle also refines, and its figure includes its own few kilobytes an iteration.",
        table);
    report
        .targets()
        .worstAtMost(
            "heap bytes per cycle",
            results.each(c -> results.get(c, OURS, Result::bytesPerCycle)),
            0);
  }

  private static double cycle(Result result) {
    return result.factor() + result.solve();
  }
}
