package dev.stirrup.bench.sparse;

import static dev.stirrup.bench.sparse.Results.OURS;
import static dev.stirrup.bench.sparse.ThreadedEntrant.withThreads;

import dev.stirrup.bench.Corpus;
import dev.stirrup.bench.Corpus.Case;
import dev.stirrup.bench.Output;
import dev.stirrup.bench.peer.Entrant;
import dev.stirrup.bench.peer.Entrant.Library;
import dev.stirrup.bench.peer.Facts;
import dev.stirrup.bench.peer.StirrupContender.Details;
import dev.stirrup.bench.report.Charts;
import dev.stirrup.bench.report.Figures;
import dev.stirrup.bench.report.SuiteReport;
import dev.stirrup.bench.report.Targets;
import dev.stirrup.bench.sparse.Results.Ratio;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jfree.data.category.DefaultCategoryDataset;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Analysis, factorization and solve on medium and large systems. */
@Command(name = "sparse", description = "Stirrup against PARDISO, MUMPS, SSIDS, ojAlgo and EJML.")
public final class SparseSuite implements Callable<Integer> {
  private static final ThreadedEntrant PARDISO = new ThreadedEntrant(Entrant.PARDISO, 1);
  private static final ThreadedEntrant UNFUSED = new ThreadedEntrant(Entrant.UNFUSED, 1);

  /** Factorizations of this much work should use a second thread almost fully. */
  private static final double HEAVY_FLOPS = 2e10;

  @Mixin Corpus corpus = new Corpus();
  @Mixin Output output = new Output();
  @Mixin Tournament tournament = new Tournament(3);

  @Option(
      names = "--groups",
      split = ",",
      description = "Folders of the corpus. Default: ${DEFAULT-VALUE}.")
  List<String> groups = List.of("medium", "large");

  @Option(
      names = "--solvers",
      split = ",",
      description = "Some of ${COMPLETION-CANDIDATES}. Default: ${DEFAULT-VALUE}.")
  List<Entrant> solvers =
      List.of(
          Entrant.STIRRUP,
          Entrant.PARDISO,
          Entrant.PARDISO_PLAIN,
          Entrant.MUMPS,
          Entrant.MUMPS_PLAIN,
          Entrant.SSIDS,
          Entrant.SSIDS_PLAIN,
          Entrant.OJALGO,
          Entrant.EJML);

  @Option(names = "--threads", split = ",", description = "Default: ${DEFAULT-VALUE}.")
  List<Integer> threads = List.of(1, 2);

  @Override
  public Integer call() throws IOException {
    Results results =
        tournament.run(
            corpus.select(groups),
            solvers,
            threads,
            soFar -> report(soFar).save(output.folder(), soFar.all()));
    report(results).write(output.folder(), results.all());
    chart(results);
    return results.ourFailures() == 0 ? 0 : 1;
  }

  private SuiteReport report(Results results) {
    var report = new SuiteReport("sparse");
    factorTargets(results, report.targets());
    otherTargets(results, report.targets());
    for (String group : groups) {
      times(results.group(group), group, report);
    }
    storage(results, report);
    results.reportAnswers(report);
    return report;
  }

  private static void factorTargets(Results results, Targets targets) {
    Results large = results.group("large");
    Results medium = results.group("medium");
    for (int t : results.threads()) {
      List<Double> ratios = large.each(c -> large.overBestPeer(c, t, Result::factor));
      targets.meanAtMost("factor, large, " + onThreads(t), ratios, 0.67);
      targets.worstAtMost("factor, large, " + onThreads(t), ratios, 1.25);
    }
    List<Double> ratios = medium.each(c -> medium.overBestPeer(c, 1, Result::factor));
    targets.meanAtMost("factor, medium, 1 thread", ratios, 0.8);
    targets.worstAtMost("factor, medium, 1 thread", ratios, 1.5);
    var two = new ThreadedEntrant(Entrant.STIRRUP, 2);
    targets.worstAtMost(
        "factor, medium, 2 threads over 1",
        medium.each(c -> medium.ratio(c, two, OURS, Result::factor)),
        1.05);
    List<Double> speedUps =
        large.each(
            c ->
                large.get(c, OURS, r -> details(r).flops()) >= HEAVY_FLOPS
                    ? large.ratio(c, OURS, two, Result::factor)
                    : Double.NaN);
    targets.atLeast(
        "speed-up of 2 threads, systems over 20 GFLOP, worst", Figures.smallest(speedUps), 1.75);
    targets.worstAtMost(
        "factor, unfused over fused",
        results.each(c -> results.ratio(c, UNFUSED, OURS, Result::factor)),
        2);
  }

