package dev.stirrup.solve;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.stirrup.matrix.ScalingMethod;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The pivoting modes, against inertias known by construction or from dense eigenvalues. */
class ModesTest {
  private static Solver solver(PivotOptions.Builder pivoting) {
    return new Solver(KnownMatrix.shared(2).pivoting(pivoting.build()).build());
  }

  private static PivotOptions.Builder kind(MatrixKind kind) {
    return PivotOptions.builder().kind(kind);
  }

  @ParameterizedTest
  @EnumSource
  void positiveDefiniteNamesTheColumnThatIsNot(KnownMatrix.Regime regime) {
    KnownMatrix known = KnownMatrix.random(regime, 1, 0, 0, 0);
    try (Solver solver = solver(kind(MatrixKind.POSITIVE_DEFINITE))) {
      for (int column = 0; column < known.size(); column += known.size() / 5) {
        for (double diagonal : new double[] {0, -1}) {
          double[][] broken = DenseOracle.copy(known.dense());
          broken[column][column] = diagonal;
          assertEquals(
              FactorStatus.NOT_POSITIVE_DEFINITE, solver.factor(KnownMatrix.sparse(broken)));
          assertEquals(column, solver.failedColumn());
          assertThrows(IllegalStateException.class, solver::inertia);
        }
      }
      known.assertSolvedBy(solver);
      assertEquals(-1, solver.failedColumn());
      assertUnpivoted(solver);
    }
  }

  @ParameterizedTest
  @EnumSource
  void quasiDefiniteTakesPivotsThatTheThresholdWouldDelay(KnownMatrix.Regime regime) {
    KnownMatrix known = KnownMatrix.random(regime, 2, 0, 0.4, 0);
    double[][] a = DenseOracle.copy(known.dense());
    for (int i = 0; i < a.length; i++) {
      for (int j = 0; j < a.length; j++) {
        a[i][j] *= known.dense()[i][i] < 0 && known.dense()[j][j] < 0 ? 1e-5 : 1;
      }
    }
    KnownMatrix regularized = new KnownMatrix(a, KnownMatrix.sparse(a), known.inertia());
    try (Solver solver = solver(kind(MatrixKind.QUASI_DEFINITE))) {
      regularized.assertSolvedBy(solver);
      assertUnpivoted(solver);
      var zeroDiagonals = KnownMatrix.indefinite(regime, 2);
      assertEquals(FactorStatus.NOT_QUASI_DEFINITE, solver.factor(zeroDiagonals.matrix()));
      assertEquals(0, zeroDiagonals.dense()[solver.failedColumn()][solver.failedColumn()]);
      var indefiniteBlock = KnownMatrix.sparse(new double[][] {{1, 2}, {2, 1}});
      assertEquals(FactorStatus.NOT_QUASI_DEFINITE, solver.factor(indefiniteBlock));
    }
  }

  private static void assertUnpivoted(Solver solver) {
    FactorStatistics statistics = solver.statistics();
    assertEquals(0, statistics.delayedPivots() + statistics.twoByTwoPivots());
    assertEquals(solver.analysis().predictedEntries(), statistics.factorEntries());
  }

