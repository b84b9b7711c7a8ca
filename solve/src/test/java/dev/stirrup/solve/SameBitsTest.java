package dev.stirrup.solve;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.stirrup.kernels.Arithmetic;
import dev.stirrup.matrix.SymmetricMatrix;
import dev.stirrup.symbolic.OrderingMethod;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Solutions do not depend on threads, vector width, compilation or earlier calls. */
class SameBitsTest {
  /** Returns one solution and nine more, which take another path through the solve. */
  static double[] solutions(Solver solver, KnownMatrix known) {
    int n = known.size();
    double[] x = new Random(1).doubles(10 * n).toArray();
    assertEquals(FactorStatus.SUCCESS, solver.factor(known.matrix(), known.inertia()));
    solver.solve(10, x, n, x, n);
    solver.solve(1, x, n, x, n, new Refinement());
    return x;
  }

  @ParameterizedTest
  @EnumSource
  @Tag("both")
  void atOneTwoAndEightThreads(KnownMatrix.Regime regime) {
    KnownMatrix known = KnownMatrix.indefinite(regime, 1);
    for (Arithmetic arithmetic : arithmetics()) {
      var ordering = arithmetic == Arithmetic.FUSED ? OrderingMethod.NATURAL : OrderingMethod.RACE;
      double[] expected = null;
      for (int threads : new int[] {1, 2, 8}) {
        var options = KnownMatrix.shared(threads).arithmetic(arithmetic).ordering(ordering);
        try (Solver solver = new Solver(options.build())) {
          expected = threads == 1 ? solutions(solver, known) : expected;
          assertArrayEquals(expected, solutions(solver, known));
          assertEquals(threads, solver.statistics().threads());
        }
      }
    }
  }

  /** Only here are the loops within a front long enough for every kind of them to be shared. */
  @Test
  @Tag("unchecked")
  void withinALargeFront() {
    int n = 1300;
    Random random = new Random(1);
    double[][] a = new double[n][n];
    for (int i = 0; i < n; i++) {
      for (int j = i >= 600 || i < 300 ? 0 : 300; j < i; j++) {
        a[i][j] = random.nextGaussian();
        a[j][i] = a[i][j];
      }
    }
    SymmetricMatrix matrix = KnownMatrix.sparse(a);
    double[] b = random.doubles(n).toArray();
    double[] expected = null;
    for (int threads : new int[] {1, 2, 8}) {
      try (Solver solver = new Solver(KnownMatrix.shared(threads).build())) {
        assertEquals(FactorStatus.SUCCESS, solver.factor(matrix));
        expected = threads == 1 ? solver.solve(b) : expected;
        assertArrayEquals(expected, solver.solve(b));
      }
    }
    assertTrue(DenseOracle.backwardError(a, expected, b) < 1e-11);
  }

  /** Only so many entries are scaled in pieces. One that grows in the last piece must be seen. */
  @Test
  @Tag("unchecked")
  void whenThreadsShareTheScaling() {
    int n = 30_000;
    var random = new Random(1);
    var entries = new Degenerate.Entries();
    for (int i = 0; i < n; i++) {
      for (int j = Math.max(0, i - 7); j <= i; j++) {
        entries.add(i, j, i == j ? 20 : random.nextDouble(-1, 1));
      }
    }
    SymmetricMatrix a = entries.matrix(n);
    double[] grown = a.valuesAsGiven();
    grown[grown.length - 1] *= 0x1p12;
    double[] moved = Arrays.stream(grown).map(v -> Math.scalb(v, random.nextInt(9))).toArray();
    try (var alone = new Solver(SolverOptions.builder().threads(1).build());
        var shared = new Solver(SolverOptions.builder().threads(3).build())) {
      alone.factor(a);
      shared.factor(a);
      for (double[] values : new double[][] {a.valuesAsGiven(), grown, moved}) {
        assertEquals(alone.refactor(values), shared.refactor(values));
        double[] scaling = shared.factors().scaling();
        assertArrayEquals(alone.factors().scaling(), scaling);
        assertTrue(values[values.length - 1] * scaling[n - 1] * scaling[n - 1] < 8);
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void afterOtherValuesAndFailures(KnownMatrix.Regime regime) {
    KnownMatrix known = KnownMatrix.indefinite(regime, 2);
    try (Solver solver = new Solver()) {
      double[] expected = solutions(solver, known);
      double[] wild = new Random(1).doubles(known.matrix().entries(), -30, 30).toArray();
      solver.refactor(Arrays.stream(wild).map(StrictMath::exp).toArray());
      assertEquals(FactorStatus.SINGULAR, solver.refactor(new double[wild.length]));
      assertArrayEquals(expected, solutions(solver, known));
    }
  }

  static List<Arithmetic> arithmetics() {
    return Stream.of(Arithmetic.UNFUSED, SolverOptions.defaults().arithmetic()).distinct().toList();
  }
}