  private static void otherTargets(Results results, Targets targets) {
    Results large = results.group("large");
    Results medium = results.group("medium");
    for (int t : results.threads()) {
      targets.meanAtMost(
          "solve, " + onThreads(t),
          results.each(c -> results.overBestPeer(c, t, Result::solve)),
          0.8);
    }
    targets.meanAtMost(
        "analyse over PARDISO's", results.each(c -> analyseOverPardiso(results, c, 1)), 1);
    for (int t : results.threads()) {
      targets.meanAtMost(
          "analyse over PARDISO's, large, " + onThreads(t),
          large.each(c -> analyseOverPardiso(large, c, t)),
          t == 1 ? 0.8 : 0.55);
    }
    targets.meanAtMost(
        "a column among " + Trial.COLUMNS + " over one alone, large",
        large.each(c -> large.get(c, OURS, SparseSuite::manyOverOne)),
        1.0 / 6);
    for (int t : results.threads()) {
      var lane = new ThreadedEntrant(Entrant.STIRRUP, t);
      targets.worstAtMost(
          "peak over factor bytes, large, " + onThreads(t),
          large.each(c -> large.get(c, lane, SparseSuite::peakOverFactor)),
          t == 1 ? 1.5 : 1.7);
      if (t > 1) {
        targets.worstAtMost(
            "heap KiB per cycle, " + onThreads(t),
            results.each(c -> results.get(c, lane, r -> r.bytesPerCycle() / 1024)),
            16);
      }
    }
    targets.worstAtMost(
        "relative error of the predicted peak without delays",
        results.each(
            c ->
                results.get(
                    c,
                    OURS,
                    r ->
                        facts(r).movedPivots() > 0
                            ? Double.NaN
                            : Math.abs(predictedOverPeak(r) - 1))),
        0.25);
    targets.worstAtMost(
        "heap bytes per cycle, medium, 1 thread",
        medium.each(c -> medium.get(c, OURS, Result::bytesPerCycle)),
        0);
  }

  private static void times(Results results, String group, SuiteReport report) {
    String legend =
        "Milliseconds; ×N is N threads. A ratio is Stirrup over the fastest right peer on as many threads or fewer.";
    var factor = overBestPeer(results, Result::factor);
    for (int t : results.threads()) {
      var lane = new ThreadedEntrant(Entrant.STIRRUP, t);
      factor.add(
          t == 1
              ? new Ratio(
                  "GFLOP/s", c -> results.get(c, OURS, r -> 1e-9 * details(r).flops() / r.factor()))
              : new Ratio("speed-up ×" + t, c -> results.ratio(c, OURS, lane, Result::factor)));
    }
    report.section(
        "Factor, " + group,
        legend
            + " Flops are Stirrup's, without padding. † marks a first factorization, too slow to be worth repeating. A peer that is \"behind\" was too slow on one thread to win on more.",
        results.table(
            results.lanes(),
            r -> milliseconds(Result::factor).apply(r) + (r.isWarm() ? "" : "†"),
            factor));
    var solve = overBestPeer(results, Result::solve);
    solve.add(
        new Ratio(
            "column among " + Trial.COLUMNS + " / alone",
            c -> results.get(c, OURS, SparseSuite::manyOverOne)));
    report.section(
        "Solve, " + group,
        legend,
        results.table(results.lanes(), milliseconds(Result::solve), solve));
    analyses(results, group, report);
  }

