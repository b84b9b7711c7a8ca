package dev.stirrup.bench.lu;

import dev.stirrup.bench.report.Figures;
import dev.stirrup.bench.report.SuiteReport;
import dev.stirrup.bench.report.Table;
import dev.stirrup.matrix.SparseMatrix;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The part of the suite that refactors power-flow Jacobians, against KLU. */
final class JacobianComparison {
  private static final int NEWTON_STEPS = 6;

  /** The entries of the Jacobians in one turn, which makes it last some tens of milliseconds. */
  private static final int TURN_ENTRIES = 2_000_000;

  private static final int WARM_UP_TURNS = 4;
  private static final String RATIO = "refactor ÷ KLU";

  private JacobianComparison() {}

  static void run(List<Path> cases, int rounds, Series series, SuiteReport report)
      throws IOException {
    List<List<PowerFlow.Step>> flows = new ArrayList<>();
    for (Path file : cases) {
      flows.add(new PowerFlow(file).iterate(NEWTON_STEPS));
      try (NewtonRace race = new NewtonRace(flows.getLast())) {
        race.micros(true, WARM_UP_TURNS * turn(flows.getLast()));
        race.micros(false, turn(flows.getLast()));
      }
    }
    Table table =
        new Table(
            "case",
            "n",
            "Stirrup µs",
            "KLU µs",
            "÷ KLU",
            "entries",
            "KLU entries",
            "new pivots",
            "error",
            "KLU error");
    for (int k = 0; k < cases.size(); k++) {
      table.add(series.row(race(cases.get(k), flows.get(k), rounds, series)));
    }
    report.section(
        "Power-flow Jacobians",
        "A refactorization and a solve, over a cycle of "
            + NEWTON_STEPS
            + " Newton steps from a flat start; median of "
            + rounds
            + " turns. Stirrup tests its pivots and the rank each time, and klu_refactor does not.",
        table);
    report.targets().meanAtMost("refactor + solve ÷ KLU", series.of(RATIO), 0.9);
  }

  private static int turn(List<PowerFlow.Step> steps) {
    return Math.max(steps.size(), TURN_ENTRIES / steps.getFirst().jacobian().entries());
  }

  private static List<String> race(
      Path file, List<PowerFlow.Step> steps, int rounds, Series series) {
    SparseMatrix first = steps.getFirst().jacobian();
    try (NewtonRace race = new NewtonRace(steps)) {
      List<Double> ours = new ArrayList<>();
      List<Double> theirs = new ArrayList<>();
      for (int round = 0; round < rounds; round++) {
        ours.add(race.micros(true, turn(steps)));
        theirs.add(race.micros(false, turn(steps)));
      }
      double error = race.error(true);
      LuComparison.requireAccurate(error);
      return List.of(
          file.getFileName().toString(),
          Figures.count(first.rows()),
          series.note("refactor", Figures.median(ours)),
          series.note("KLU refactor", Figures.median(theirs)),
          series.note(RATIO, Figures.median(ours) / Figures.median(theirs)),
          Figures.count(race.lu.factorEntries()),
          Figures.count(race.klu.entries()),
          Figures.count(race.searches),
          Figures.error(error),
          Figures.error(race.error(false)));
    }
  }
}
