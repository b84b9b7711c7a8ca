package dev.stirrup.solve;

import static dev.stirrup.solve.AccessOracle.assertAllThrow;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.stirrup.kernels.Arithmetic;
import dev.stirrup.matrix.ScalingMethod;
import dev.stirrup.matrix.ScalingOptions;
import dev.stirrup.matrix.SymmetricMatrix;
import dev.stirrup.solve.KnownMatrix.Regime;
import dev.stirrup.symbolic.OrderingOptions;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Each system of a batch against a solver of its own, bit for bit. */
class BatchSolverTest {
  private static final int COUNT = 19;

  /** Scales each value by up to the given number of decades, and pads each system with a NaN. */
  static double[] scenarios(SymmetricMatrix typical, int count, double decades, long seed) {
    Random random = new Random(seed);
    double[] given = typical.valuesAsGiven();
    return IntStream.range(0, count * (given.length + 1))
        .map(k -> k % (given.length + 1))
        .mapToDouble(
            k ->
                k == given.length
                    ? Double.NaN
                    : given[k] * Math.pow(10, decades * random.nextDouble(-1, 1)))
        .toArray();
  }

  /** Returns how many systems dropped out. */
  static int assertSameAsAlone(
      BatchSolver batch, SymmetricMatrix typical, SolverOptions options, double[] values) {
    int n = typical.size();
    int stride = typical.valuesAsGiven().length + 1;
    int count = values.length / stride;
    double[] b = new Random(count).doubles(count * (n + 2L), -1, 1).toArray();
    double[] x = b.clone();
    int failures = batch.factor(count, values, stride);
    batch.solve(x, n + 2, x, n + 2);
    try (var solver = new Solver(options, batch.analysis())) {
      solver.analyse(typical);
      for (int k = 0; k < count; k++) {
        FactorStatus status =
            solver.refactor(Arrays.copyOfRange(values, k * stride, (k + 1) * stride - 1));
        assertEquals(status, batch.status(k));
        failures -= status == FactorStatus.SUCCESS ? 0 : 1;
        double[] expected = Arrays.copyOfRange(b, k * (n + 2), k * (n + 2) + n);
        if (status.factored()) {
          assertEquals(solver.inertia(), batch.inertia(k));
          assertEquals(solver.perturbedPivots(), batch.perturbedPivots(k));
          assertEquals(solver.uncertainPivots(), batch.uncertainPivots(k));
          solver.solve(expected, expected);
        } else {
          Arrays.fill(expected, Double.NaN);
        }
        assertArrayEquals(expected, Arrays.copyOfRange(x, k * (n + 2), k * (n + 2) + n));
      }
    }
    assertEquals(0, failures);
    return batch.droppedOut();
  }

  /** Leaves around a border. Each third variable has no diagonal, and pairs with the next. */
  static SymmetricMatrix paired(int leaves, int leaf, int border) {
    Random random = new Random(leaf);
    int n = leaves * leaf + border;
    double[][] a = new double[n][n];
    for (int j = 0; j < n; j++) {
      int end = j < leaves * leaf ? (j / leaf + 1) * leaf : n;
      boolean pair = j % 3 == 0 && j + 1 < end;
      for (int i = j + 1; i < n; i++) {
        a[i][j] = i < end || i >= leaves * leaf ? random.nextDouble(-0.002, 0.002) : 0;
        a[i][j] += pair && i == j + 1 ? 1 : 0;
        a[j][i] = a[i][j];
      }
      a[j][j] = pair ? 0 : random.nextBoolean() ? 0.9 : -0.8;
    }
    return KnownMatrix.sparse(a);
  }

  /** The sizes give runs, fronts that solve through the kernels, blocked fronts, and many tasks. */
  @ParameterizedTest
  @CsvSource({"90, 4, 3, 0", "6, 9, 12, 0", "4, 12, 20, 0", "3, 42, 15, 0", "30, 5, 4, 5000"})
  void lanesGiveTheBitsOfASolverOnEveryKindOfFront(int leaves, int leaf, int border, int task) {
    SymmetricMatrix typical = paired(leaves, leaf, border);
    for (Arithmetic arithmetic : SameBitsTest.arithmetics()) {
      var options = KnownMatrix.shared(2).smallSubtreeFlops(task).arithmetic(arithmetic).build();
      try (var batch = new BatchSolver(typical, COUNT, options)) {
        assertEquals(
            0, assertSameAsAlone(batch, typical, options, scenarios(typical, COUNT, 0.03, 1)));
        assertSameAsAlone(batch, typical, options, scenarios(typical, 9, 1, 2));
      }
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "NONE", "RUIZ", "MC64"})
  void systemsDropOutOneByOne(ScalingMethod scaling) {
    var options = SolverOptions.builder().scaling(scaling).build();
    int[] seen = new int[2];
    for (int seed = 0; seed < 12; seed++) {
      SymmetricMatrix typical = KnownMatrix.random(Regime.TINY, seed, 0.1, 0.4, 0).matrix();
      try (var batch = new BatchSolver(typical, COUNT, options)) {
        double[] values = scenarios(typical, COUNT, seed % 4 * 0.6, seed);
        int dropped = assertSameAsAlone(batch, typical, options, values);
        seen[0] += dropped;
        seen[1] += COUNT - dropped;
      }
    }
    assertTrue(seen[0] > COUNT && seen[1] > COUNT, Arrays.toString(seen));
  }

