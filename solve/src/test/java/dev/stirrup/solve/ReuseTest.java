package dev.stirrup.solve;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.stirrup.matrix.SymmetricMatrix;
import dev.stirrup.symbolic.OrderingOptions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What a solver keeps between calls, and when it lets go. */
class ReuseTest {
  @Test
  void theAnalysisIsKeptWhileThePatternIsExactlyTheSame() {
    int[] columns = {0, 1, 2, 0};
    double[] values = {2, 2, 2, 1};
    try (Solver solver = new Solver()) {
      solver.factor(SymmetricMatrix.fromTriplets(3, new int[] {0, 1, 2, 1}, columns, values));
      Analysis first = solver.analysis();
      int[] rows = {1, 2, 1, 0};
      solver.factor(SymmetricMatrix.fromTriplets(3, rows, new int[] {0, 2, 1, 0}, values));
      solver.refactor(new double[] {1, 4, 2, 2});
      assertSame(first, solver.analysis());
      assertArrayEquals(new double[] {1, 1, 1}, solver.solve(new double[] {3, 3, 4}), 1e-15);
      solver.factor(SymmetricMatrix.fromTriplets(3, new int[] {0, 1, 2, 2}, columns, values));
      assertNotSame(first, solver.analysis());
      assertEquals(2, solver.statistics().analyses());
      assertArrayEquals(new double[] {1, 1, 1}, solver.solve(new double[] {3, 2, 3}), 1e-15);
    }
  }

  @Test
  void theFactorAndTheAnalysisCanEachBeDropped() {
    KnownMatrix known = KnownMatrix.indefinite(KnownMatrix.Regime.MIDDLE, 1);
    try (Solver solver = new Solver()) {
      known.assertSolvedBy(solver);
      solver.invalidateFactor();
      assertEquals(0, solver.currentBytes());
      assertThrows(IllegalStateException.class, solver::inertia);
      assertEquals(FactorStatus.WRONG_INERTIA, solver.refactor(known.values(3), known.inertia()));
      assertEquals(1, solver.statistics().analyses());
      solver.invalidateAnalysis();
      assertThrows(IllegalStateException.class, solver::analysis);
      known.assertSolvedBy(solver);
      assertEquals(2, solver.statistics().analyses());
    }
  }

  @Test
  void liveFactorizationsShareAnAnalysis() {
    KnownMatrix known = KnownMatrix.indefinite(KnownMatrix.Regime.MIDDLE, 1);
    Analysis analysis = Analysis.ofPattern(known.matrix(), SolverOptions.defaults());
    try (Solver one = new Solver(SolverOptions.defaults(), analysis);
        Solver other = new Solver(SolverOptions.defaults(), analysis)) {
      known.assertSolvedBy(one);
      double[] before = one.solve(known.rightHandSide(1));
      other.factor(known.matrix().withValues(known.values(3)));
      assertEquals(new Inertia(known.size(), 0, 0), other.inertia());
      assertArrayEquals(before, one.solve(known.rightHandSide(1)));
      assertSame(analysis, other.analysis());
      assertEquals(0, other.statistics().analyses());
    }
  }

  @Test
  void variablesThatASharedAnalysisHeldAreNotHeldForAnotherPattern() {
    var holding = OrderingOptions.builder().heldToEnd(0).build();
    var a = KnownMatrix.sparse(new double[][] {{2, 1}, {1, 2}});
    Analysis analysis = Analysis.of(a, SolverOptions.builder().ordering(holding).build());
    try (Solver solver = new Solver(SolverOptions.defaults(), analysis)) {
      assertEquals(FactorStatus.SUCCESS, solver.factor(a, new Inertia(1, 0, 0)));
      KnownMatrix.indefinite(KnownMatrix.Regime.TINY, 1).assertSolvedBy(solver);
    }
  }

  /** A cubic grid: dominant diagonals, or none but a strong tie to one neighbour. */
  private static SymmetricMatrix grid(int side, boolean flooding) {
    int n = side * side * side;
    int[] rows = new int[4 * n];
    int[] columns = new int[4 * n];
    double[] values = new double[4 * n];
    int[] steps = {0, 1, side, side * side};
    for (int p = 0; p < 4 * n; p++) {
      int v = p / 4;
      columns[p] = v;
      rows[p] = v;
      if (p % 4 == 0) {
        values[p] = flooding ? 0 : 8;
      } else if (v / steps[p % 4] % side < side - 1) {
        rows[p] = v + steps[p % 4];
        values[p] = !flooding || (p % 4 == 1 && v % 2 == 0) ? 1 : 1e-6;
      }
    }
    return SymmetricMatrix.fromTriplets(n, rows, columns, values);
  }

  @Test
  @Tag("unchecked")
  void floodsOfDelaysLeadToOneNewAnalysisUnlessThatIsOff() {
    SymmetricMatrix flooding = grid(20, true);
    Inertia inertia = new Inertia(4000, 4000, 0);
    for (boolean allowed : new boolean[] {true, false}) {
      try (Solver solver = new Solver(SolverOptions.builder().reanalyse(allowed).build())) {
        solver.analyse(grid(20, false));
        solver.factor(flooding);
        FactorStatistics flooded = solver.statistics();
        for (int run = 0; run < 4; run++) {
          assertEquals(FactorStatus.SUCCESS, solver.factor(flooding, inertia));
        }
        FactorStatistics last = solver.statistics();
        assertEquals(allowed ? 1 : 0, last.reanalyses());
        assertEquals(allowed, last.flops() < flooded.flops());
      }
    }
  }

  @Test
  @Tag("unchecked")
  void aRuinousFloodIsCutOffWithinTheCall() {
    int states = 16 * 16 * 16;
    try (Solver solver = new Solver()) {
      solver.analyse(control(16, 100));
      assertEquals(
          FactorStatus.SUCCESS,
          solver.factor(control(16, 1e-9), new Inertia(2 * states, states, 0)));
      FactorStatistics statistics = solver.statistics();
      assertEquals(1, statistics.reanalyses());
      assertTrue(statistics.flops() < 2 * solver.analysis().predictedFlops());
    }
  }

  /** States and controls of the given weight, tied by a Laplacian on a cubic grid. */
  private static SymmetricMatrix control(int side, double weight) {
    int n = side * side * side;
    int[] rows = new int[10 * n];
    int[] columns = new int[10 * n];
    double[] values = new double[10 * n];
    int[] steps = {1, -1, side, -side, side * side, -side * side};
    for (int p = 0; p < 10 * n; p++) {
      int v = p / 10;
      int kind = p % 10;
      columns[p] = kind == 7 || kind == 9 ? n + v : v;
      rows[p] = kind >= 8 ? columns[p] : 2 * n + v;
      values[p] = kind >= 8 ? weight : kind == 6 ? 6 : kind == 7 ? -1 : 0;
      if (kind < 6 && v / Math.abs(steps[kind]) % side != (steps[kind] > 0 ? side - 1 : 0)) {
        columns[p] = v + steps[kind];
        values[p] = -1;
      }
    }
    return SymmetricMatrix.fromTriplets(3 * n, rows, columns, values);
  }
}
