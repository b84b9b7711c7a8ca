package dev.stirrup.bench.control;

import dev.stirrup.bench.report.Figures;
import dev.stirrup.bench.report.SuiteReport;
import dev.stirrup.bench.report.Table;
import java.util.ArrayList;
import java.util.List;

/** The parts of the suite, each with its table and its target. Times are in microseconds. */
enum Part {
  SMALL(
      "factor + solve over the faster of QDLDL and LDL",
      1,
      "Stirrup; strict, without warmUp; QDLDL; LDL"),
  SEQUENCES("the same on the recorded sequences", 1.3, "Stirrup; QDLDL; LDL"),
  DENSE("dense factorization over BLASFEO's Cholesky", 1.5, "BunchKaufman; DenseSolver; BLASFEO"),
  BATCH("each system of a batch of 256 over QDLDL", 0.4, "Stirrup; QDLDL; dropped out"),
  CHANGE(
      "one added constraint and a solve, over a factorization and a solve",
      0.4,
      "change; factorization; refused of 8"),
  INVERSE("diagonal of the inverse over a factorization", 3, "inverse; factorization; digits"),
  DELAY("first cycle that delays a pivot, over the median", 5, "first delay; median");

  /** No single small system may take more than this many times the faster peer's time. */
  private static final double WORST_SMALL = 1.5;

  private final String figure;
  private final double target;
  private final String columns;

  Part(String figure, double target, String columns) {
    this.figure = figure;
    this.target = target;
    this.columns = columns;
  }

  void report(List<Row> rows, SuiteReport report) {
    List<String> headings = new ArrayList<>(List.of("input"));
    headings.addAll(List.of(columns.split("; ", -1)));
    headings.addAll(List.of("ratio", "heap bytes", "right"));
    var table = new Table(headings);
    rows.forEach(row -> table.add(cells(row)));
    report.section(figure, "One thread, medians, times in µs.", table);
    List<Double> ratios = rows.stream().map(Row::ratio).toList();
    report.targets().meanAtMost(figure, ratios, target);
    report.targets().worstAtMost(figure, ratios, this == SMALL ? WORST_SMALL : target);
  }

  static List<String> cells(Row row) {
    List<String> cells = new ArrayList<>(List.of(row.name()));
    row.figures().forEach(value -> cells.add(Figures.number(value)));
    cells.add(Figures.ratio(row.ratio()));
    cells.add(Figures.count(row.bytes()));
    cells.add(row.right() ? "yes" : "**no**");
    return cells;
  }
}