  @ParameterizedTest
  @EnumSource
  void eachSystemHasItsOwnStatus(MatrixKind kind) {
    int[] rows = {1, 0, 1, 1};
    int[] columns = {1, 0, 0, 1};
    var typical = SymmetricMatrix.fromTriplets(2, rows, columns, new double[] {1, 2, 1, 1});
    double[] values = {
      1, 2, 1, 1, 0, 1, 1, 1, 0, 0, -1, 2, 1, -1, 0, 1, 1, 3, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0
    };
    var options =
        SolverOptions.builder().pivoting(PivotOptions.builder().kind(kind).build()).build();
    try (var batch = new BatchSolver(typical, 8, options)) {
      int dropped = assertSameAsAlone(batch, typical, options, values);
      assertTrue(dropped >= 3 && dropped < 6, dropped + " dropped out");
      assertEquals(5, batch.factor(6, values, 5, new Inertia(2, 0, 0)));
      assertEquals(FactorStatus.SUCCESS, batch.status(0));
      double[] x = {3, 3, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0};
      batch.solve(x, 2, x, 2);
      assertArrayEquals(new double[] {1, 1}, Arrays.copyOf(x, 2), 1e-15);
    }
  }

  @Test
  void aLargePatternTakesTheGeneralPath() {
    SymmetricMatrix typical = KnownMatrix.indefinite(Regime.LARGE, 1).matrix();
    SolverOptions options = KnownMatrix.shared(2).build();
    try (var batch = new BatchSolver(typical, 2, options)) {
      assertEquals(2, assertSameAsAlone(batch, typical, options, scenarios(typical, 2, 0.01, 1)));
    }
  }

  @Test
  void misuseIsRefusedAndLosesNothing() {
    SymmetricMatrix typical = paired(2, 3, 2);
    int n = typical.size();
    int stride = typical.entries() + 1;
    double[] values = scenarios(typical, 3, 0.01, 1);
    double[] b = new Random(1).doubles(3L * n).toArray();
    double[] x = new double[3 * n];
    var batch = new BatchSolver(typical, 3);
    assertAllThrow(
        IllegalStateException.class, () -> batch.solve(b, n, x, n), () -> batch.status(0));
    assertEquals(0, batch.factor(0, values, stride));
    batch.factor(3, values, stride);
    batch.solve(b, n, x, n);
    var holding = SolverOptions.builder().ordering(OrderingOptions.builder().heldToEnd(0).build());
    var reusing = SolverOptions.builder().scaling(ScalingOptions.builder().reuse(true).build());
    assertAllThrow(
        IllegalArgumentException.class,
        () -> new BatchSolver(typical, 0),
        () -> new BatchSolver(typical, 1, holding.build()),
        () -> new BatchSolver(typical, 1, reusing.build()),
        () -> new BatchSolver(paired(2, 3, 3), 1, SolverOptions.defaults(), batch.analysis()),
        () -> batch.factor(4, values, stride),
        () -> batch.factor(3, values, stride + 1),
        () -> batch.factor(3, values, stride - 1),
        () -> batch.factor(3, values, stride, new Inertia(1, 0, 0)),
        () -> batch.solve(b, n - 1, x, n),
        () -> batch.solve(b, n, new double[n], n),
        () -> batch.status(3),
        () -> batch.inertia(-1));
    double[] again = new double[3 * n];
    batch.solve(b, n, again, n);
    assertArrayEquals(x, again);
    var tight = SolverOptions.builder().memoryLimit(1 << 20).threads(1).build();
    assertThrows(IllegalStateException.class, () -> new BatchSolver(typical, 100_000, tight));
    batch.close();
    batch.close();
    assertAllThrow(
        IllegalStateException.class, () -> batch.factor(1, values, stride), batch::warmUp);
  }
}
