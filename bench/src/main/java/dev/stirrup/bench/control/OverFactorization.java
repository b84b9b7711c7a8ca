package dev.stirrup.bench.control;

import dev.stirrup.bench.Corpus.Case;
import dev.stirrup.bench.peer.Problem;
import dev.stirrup.matrix.SymmetricMatrix;
import dev.stirrup.solve.ChangeStatus;
import dev.stirrup.solve.ChangedSystem;
import dev.stirrup.solve.FactorStatus;
import dev.stirrup.solve.Refinement;
import dev.stirrup.solve.Solver;
import dev.stirrup.solve.SolverOptions;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntConsumer;

/** A change, and the inverse's diagonal, over a factorization. A singular matrix has neither. */
final class OverFactorization {
  private static final SolverOptions OPTIONS =
      SolverOptions.builder().threads(1).reanalyse(false).build();

  /** Random constraints that take turns, and the entries in each. */
  private static final int CONSTRAINTS = 8;

  private static final int ENTRIES = 4;

  /** Entries of the diagonal that are checked against a refined solve. */
  private static final int SAMPLES = 3;

  private OverFactorization() {}

  static Optional<Row> change(Case matrix, Timing.Effort effort) throws IOException {
    SymmetricMatrix a = matrix.read();
    int n = a.size();
    var random = new SplittableRandom(1);
    int[][] indices = new int[CONSTRAINTS][];
    Arrays.setAll(indices, _ -> random.ints(ENTRIES, 0, n).toArray());
    double[] row = random.doubles(ENTRIES, 0.5, 1).toArray();
    double[] values = a.valuesAsGiven();
    double[] b = random.doubles(n + 1).toArray();
    double[] x = new double[n + 1];
    double[] shortB = Arrays.copyOf(b, n);
    double[] shortX = new double[n];
    try (var solver = new Solver(OPTIONS)) {
      if (solver.factor(a) != FactorStatus.SUCCESS) {
        return Optional.empty();
      }
      try (ChangedSystem system = solver.newChangedSystem(1, 1)) {
        IntConsumer change =
            k -> {
              system.clear();
              system.add(n, ENTRIES, indices[k % CONSTRAINTS], row);
              system.apply();
              system.solve(b, x);
            };
        IntConsumer refactor =
            _ -> {
              solver.refactor(values);
              solver.solve(shortB, shortX);
            };
        Timing timing = Timing.of(effort, List.of(change, refactor));
        var refinement = new Refinement();
        double refused = 0;
        boolean right = true;
        for (int[] constraint : indices) {
          system.clear();
          system.add(n, ENTRIES, constraint, row);
          refused += system.apply() == ChangeStatus.APPLIED ? 0 : 1;
          system.solve(b, x, refinement);
          right &= refinement.backwardError() <= Problem.TOLERANCE;
        }
        List<Double> figures = List.of(timing.of(0), timing.of(1), refused);
        return Optional.of(
            new Row(matrix.name(), figures, timing.of(0) / timing.of(1), timing.bytes(), right));
      }
    }
  }

  static Optional<Row> inverse(Case matrix, Timing.Effort effort) throws IOException {
    SymmetricMatrix a = matrix.read();
    double[] values = a.valuesAsGiven();
    double[] diagonal = new double[a.size()];
    try (var solver = new Solver(OPTIONS)) {
      if (solver.factor(a) != FactorStatus.SUCCESS) {
        return Optional.empty();
      }
      Timing timing =
          Timing.of(
              effort,
              List.of(_ -> solver.inverse().diagonal(diagonal), _ -> solver.refactor(values)));
      double error = 0;
      for (int i : new SplittableRandom(1).ints(SAMPLES, 0, a.size()).toArray()) {
        double[] x = new double[a.size()];
        x[i] = 1;
        solver.solve(x, x, new Refinement());
        double size = Arrays.stream(x).map(Math::abs).max().orElseThrow();
        error = Math.max(error, Math.abs(diagonal[i] - x[i]) / size);
      }
      boolean right = error <= Problem.TOLERANCE + 0x1p-52 * solver.factors().conditionEstimate();
      List<Double> figures = List.of(timing.of(0), timing.of(1), -Math.log10(error));
      return Optional.of(
          new Row(matrix.name(), figures, timing.of(0) / timing.of(1), timing.bytes(), right));
    }
  }
}
