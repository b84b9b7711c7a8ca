package dev.stirrup.solve;

import static dev.stirrup.solve.AccessOracle.assertAllThrow;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.stirrup.matrix.SymmetricMatrix;
import dev.stirrup.solve.KnownMatrix.Regime;
import dev.stirrup.symbolic.OrderingOptions;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Entries of the inverse against a dense one, and sparse solves against whole ones. */
class InverseViewTest {
  private static void assertInverse(DMatrixRMaj a, Solver solver, double tolerance) {
    int n = a.numRows;
    DMatrixRMaj expected = AccessOracle.inverse(a);
    double error = tolerance * Arrays.stream(expected.data).map(Math::abs).max().orElseThrow();
    assertArrayEquals(
        IntStream.range(0, n).mapToDouble(i -> expected.get(i, i)).toArray(),
        solver.inverse().diagonal(),
        error);
    Random random = new Random(n);
    int[] stored = IntStream.range(0, n * n).filter(p -> a.data[p] != 0).toArray();
    int[] anywhere = random.ints(40, 0, n * n).toArray();
    for (int[] places : new int[][] {stored, anywhere, {stored[0]}, {}}) {
      double[] values = new double[places.length];
      int[] rows = Arrays.stream(places).map(p -> p / n).toArray();
      int[] columns = Arrays.stream(places).map(p -> p % n).toArray();
      solver.inverse().entries(places.length, rows, columns, values);
      assertArrayEquals(
          Arrays.stream(places).mapToDouble(p -> expected.data[p]).toArray(), values, error);
    }
  }

  @ParameterizedTest
  @EnumSource(Regime.class)
  void entriesAgreeWithADenseInverseUnderDelays(Regime regime) {
    KnownMatrix known = KnownMatrix.indefinite(regime, 5);
    try (var solver = new Solver(KnownMatrix.shared(2).build())) {
      solver.factor(known.matrix());
      assertTrue(solver.statistics().twoByTwoPivots() > 0);
      // Each term of the recurrences has two entries of L, which may be as large as 1/u.
      assertInverse(new DMatrixRMaj(known.dense()), solver, known.size() * 0x1p-53 * 100 * 100);
    }
  }

  @Test
  void theViewUndoesTheScalingAndFollowsTheSolver() {
    try (var solver = new Solver()) {
      for (int n : new int[] {1, 2, 30, 230, 60}) {
        DMatrixRMaj a = AccessOracle.indefinite(n, n == 60 ? 0 : 0.2, n);
        solver.factor(AccessOracle.sparse(a));
        assertInverse(a, solver, 1e-9);
      }
    }
  }

  @ParameterizedTest
  @EnumSource(Regime.class)
  void sparseSolvesEqualWholeOnes(Regime regime) {
    KnownMatrix known = KnownMatrix.random(regime, 3, 0.5, 0.5, regime == Regime.TINY ? 2 : 0);
    int n = known.size();
    Random random = new Random(1);
    try (var solver = new Solver(KnownMatrix.shared(2).build())) {
      solver.factor(known.matrix());
      for (int count : new int[] {1, 5, 0, n, 2}) {
        int[] indices = random.ints(0, n).distinct().limit(count).toArray();
        double[] values = random.doubles(count, -1, 1).toArray();
        double[] b = new double[n];
        IntStream.range(0, count).forEach(k -> b[indices[k]] = values[k]);
        double[] whole = solver.solve(b);
        double[] x = new double[n];
        solver.inverse().solve(count, indices, values, x);
        assertArrayEquals(whole, x, 0);
        int[] components = random.ints(3, 0, n).toArray();
        double[] expected = Arrays.stream(components).mapToDouble(i -> whole[i]).toArray();
        double[] few = new double[3];
        solver.inverse().solve(count, indices, values, 3, components, few);
        assertArrayEquals(expected, few, 0);
        solver.inverse().solve(b, 3, components, few);
        assertArrayEquals(expected, few, 0);
      }
    }
  }

  @Test
  void badArgumentsAreRefused() {
    try (var solver = new Solver()) {
      solver.factor(AccessOracle.sparse(AccessOracle.indefinite(3, 1, 1)));
      InverseView inverse = solver.inverse();
      int[] first = {0};
      double[] one = {1};
      double[] x = {7, 7, 7};
      assertAllThrow(
          IllegalArgumentException.class,
          () -> inverse.diagonal(one),
          () -> inverse.entries(1, new int[] {3}, first, x),
          () -> inverse.entries(1, first, new int[] {-1}, x),
          () -> inverse.entries(2, first, first, x),
          () -> inverse.entries(-1, first, first, x),
          () -> inverse.entries(1, first, first, new double[0]),
          () -> inverse.solve(1, first, new double[] {Double.NaN}, x),
          () -> inverse.solve(1, first, one, one),
          () -> inverse.solve(one, 1, first, x),
          () -> inverse.solve(1, first, one, 1, new int[] {3}, x));
      assertArrayEquals(new double[] {7, 7, 7}, x);
    }
  }

  @Test
  void factorsWithoutAnInverseAreRefused() {
    SymmetricMatrix regular = AccessOracle.sparse(AccessOracle.indefinite(6, 1, 1));
    var solver = new Solver();
    InverseView inverse = solver.inverse();
    assertThrows(IllegalStateException.class, inverse::diagonal);
    solver.factor(AccessOracle.sparse(AccessOracle.singular(6, 1, 1)));
    assertThrows(IllegalStateException.class, inverse::diagonal);
    solver.factor(regular);
    double[] before = inverse.diagonal();
    solver.factors().replaceD(new double[] {1, 1, 1, 1, 1, 1}, new double[6]);
    assertThrows(IllegalStateException.class, inverse::diagonal);
    solver.factor(regular);
    assertArrayEquals(before, inverse.diagonal());
    solver.close();
    assertThrows(IllegalStateException.class, inverse::diagonal);
    var holding = OrderingOptions.builder().heldToEnd(0).build();
    try (var partial = new Solver(SolverOptions.builder().ordering(holding).build())) {
      partial.factor(regular);
      assertThrows(IllegalStateException.class, partial.inverse()::diagonal);
    }
  }

  @Test
  void theWorkspaceKeepsToTheMemoryLimit() {
    KnownMatrix known = KnownMatrix.random(Regime.LARGE, 1, 0, 0.5, 0);
    long limit = Analysis.of(known.matrix(), KnownMatrix.asGiven().build()).predictedPeakBytes();
    try (var solver = new Solver(KnownMatrix.asGiven().threads(1).memoryLimit(limit).build())) {
      known.assertSolvedBy(solver);
      assertThrows(IllegalStateException.class, solver.inverse()::diagonal);
      known.assertSolvedBy(solver);
    }
    try (var solver = new Solver()) {
      solver.factor(known.matrix());
      solver.inverse().diagonal();
      solver.invalidateFactor();
      assertEquals(0, solver.currentBytes());
    }
  }
}
