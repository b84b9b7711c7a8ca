package dev.stirrup.solve;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.stirrup.matrix.ScalingMethod;
import dev.stirrup.matrix.SymmetricMatrix;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Small and degenerate matrices of the kinds that break solvers. */
class SmallCasesTest {
  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "USER")
  void inertiaUnderEveryScaling(ScalingMethod scaling) {
    expect(scaling, new Inertia(1, 1, 0), new double[][] {{0, 1}, {1, 1}});
    expect(scaling, new Inertia(1, 1, 0), new double[][] {{1e-17, 1}, {1, 1}});
    expect(scaling, new Inertia(0, 1, 0), new double[][] {{-1}});
    expect(scaling, new Inertia(2, 0, 1), new double[][] {{1, 1, 0}, {1, 1, 0}, {0, 0, 1}});
    expect(scaling, new Inertia(2, 0, 1), new double[][] {{2, 0, 0}, {0, 1, 0}, {0, 0, 0}});
    expect(scaling, new Inertia(1, 2, 0), new double[][] {{-2, 0, 0}, {0, 5, 0}, {0, 0, -3}});
    expect(
        scaling,
        new Inertia(2, 2, 0),
        new double[][] {{0, -1, 0, 0}, {-1, 0, 0, 0}, {0, 0, 0, -1}, {0, 0, -1, 0}});
    expect(
        scaling,
        new Inertia(3, 1, 0),
        new double[][] {{26, -50, 0, 0}, {-50, 51, -50, 0}, {0, -50, 51, -50}, {0, 0, -50, 26}});
  }

  private static void expect(ScalingMethod scaling, Inertia inertia, double[][] a) {
    try (Solver solver = new Solver(SolverOptions.builder().scaling(scaling).build())) {
      new KnownMatrix(a, KnownMatrix.sparse(a), inertia).assertSolvedBy(solver);
    }
  }

  @Test
  void tinyDiagonalIsNotAPivot() {
    try (Solver solver = new Solver()) {
      solver.factor(KnownMatrix.sparse(new double[][] {{1e-17, 1}, {1, 1}}));
      assertArrayEquals(new double[] {1, 1}, solver.solve(new double[] {1, 2}), 1e-15);
    }
  }

  @Test
  void missingDiagonal() {
    var a =
        SymmetricMatrix.fromTriplets(
            5,
            new int[] {0, 1, 2, 4, 1, 2, 4, 3},
            new int[] {0, 1, 2, 4, 0, 1, 1, 2},
            new double[] {2, 4, 3, 2, 1, 1, 1, 2});
    assertEquals(1, a.report().diagonalsMissing());
    try (Solver solver = new Solver()) {
      assertEquals(FactorStatus.SUCCESS, solver.factor(a));
      double[] b = {4, 17, 19, 6, 12};
      assertArrayEquals(new double[] {1, 2, 3, 4, 5}, solver.solve(b), 1e-14);
      assertEquals(FactorStatus.SUCCESS, solver.refactor(new double[] {4, 8, 6, 4, 2, 2, 2, 4}));
      assertArrayEquals(new double[] {0.5, 1, 1.5, 2, 2.5}, solver.solve(b), 1e-14);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 5})
  void noEntries(int n) {
    var a = SymmetricMatrix.fromTriplets(n, new int[0], new int[0], new double[0]);
    var busy = KnownMatrix.shared(2).profile(true).progress(share -> assertTrue(share <= 1));
    var strict = SolverOptions.builder().strict(true).reserveDelays(3);
    for (var options : List.of(SolverOptions.builder(), busy, strict)) {
      try (Solver solver = new Solver(options.build())) {
        assertEquals(n == 0 ? FactorStatus.SUCCESS : FactorStatus.SINGULAR, solver.factor(a));
        assertEquals(new Inertia(0, 0, n), solver.inertia());
        assertEquals(0, solver.statistics().largestPivot());
        double[] x = new double[9 * n];
        Arrays.fill(x, 1);
        solver.solve(9, x, n, x, n, new Refinement());
        assertArrayEquals(new double[9 * n], x, 0);
        assertEquals(n, solver.solve(new double[n]).length);
      }
    }
  }

  @Test
  void emptyRowsGiveZeroComponents() {
    var a =
        SymmetricMatrix.fromTriplets(4, new int[] {1, 3}, new int[] {1, 3}, new double[] {2, -4});
    try (Solver solver = new Solver()) {
      assertEquals(FactorStatus.SINGULAR, solver.factor(a, new Inertia(4, 0, 0)));
      assertEquals(new Inertia(1, 1, 2), solver.inertia());
      assertArrayEquals(new double[] {0, 1, 0, -1}, solver.solve(new double[] {7, 2, 7, 4}), 0);
    }
  }

  /** The tree is as deep as the chain is long, and at last every front is a task. */
  @Test
  @Tag("unchecked")
  void chainOfAMillion() {
    int n = 1_000_000;
    int[] rows = IntStream.range(1, n).toArray();
    double[] ones = new double[n - 1];
    Arrays.fill(ones, 1);
    var a = SymmetricMatrix.fromTriplets(n, rows, IntStream.range(0, n - 1).toArray(), ones);
    double[] expected = IntStream.range(0, n).mapToDouble(i -> i % 7).toArray();
    double[] b = new double[n];
    a.multiply(expected, b);
    for (var options : List.of(SolverOptions.builder(), KnownMatrix.shared(2))) {
      try (Solver solver = new Solver(options.build())) {
        assertEquals(FactorStatus.SUCCESS, solver.factor(a, new Inertia(n / 2, n / 2, 0)));
        assertArrayEquals(expected, solver.solve(b), 1e-9);
      }
    }
  }

  @Test
  void smallRowsOfAnUnscaledMatrixAreNotZeroPivots() {
    double[][] a = {{1e20, 0, 1}, {0, 1e-20, 0}, {1, 0, 0}};
    try (Solver solver = new Solver(KnownMatrix.asGiven().build())) {
      assertEquals(
          FactorStatus.SUCCESS, solver.factor(KnownMatrix.sparse(a), new Inertia(2, 1, 0)));
      a[1][1] = 0;
      assertEquals(FactorStatus.SINGULAR, solver.factor(KnownMatrix.sparse(a)));
      assertEquals(new Inertia(1, 1, 1), solver.inertia());
    }
  }
}
