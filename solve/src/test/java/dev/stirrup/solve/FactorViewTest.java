package dev.stirrup.solve;

import static dev.stirrup.solve.AccessOracle.assertAllThrow;
import static dev.stirrup.solve.AccessOracle.assertClose;
import static dev.stirrup.solve.AccessOracle.columns;
import static dev.stirrup.solve.AccessOracle.indefinite;
import static dev.stirrup.solve.AccessOracle.inertia;
import static dev.stirrup.solve.AccessOracle.inverse;
import static dev.stirrup.solve.AccessOracle.of;
import static dev.stirrup.solve.AccessOracle.random;
import static dev.stirrup.solve.AccessOracle.singular;
import static dev.stirrup.solve.AccessOracle.sparse;
import static dev.stirrup.solve.AccessOracle.times;
import static dev.stirrup.solve.AccessOracle.transpose;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.stirrup.matrix.SparseMatrix;
import dev.stirrup.matrix.SymmetricMatrix;
import dev.stirrup.symbolic.OrderingMethod;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FactorViewTest {
  /** Without pairing, many pivots are delayed; small tasks put slots in the indices. */
  private static SolverOptions options(boolean delaying) {
    return delaying
        ? SolverOptions.builder()
            .ordering(OrderingMethod.AMD)
            .pivotThreshold(0.4)
            .smallSubtreeFlops(50)
            .threads(2)
            .minParallelFlops(0)
            .build()
        : SolverOptions.defaults();
  }

  private static DMatrixRMaj blocks(double[] diagonal, double[] subdiagonal) {
    DMatrixRMaj d = CommonOps_DDRM.diag(diagonal);
    for (int k = 0; k + 1 < diagonal.length; k++) {
      d.set(k + 1, k, subdiagonal[k]);
      d.set(k, k + 1, subdiagonal[k]);
    }
    return d;
  }

  /** Returns P·S. */
  private static DMatrixRMaj reordering(FactorView view) {
    int[] order = view.pivotOrder();
    double[] scale = view.scaling();
    var product = new DMatrixRMaj(order.length, order.length);
    for (int k = 0; k < order.length; k++) {
      product.set(k, order[k], scale[order[k]]);
    }
    return product;
  }

  private static DMatrixRMaj rebuilt(FactorView view) {
    DMatrixRMaj left = times(inverse(reordering(view)), of(view.lower().toDense()));
    return times(left, blocks(view.diagonal(), view.subdiagonal()), transpose(left));
  }

  @ParameterizedTest
  @CsvSource({
    "1,0,false",
    "2,0,false",
    "30,0.1,false",
    "60,0.03,true",
    "90,0.2,true",
    "80,1,false"
  })
  void exportAndPartialSolvesAgree(int n, double density, boolean delaying) {
    DMatrixRMaj a = indefinite(n, density, n);
    try (var solver = new Solver(options(delaying))) {
      assertEquals(FactorStatus.SUCCESS, solver.factor(sparse(a)));
      assertTrue(!delaying || solver.statistics().delayedPivots() > 0);
      FactorView view = solver.factors();
      assertClose(a, rebuilt(view), 1e-12);
      checkShape(view);
      DMatrixRMaj forward = times(inverse(of(view.lower().toDense())), reordering(view));
      DMatrixRMaj divide = inverse(blocks(view.diagonal(), view.subdiagonal()));
      for (PartialSolve part : PartialSolve.values()) {
        DMatrixRMaj operator =
            switch (part) {
              case LOWER -> forward;
              case DIAGONAL -> divide;
              case UPPER -> transpose(forward);
              case DIAGONAL_UPPER -> times(transpose(forward), divide);
            };
        DMatrixRMaj many = random(n, 9, 1);
        double[] x = new double[9 * (n + 2)];
        view.solve(part, 9, columns(many, n + 1), n + 1, x, n + 2);
        assertClose(times(operator, many), of(n, 9, x, n + 2), 1e-10);
        DMatrixRMaj one = random(n, 1, 2);
        DMatrixRMaj expected = times(operator, one);
        view.solve(part, one.data, one.data);
        assertClose(expected, one, 1e-10);
      }
    }
  }

  private static void checkShape(FactorView view) {
    SparseMatrix l = view.lower();
    int[] start = l.columnStarts();
    int[] rows = l.rowIndices();
    boolean[] pairs = view.pairStarts();
    double[] subdiagonal = view.subdiagonal();
    for (int k = 0; k < l.columns(); k++) {
      assertEquals(k, rows[start[k]]);
      assertEquals(1, l.get(k, k));
      assertEquals(subdiagonal[k] != 0, pairs[k]);
      for (int p = start[k] + 1; p < start[k + 1]; p++) {
        assertTrue(rows[p] > rows[p - 1]);
      }
    }
  }

  @Test
  void oneViewFollowsNewValuesAndNewPatterns() {
    try (var solver = new Solver(options(true))) {
      FactorView view = solver.factors();
      for (int seed = 0; seed < 6; seed++) {
        DMatrixRMaj a = indefinite(20 + seed / 3, 1, seed);
        solver.factor(sparse(a));
        assertClose(a, rebuilt(view), 1e-12);
      }
    }
  }

  @Test
  void determinantAndConditionMatchTheEigenvaluesAndTheInverse() {
    for (int seed = 0; seed < 24; seed++) {
      DMatrixRMaj a = indefinite(1 + 2 * seed, 0.15, seed);
      CommonOps_DDRM.scale(seed % 3 == 0 ? 1e40 : 1, a);
      try (var solver = new Solver(options(seed % 2 == 0))) {
        solver.factor(sparse(a));
        double log = 0;
        double sign = 1;
        for (double value : AccessOracle.eigenvalues(a)) {
          log += Math.log(Math.abs(value));
          sign *= Math.signum(value);
        }
        assertEquals(log, solver.factors().logAbsDeterminant(), 1e-8);
        assertEquals(sign, solver.factors().determinantSign());
        double share = solver.factors().conditionEstimate() / AccessOracle.condition(a);
        assertTrue(share > 1.0 / 3 && share < 1 + 1e-8, seed + ": " + share);
        assertEquals(0, solver.factors().nullSpace().columns());
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"5,1,false", "20,3,true", "40,6,false"})
  void nullSpace(int n, int nullity, boolean delaying) {
    DMatrixRMaj a = singular(n, nullity, n);
    try (var solver = new Solver(options(delaying))) {
      assertEquals(FactorStatus.SINGULAR, solver.factor(sparse(a)));
      FactorView view = solver.factors();
      assertEquals(n - nullity, view.rank());
      DMatrixRMaj basis = of(view.nullSpace());
      assertEquals(new Inertia(nullity, 0, 0), inertia(times(transpose(basis), basis)));
      assertEquals(0, CommonOps_DDRM.elementMaxAbs(times(a, basis)), 1e-11);
      assertEquals(0, view.determinantSign());
      assertEquals(Double.NEGATIVE_INFINITY, view.logAbsDeterminant());
      assertEquals(Double.POSITIVE_INFINITY, view.conditionEstimate());
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {7, 50})
  void aReplacedDGovernsSolvesAndInertiaUntilTheNextFactorization(int n) {
    DMatrixRMaj a = indefinite(n, 0.1, 5);
    try (var solver = new Solver()) {
      solver.factor(sparse(a));
      FactorView view = solver.factors();
      DMatrixRMaj b = random(n, 5, 3);
      double[] before = solver.solve(columns(random(n, 1, 4), n));
      view.replaceD(view.diagonal(), view.subdiagonal());
      assertEquals(0, solver.perturbedPivots());
      double[] diagonal = random(n, 1, 6).data;
      double[] subdiagonal = new double[n];
      for (int k = 0; k < n - 1; k += 3) {
        subdiagonal[k] = k % 2 == 0 ? 2 : 0.01;
      }
      view.replaceD(diagonal, subdiagonal);
      assertArrayEquals(diagonal, view.diagonal());
      assertArrayEquals(subdiagonal, view.subdiagonal());
      assertEquals(n, solver.perturbedPivots());
      DMatrixRMaj modified = rebuilt(view);
      assertEquals(inertia(modified), solver.inertia());
      double[] x = new double[5 * n];
      solver.solve(5, columns(b, n), n, x, n);
      assertClose(b, times(modified, of(n, 5, x, n)), 1e-8);
      solver.factor(sparse(a));
      assertEquals(0, solver.perturbedPivots());
      assertEquals(inertia(a), solver.inertia());
      assertArrayEquals(before, solver.solve(columns(random(n, 1, 4), n)));
    }
  }

  @Test
  void refinementAfterASmallChangeOfDRecoversTheSolutionForA() {
    DMatrixRMaj a = indefinite(20, 0.1, 5);
    try (var solver = new Solver()) {
      solver.factor(sparse(a));
      FactorView view = solver.factors();
      view.replaceD(
          Arrays.stream(view.diagonal()).map(d -> d + 1e-7).toArray(), view.subdiagonal());
      DMatrixRMaj b = random(20, 1, 1);
      var x = new DMatrixRMaj(20, 1);
      var refinement = new Refinement();
      solver.solve(b.data, x.data, refinement);
      assertTrue(refinement.steps() > 0);
      assertClose(b, times(a, x), 1e-13);
    }
  }

  @Test
  void misuseThrowsAndLosesNothing() {
    var solver = new Solver();
    FactorView view = solver.factors();
    assertAllThrow(IllegalStateException.class, view::lower, view::rank, view::logAbsDeterminant);
    solver.factor(sparse(indefinite(3, 1, 1)));
    double[] kept = view.diagonal();
    double[] ones = {1, 1, 1};
    double[] none = new double[3];
    assertAllThrow(
        IllegalArgumentException.class,
        () -> view.solve(PartialSolve.LOWER, new double[2], ones),
        () -> view.solve(PartialSolve.UPPER, 2, ones, 3, ones, 3),
        () -> view.replaceD(new double[2], none),
        () -> view.replaceD(new double[] {1, 1, Double.NaN}, none),
        () -> view.replaceD(new double[] {1, 1, Double.MIN_VALUE}, none),
        () -> view.replaceD(ones, new double[] {0, 1, 0}),
        () -> view.replaceD(ones, new double[] {2, 2, 0}),
        () -> view.replaceD(ones, new double[] {0, 0, 2}));
    assertArrayEquals(kept, view.diagonal());
    solver.invalidateFactor();
    assertAllThrow(IllegalStateException.class, view::diagonal, view::nullSpace);
    solver.factor(sparse(indefinite(3, 1, 1)));
    solver.close();
    assertAllThrow(
        IllegalStateException.class,
        view::lower,
        view::determinantSign,
        () -> view.replaceD(ones, none),
        () -> view.solve(PartialSolve.DIAGONAL, ones, ones),
        solver::factors);
  }

  @Test
  void theEmptyMatrixHasEmptyFactors() {
    try (var solver = new Solver()) {
      solver.factor(SymmetricMatrix.fromTriplets(0, new int[0], new int[0], new double[0]));
      assertEquals(0, solver.factors().lower().entries());
      assertEquals(0, solver.factors().nullSpace().columns());
      assertEquals(0, solver.factors().logAbsDeterminant());
      assertEquals(1, solver.factors().conditionEstimate());
    }
  }
}