  @ParameterizedTest
  @EnumSource
  void zeroPivotsAreCountedRefusedOrPerturbed(KnownMatrix.Regime regime) {
    KnownMatrix known = KnownMatrix.random(regime, 3, 0.5, 0.5, 2);
    var pivoting = PivotOptions.builder().threshold(0.1).zeroTolerance(1e-11);
    double[] b = known.rightHandSide(1);
    try (Solver solver = solver(pivoting)) {
      known.assertSolvedBy(solver);
      assertEquals(2, Arrays.stream(solver.solve(b)).filter(x -> x == 0).count());
      assertEquals(0, solver.perturbedPivots());
    }
    try (Solver solver = solver(pivoting.onZeroPivot(ZeroPivotAction.FAIL))) {
      assertEquals(FactorStatus.ZERO_PIVOT, solver.factor(known.matrix()));
      double[] failed = known.dense()[solver.failedColumn()];
      assertTrue(Arrays.stream(known.dense()).filter(r -> Arrays.equals(r, failed)).count() > 1);
      KnownMatrix.indefinite(regime, 3).assertSolvedBy(solver);
    }
    try (Solver solver = solver(pivoting.onZeroPivot(ZeroPivotAction.PERTURB).perturbation(1e-7))) {
      assertEquals(FactorStatus.SUCCESS, solver.factor(known.matrix()));
      assertEquals(2, solver.perturbedPivots());
      double floor = 1e-7 * DenseOracle.norm(known.dense());
      assertEquals(floor, solver.statistics().smallestPivot(), 1e-12 * floor);
      assertTrue(DenseOracle.backwardError(known.dense(), solver.solve(b), b) < 1e-12);
    }
  }

  @ParameterizedTest
  @EnumSource
  void withoutDelaysTheFactorIsAsPredictedAndRefinementRecovers(KnownMatrix.Regime regime) {
    KnownMatrix known = KnownMatrix.indefinite(regime, 5);
    for (double lift : new double[] {0, 1e-7}) {
      var pivoting = PivotOptions.builder().threshold(0.1).delays(false).staticThreshold(lift);
      try (Solver solver = solver(pivoting)) {
        assertEquals(FactorStatus.SUCCESS, solver.factor(known.matrix(), known.inertia()));
        assertEquals(0, solver.statistics().delayedPivots());
        assertEquals(solver.analysis().predictedEntries(), solver.statistics().factorEntries());
        assertRefines(solver, known);
      }
    }
  }

  private static void assertRefines(Solver solver, KnownMatrix known) {
    double[] b = known.rightHandSide(1);
    double[] x = new double[b.length];
    solver.solve(b, x, new Refinement());
    assertTrue(DenseOracle.backwardError(known.dense(), x, b) <= 1e-14);
  }

  @Test
  void aStaticThresholdLiftsEigenvaluesAndKeepsTheirSigns() {
    double[][] a = {
      {4, 0, 0, 0, 0}, {0, -1e-9, 0, 0, 0}, {0, 0, 0, 0, 0}, {0, 0, 0, 0, 1e-8}, {0, 0, 0, 1e-8, 0}
    };
    try (Solver solver = solver(PivotOptions.builder().staticThreshold(0.25e-3))) {
      assertEquals(FactorStatus.SUCCESS, solver.factor(KnownMatrix.sparse(a)));
      assertEquals(4, solver.perturbedPivots());
      assertEquals(new Inertia(3, 2, 0), solver.inertia());
      assertArrayEquals(
          new double[] {0.25, -1e3, 1e3, 2e3, 1e3},
          solver.solve(new double[] {1, 1, 1, 1, 2}),
          1e-9);
    }
  }

