package dev.stirrup.solve;

import static dev.stirrup.solve.AccessOracle.assertAllThrow;
import static dev.stirrup.solve.AccessOracle.assertClose;
import static dev.stirrup.solve.AccessOracle.indefinite;
import static dev.stirrup.solve.AccessOracle.inertia;
import static dev.stirrup.solve.AccessOracle.random;
import static dev.stirrup.solve.AccessOracle.sparse;
import static dev.stirrup.solve.AccessOracle.times;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.stirrup.matrix.SymmetricMatrix;
import java.util.List;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KktSolverTest {
  private static final double MU = 1e-4;

  /** W = diag(1, w) and J = [1 0], whose reduced Hessian is w. The values are (w, J, 1). */
  private static SymmetricMatrix tiny(double w) {
    return SymmetricMatrix.fromTriplets(
        3, new int[] {1, 0, 0}, new int[] {1, 2, 0}, new double[] {w, 1, 1});
  }

  private static DMatrixRMaj shifted(DMatrixRMaj k, int primal, double up, double down) {
    DMatrixRMaj sum = k.copy();
    for (int i = 0; i < k.numRows; i++) {
      sum.add(i, i, i < primal ? up : -down);
    }
    return sum;
  }

  private static void assertShift(KktSolver solver, int attempts, double shift) {
    assertEquals(new Inertia(2, 1, 0), solver.inertia());
    assertEquals(attempts, solver.attempts());
    assertEquals(shift, solver.primalShift(), 1e-14 * shift);
  }

  @Test
  void theShiftsFollowThePaper() {
    try (var solver = new KktSolver(2, 1)) {
      assertEquals(FactorStatus.SUCCESS, solver.factor(tiny(2), MU));
      assertShift(solver, 1, 0);
      solver.refactor(new double[] {-0.5, 1, 1}, MU);
      assertShift(solver, 4, 1); // 0, 1e-4, 1e-2, 1
      assertEquals(0, solver.dualShift());
      solver.factor(tiny(-0.5), MU);
      assertShift(solver, 3, 8.0 / 3); // 0, 1/3, 8/3
      solver.factor(tiny(2), MU);
      assertShift(solver, 1, 0);
      solver.factor(tiny(-0.5), MU);
      assertShift(solver, 2, 8.0 / 9);
      solver.reset();
      solver.factor(tiny(0), MU);
      assertShift(solver, 2, 1e-4);
      assertEquals(1e-9, solver.dualShift(), 1e-23);
      assertEquals(1, solver.statistics().analyses());
    }
  }

  @ParameterizedTest
  @CsvSource({"6,2,false", "30,12,false", "30,12,true", "50,20,true", "10,0,false"})
  void correctsWithoutOvershootingAndSolvesTheShiftedSystem(int n, int m, boolean dependent) {
    var k = new DMatrixRMaj(n + m, n + m);
    CommonOps_DDRM.insert(indefinite(n, 0.1, n), k, 0, 0);
    var random = new Random(m);
    for (int i = 0; i < m; i++) {
      for (int j = 0; j < n; j++) {
        double own = j == i || random.nextInt(8) == 0 ? random.nextDouble(1, 2) : 0;
        k.set(n + i, j, dependent && i == m - 1 ? 2 * k.get(n, j) : own);
        k.set(j, n + i, k.get(n + i, j));
      }
    }
    var wanted = new Inertia(n, m, 0);
    try (var solver = new KktSolver(n, m)) {
      assertEquals(FactorStatus.SUCCESS, solver.factor(sparse(k), 1));
      assertEquals(dependent ? 1e-8 : 0, solver.dualShift());
      DMatrixRMaj sum = shifted(k, n, solver.primalShift(), solver.dualShift());
      assertEquals(wanted, inertia(sum));
      assertTrue(
          inertia(shifted(k, n, solver.primalShift() / 100, solver.dualShift())).positive() < n);
      DMatrixRMaj b = times(sum, random(n + m, 1, 1));
      var x = new DMatrixRMaj(n + m, 1);
      solver.solve(b.data, x.data, new Refinement());
      assertClose(b, times(sum, x), 1e-14);
      assertEquals(1, solver.statistics().analyses());
    }
  }

  @Test
  void aMatrixWithNoEntriesAndThenAnotherPattern() {
    try (var solver = new KktSolver(2, 1)) {
      var empty = SymmetricMatrix.fromTriplets(3, new int[0], new int[0], new double[0]);
      assertEquals(FactorStatus.SUCCESS, solver.factor(empty, 1));
      assertArrayEquals(new double[] {1e4, 1e4, -1e8}, solver.solve(new double[] {1, 1, 1}), 1e-7);
      solver.factor(tiny(2), 1);
      assertArrayEquals(new double[] {1, 1, 1}, solver.solve(new double[] {2, 2, 1}), 1e-15);
    }
  }

  @Test
  void declaredKindsAndFailingOnZeroAreCorrectedToo() {
    for (PivotOptions pivoting :
        List.of(
            PivotOptions.builder().onZeroPivot(ZeroPivotAction.FAIL).build(),
            PivotOptions.builder().kind(MatrixKind.QUASI_DEFINITE).build())) {
      try (var solver = new KktSolver(2, 1, SolverOptions.builder().pivoting(pivoting).build())) {
        assertEquals(FactorStatus.SUCCESS, solver.factor(tiny(0), MU));
        assertShift(solver, 2, 1e-4);
      }
    }
    PivotOptions definite = PivotOptions.builder().kind(MatrixKind.POSITIVE_DEFINITE).build();
    SolverOptions options = SolverOptions.builder().pivoting(definite).build();
    assertThrows(IllegalArgumentException.class, () -> new KktSolver(2, 1, options));
    try (var solver = new KktSolver(3, 0, options)) {
      assertEquals(FactorStatus.SUCCESS, solver.factor(tiny(1), MU));
      assertEquals(1, solver.primalShift(), 1e-14); // The least eigenvalue is -0.618.
    }
  }

  @Test
  void givesUpWhenNoShiftHelps() {
    try (var solver = new KktSolver(2, 1);
        var cramped = new KktSolver(2, 1, SolverOptions.builder().memoryLimit(8).build())) {
      assertEquals(FactorStatus.WRONG_INERTIA, solver.factor(tiny(-1e50), MU));
      assertTrue(solver.primalShift() <= 1e40 && solver.primalShift() > 1e37);
      solver.factor(tiny(-0.5), MU);
      assertShift(solver, 4, 1);
      assertEquals(FactorStatus.MEMORY_LIMIT, cramped.factor(tiny(-1), MU));
      assertEquals(1, cramped.attempts());
    }
  }

  @Test
  void cancellingEndsTheWholeCorrection() {
    KktSolver[] solver = new KktSolver[1];
    solver[0] =
        new KktSolver(2, 1, SolverOptions.builder().progress(_ -> solver[0].cancel()).build());
    try (KktSolver running = solver[0]) {
      assertEquals(FactorStatus.CANCELLED, running.factor(tiny(-1), MU));
      assertEquals(1, running.attempts());
      assertThrows(IllegalStateException.class, () -> running.solve(new double[3]));
    }
  }

  @Test
  void misuseThrows() {
    var solver = new KktSolver(2, 1);
    double[] values = {-0.5, 1, 1};
    assertThrows(IllegalStateException.class, () -> solver.refactor(values, MU));
    solver.factor(tiny(1), MU);
    double[] b = {1, 2, 3};
    double[] x = new double[3];
    var refinement = new Refinement();
    solver.refactor(values, MU);
    solver.solve(b, x, refinement);
    assertAllThrow(
        IllegalArgumentException.class,
        () -> solver.refactor(values, 0),
        () -> solver.refactor(values, Double.NaN),
        () -> solver.refactor(new double[2], MU),
        () -> solver.refactor(new double[] {1, Double.NaN, 1}, MU),
        () -> solver.factor(sparse(indefinite(4, 1, 1)), MU),
        () -> new KktSolver(-1, 0));
    assertArrayEquals(x, solver.solve(b), 1e-13);
    solver.close();
    assertAllThrow(IllegalStateException.class, () -> solver.solve(b), solver::inertia);
  }
}
