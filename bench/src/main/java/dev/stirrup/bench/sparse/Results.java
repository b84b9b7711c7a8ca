package dev.stirrup.bench.sparse;

import dev.stirrup.bench.Corpus.Case;
import dev.stirrup.bench.peer.Entrant;
import dev.stirrup.bench.peer.Facts;
import dev.stirrup.bench.peer.Problem;
import dev.stirrup.bench.report.Figures;
import dev.stirrup.bench.report.SuiteReport;
import dev.stirrup.bench.report.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/**
 * The outcome of a tournament. A lane that did not run, or was wrong, has NaN for every figure.
 *
 * @param lanes who took part
 * @param all one result for each matrix and lane
 */
record Results(List<ThreadedEntrant> lanes, List<Result> all) {
  static final ThreadedEntrant OURS = new ThreadedEntrant(Entrant.STIRRUP, 1);

  List<Case> cases() {
    return all.stream().map(result -> result.matrix).distinct().toList();
  }

  Results group(String group) {
    return new Results(lanes, all.stream().filter(r -> r.matrix.group().equals(group)).toList());
  }

  /** Returns the thread counts at which Stirrup ran. */
  List<Integer> threads() {
    return lanes.stream()
        .filter(l -> l.entrant() == Entrant.STIRRUP)
        .map(ThreadedEntrant::threads)
        .toList();
  }

  /** Returns one figure for each matrix. */
  List<Double> each(ToDoubleFunction<Case> figure) {
    return cases().stream().map(figure::applyAsDouble).toList();
  }

  double get(Case matrix, ThreadedEntrant lane, ToDoubleFunction<Result> figure) {
    return find(matrix, lane).filter(Result::isRight).map(figure::applyAsDouble).orElse(Double.NaN);
  }

  double ratio(
      Case matrix, ThreadedEntrant over, ThreadedEntrant under, ToDoubleFunction<Result> figure) {
    return get(matrix, over, figure) / get(matrix, under, figure);
  }

  /**
   * Returns the best figure of a right peer that solved the real matrix on at most so many threads.
   */
  double bestPeer(Case matrix, int threads, ToDoubleFunction<Result> figure) {
    return Figures.smallest(
        lanes.stream()
            .filter(l -> !l.entrant().isOurs() && !l.isShifted() && l.threads() <= threads)
            .map(lane -> get(matrix, lane, figure))
            .toList());
  }

  /** Returns the best figure of a right setting of PARDISO on at most so many threads. */
  double bestPardiso(Case matrix, int threads, ToDoubleFunction<Result> figure) {
    var pardiso = lanes.stream().filter(l -> l.entrant().library() == Entrant.Library.MKL);
    return new Results(pardiso.toList(), all).bestPeer(matrix, threads, figure);
  }

  double overBestPeer(Case matrix, int threads, ToDoubleFunction<Result> figure) {
    return get(matrix, new ThreadedEntrant(Entrant.STIRRUP, threads), figure)
        / bestPeer(matrix, threads, figure);
  }

  /**
   * A column of figures that ends in their geometric mean.
   *
   * @param heading its name
   * @param figure its entry for a matrix
   */
  record Ratio(String heading, ToDoubleFunction<Case> figure) {}

  /** Returns a row for each matrix, with a cell for each lane shown and then the ratios. */
  Table table(List<ThreadedEntrant> shown, Function<Result, String> cell, List<Ratio> ratios) {
    var headings = new ArrayList<>(List.of("matrix"));
    var means = new ArrayList<>(List.of("geometric mean"));
    for (ThreadedEntrant lane : shown) {
      headings.add(lane.label());
      means.add("");
    }
    for (Ratio ratio : ratios) {
      headings.add(ratio.heading());
      means.add(Figures.ratio(Figures.geometricMean(each(ratio.figure()))));
    }
    var table = new Table(headings);
    for (Case matrix : cases()) {
      var row = new ArrayList<>(List.of(matrix.name()));
      for (ThreadedEntrant lane : shown) {
        row.add(
            find(matrix, lane).map(r -> r.failure == null ? cell.apply(r) : r.failure).orElse(""));
      }
      ratios.forEach(ratio -> row.add(Figures.ratio(ratio.figure().applyAsDouble(matrix))));
      table.add(row);
    }
    if (!ratios.isEmpty() && !all.isEmpty()) {
      table.add(means);
    }
    return table;
  }

  /** Adds the count of our failures to the targets, and the table of everybody's answers. */
  void reportAnswers(SuiteReport report) {
    if (lanes.stream().anyMatch(lane -> lane.entrant().isOurs())) {
      report.targets().atMost("wrong or unfinished runs of Stirrup", (double) ourFailures(), 0);
    }
    String versions =
        all.stream()
            .flatMap(result -> Optional.ofNullable(result.facts).stream())
            .map(Facts::version)
            .distinct()
            .collect(Collectors.joining("; "));
    report.section(
        "Answers",
        "The largest backward error, and in brackets the steps of refinement needed to bring it"
            + " under "
            + Figures.error(Problem.TOLERANCE)
            + ". Every figure shown had a right inertia. "
            + versions
            + ".",
        table(
            lanes,
            r ->
                Figures.error(r.backwardError)
                    + (r.refinementSteps > 0 ? " (" + r.refinementSteps + ")" : ""),
            List.of()));
  }

  long ourFailures() {
    return all.stream().filter(r -> r.lane.entrant().isOurs() && !r.isRight()).count();
  }

  private Optional<Result> find(Case matrix, ThreadedEntrant lane) {
    return all.stream().filter(r -> r.matrix.equals(matrix) && r.lane.equals(lane)).findFirst();
  }
}