  @Test
  void aStaticThresholdPerturbsNothingWhereAStablePairExists() {
    double[][] a = {{0, 1, 1}, {1, 0, 2}, {1, 2, 0}};
    double[][] apart = {{0, 0, 1, 0}, {0, 0, 1, 1}, {1, 1, 0, 0}, {0, 1, 0, 0}};
    var pivoting = PivotOptions.builder().threshold(1e-8).staticThreshold(1e-8).build();
    try (Solver solver = new Solver(KnownMatrix.asGiven().nemin(8).pivoting(pivoting).build())) {
      for (double[][] dense : List.of(a, apart)) {
        new KnownMatrix(
                dense, KnownMatrix.sparse(dense), AccessOracle.inertia(new DMatrixRMaj(dense)))
            .assertSolvedBy(solver);
        assertEquals(0, solver.perturbedPivots());
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void noPivotStaysUnderTheStaticThreshold(KnownMatrix.Regime regime) {
    KnownMatrix known = KnownMatrix.random(regime, 4, 0.5, 0.5, 3);
    for (PivotMethod method : PivotMethod.values()) {
      try (Solver solver = solver(PivotOptions.builder().method(method).staticThreshold(0.01))) {
        assertEquals(FactorStatus.SUCCESS, solver.factor(known.matrix()));
        assertTrue(solver.perturbedPivots() >= 3);
        double floor = 0.01 * DenseOracle.norm(known.dense());
        assertEquals(floor, solver.statistics().smallestPivot(), 1e-9 * floor);
      }
    }
  }

  /** Pairs [[0, t], [t, 0]] in fronts of their own, each tied to a border that dwarfs it. */
  @Test
  void aForcedPairIsLiftedLikeAForcedPivot() {
    double[][] a = new double[70][70];
    for (int i = 0; i < 70; i++) {
      a[i][i] = i < 40 ? 0 : 1;
      for (int j = 0; j < i; j++) {
        boolean tied = i >= 40 && (j >= 40 || (i + j / 2) % 10 == 0);
        a[i][j] = tied ? 0.01 * (1 + j % 3) : i < 40 && j == (i ^ 1) ? 1e-10 : 0;
        a[j][i] = a[i][j];
      }
    }
    try (Solver solver = solver(PivotOptions.builder().delays(false).perturbation(1e-6))) {
      solver.factor(KnownMatrix.sparse(a));
      assertTrue(solver.perturbedPivots() > 0);
      assertTrue(solver.statistics().smallestPivot() > 1e-9);
    }
  }

  @Test
  void aCascadeBreakCutsDelaysOnceArmed() {
    KnownMatrix known = KnownMatrix.indefinite(KnownMatrix.Regime.SPARSE, 6);
    long[] free = delaysOfTwoRuns(known, PivotOptions.builder());
    long broken = delaysOfTwoRuns(known, breaking(0, 0))[0];
    assertTrue(broken < free[0], broken + " against " + free[0]);
    assertArrayEquals(free, delaysOfTwoRuns(known, breaking(known.size() + 1, 0)));
    assertArrayEquals(free, delaysOfTwoRuns(known, breaking(0, 1000)));
    assertArrayEquals(new long[] {free[0], broken}, delaysOfTwoRuns(known, breaking(0, 0.01)));
  }

  private static PivotOptions.Builder breaking(int minimumSize, double armAfter) {
    return PivotOptions.builder().cascadeBreak(new CascadeBreak(0.1, 1e-7, minimumSize, armAfter));
  }

  private static long[] delaysOfTwoRuns(KnownMatrix known, PivotOptions.Builder pivoting) {
    long[] delays = new long[2];
    try (Solver solver = solver(pivoting)) {
      for (int run = 0; run < 2; run++) {
        assertEquals(FactorStatus.SUCCESS, solver.factor(known.matrix(), known.inertia()));
        assertRefines(solver, known);
        delays[run] = solver.statistics().delayedPivots();
      }
    }
    return delays;
  }

  @Test
  void qualityRisesUntilSpentAndResets() {
    KnownMatrix known = KnownMatrix.random(KnownMatrix.Regime.TINY, 1, 0, 0.5, 0);
    var options = SolverOptions.interiorPoint().scaling(ScalingMethod.NONE).build();
    try (Solver solver = new Solver(options)) {
      assertTrue(solver.increaseQuality());
      double threshold = 1e-8;
      do {
        known.assertSolvedBy(solver);
        assertNotEquals(ScalingMethod.NONE, solver.statistics().scaling().applied());
        assertEquals(threshold, solver.statistics().pivotThreshold(), 1e-14 * threshold);
        threshold = Math.min(0.5, Math.pow(threshold, 0.75));
      } while (solver.increaseQuality());
      assertEquals(0.5, solver.statistics().pivotThreshold());
      solver.resetQuality();
      solver.factor(known.matrix());
      assertEquals(1e-8, solver.statistics().pivotThreshold());
      assertEquals(ScalingMethod.NONE, solver.statistics().scaling().applied());
    }
  }
}