  private static void analyses(Results results, String group, SuiteReport report) {
    var ratios = new ArrayList<Ratio>();
    for (int t : results.threads()) {
      ratios.add(new Ratio(withThreads("ratio", t), c -> analyseOverPardiso(results, c, t)));
    }
    for (int t : results.threads()) {
      var lane = new ThreadedEntrant(Entrant.STIRRUP, t);
      ratios.add(
          new Ratio(
              lane.label() + " / PARDISO", c -> results.ratio(c, lane, PARDISO, Result::analyse)));
    }
    report.section(
        "Analyse, " + group,
        "Milliseconds. A ratio is over the fastest analysis of a right setting of PARDISO on as many"
            + " threads or fewer. The last columns are over PARDISO with matching on one thread.",
        results.table(
            results.lanes().stream()
                .filter(l -> l.threads() == 1 || l.isAnalysisCompared())
                .toList(),
            milliseconds(Result::analyse),
            ratios));
  }

  private static double analyseOverPardiso(Results results, Case matrix, int threads) {
    return results.get(matrix, new ThreadedEntrant(Entrant.STIRRUP, threads), Result::analyse)
        / results.bestPardiso(matrix, threads, Result::analyse);
  }

  private static void storage(Results results, SuiteReport report) {
    List<ThreadedEntrant> reporting =
        serial(results).stream().filter(l -> !l.entrant().isJavaPeer()).toList();
    report.section(
        "Entries",
        "Entries stored in the factor, and in brackets the pivots delayed or perturbed.",
        results.table(
            reporting,
            r ->
                Figures.count(facts(r).entries())
                    + " ("
                    + Figures.count(facts(r).movedPivots())
                    + ")",
            List.of()));
    var ratios = new ArrayList<Ratio>();
    for (int t : results.threads()) {
      var lane = new ThreadedEntrant(Entrant.STIRRUP, t);
      ratios.add(
          new Ratio(
              withThreads("peak / factor", t),
              c -> results.get(c, lane, SparseSuite::peakOverFactor)));
    }
    ratios.add(
        new Ratio("predicted / peak", c -> results.get(c, OURS, SparseSuite::predictedOverPeak)));
    report.section(
        "Peak memory",
        "Megabytes, as each solver reports them; SSIDS does not. The ratios are Stirrup's.",
        results.table(
            results.lanes().stream()
                .filter(l -> l.entrant().isThreaded() && l.entrant().library() != Library.SPRAL)
                .toList(),
            r -> Figures.number(1e-6 * facts(r).peakBytes()),
            ratios));
  }

  private void chart(Results results) throws IOException {
    var data = new DefaultCategoryDataset();
    for (Case matrix : results.cases()) {
      for (int t : results.threads()) {
        double ratio = results.overBestPeer(matrix, t, Result::factor);
        if (!Double.isNaN(ratio)) {
          data.addValue(ratio, onThreads(t), matrix.group() + "/" + matrix.name());
        }
      }
    }
    if (data.getColumnCount() > 0) {
      Charts.ratios(
          output.chart("factor"),
          "Factorization",
          "Stirrup's time over the fastest right peer's (left of the line is faster)",
          data);
    }
  }

  private static List<Ratio> overBestPeer(Results results, ToDoubleFunction<Result> time) {
    var ratios = new ArrayList<Ratio>();
    for (int t : results.threads()) {
      ratios.add(new Ratio(withThreads("ratio", t), c -> results.overBestPeer(c, t, time)));
    }
    return ratios;
  }

  private static List<ThreadedEntrant> serial(Results results) {
    return results.lanes().stream().filter(lane -> lane.threads() == 1).toList();
  }

  private static Function<Result, String> milliseconds(ToDoubleFunction<Result> time) {
    return result -> Figures.number(1e3 * time.applyAsDouble(result));
  }

  private static String onThreads(int count) {
    return count == 1 ? "1 thread" : count + " threads";
  }

  private static double manyOverOne(Result result) {
    return result.solvePerColumn / result.solve();
  }

  private static double peakOverFactor(Result result) {
    return (double) facts(result).peakBytes() / details(result).factorBytes();
  }

  private static double predictedOverPeak(Result result) {
    return (double) details(result).predictedPeakBytes() / facts(result).peakBytes();
  }

  private static Facts facts(Result result) {
    return Objects.requireNonNull(result.facts);
  }

  private static Details details(Result result) {
    return Objects.requireNonNull(result.details);
  }
}
