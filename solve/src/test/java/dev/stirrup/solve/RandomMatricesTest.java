package dev.stirrup.solve;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.stirrup.matrix.SymmetricMatrix;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Seeded random matrices of known inertia, under random options. */
class RandomMatricesTest {
  @Property(tries = 150, seed = "1", shrinking = ShrinkingMode.OFF)
  void tinyFronts(@ForAll long seed) {
    check(KnownMatrix.Regime.TINY, seed);
  }

  @Property(tries = 60, seed = "2", shrinking = ShrinkingMode.OFF)
  void middleFronts(@ForAll long seed) {
    check(KnownMatrix.Regime.MIDDLE, seed);
  }

  @Property(tries = 30, seed = "3", shrinking = ShrinkingMode.OFF)
  void largeFronts(@ForAll long seed) {
    check(KnownMatrix.Regime.LARGE, seed);
  }

  @Property(tries = 15, seed = "4", shrinking = ShrinkingMode.OFF)
  void deepTrees(@ForAll long seed) {
    check(KnownMatrix.Regime.SPARSE, seed);
  }

  static void check(KnownMatrix.Regime regime, long seed) {
    Random random = new Random(seed);
    double paired = new double[] {0, 0.02, 0.2, 0.5}[random.nextInt(4)];
    KnownMatrix known = KnownMatrix.random(regime, seed, paired, 0.5, random.nextInt(2) * 3);
    SolverOptions options = randomOptions(random);
    try (Solver solver = new Solver(options)) {
      known.assertSolvedBy(solver);
      double bound = (1 + 1e-14) / options.pivoting().threshold();
      DenseOracle.assertRebuilds(known.dense(), solver.factors(), bound);
    }
  }

  private static SolverOptions randomOptions(Random random) {
    PivotOptions pivoting =
        PivotOptions.builder()
            .method(PivotMethod.values()[random.nextInt(3)])
            .rook(random.nextBoolean())
            .threshold(new double[] {0.01, 0.1, 0.5}[random.nextInt(3)])
            .blockSize(8 * random.nextInt(1, 9))
            .zeroTolerance(1e-11)
            .build();
    var options = random.nextInt(3) == 0 ? SolverOptions.builder() : KnownMatrix.asGiven();
    return options
        .pivoting(pivoting)
        .nemin(random.nextBoolean() ? 1 : 16)
        .leafBatching(random.nextBoolean())
        .smallSubtreeFlops(random.nextInt(3) * 4000L)
        .reserveDelays(random.nextInt(2) * 4)
        .threads(random.nextInt(1, 3))
        .minParallelFlops(0)
        .build();
  }

  @ParameterizedTest
  @EnumSource
  void theMatricesForceDelaysAndPairsInFrontsOfTheirRegime(KnownMatrix.Regime regime) {
    KnownMatrix known = KnownMatrix.indefinite(regime, 5);
    try (Solver solver = new Solver(KnownMatrix.asGiven().pivotThreshold(0.1).build())) {
      known.assertSolvedBy(solver);
      FactorStatistics statistics = solver.statistics();
      assertTrue(statistics.delayedPivots() > 0 && statistics.twoByTwoPivots() > 0);
      int rows = statistics.largestFront();
      assertEquals(regime == KnownMatrix.Regime.TINY, rows <= 24, "rows " + rows);
      assertEquals(regime == KnownMatrix.Regime.LARGE, rows >= 128, "rows " + rows);
    }
  }

  @Property(tries = 40, seed = "6", shrinking = ShrinkingMode.OFF)
  void congruenceByAPositiveDiagonalKeepsTheInertia(@ForAll long seed) {
    Random random = new Random(seed);
    var regime = random.nextInt(4) == 0 ? KnownMatrix.Regime.MIDDLE : KnownMatrix.Regime.TINY;
    KnownMatrix known = KnownMatrix.indefinite(regime, seed);
    double[] d = random.doubles(known.size(), -40, 40).map(StrictMath::exp).toArray();
    double[][] scaled = DenseOracle.copy(known.dense());
    for (int i = 0; i < d.length; i++) {
      for (int j = 0; j < d.length; j++) {
        scaled[i][j] *= d[i] * d[j];
      }
    }
    try (Solver solver = new Solver()) {
      SymmetricMatrix a = KnownMatrix.sparse(scaled);
      assertEquals(FactorStatus.SUCCESS, solver.factor(a, known.inertia()));
      assertEquals(FactorStatus.SUCCESS, solver.factor(known.matrix(), known.inertia()));
      solver.invalidateAnalysis();
      solver.factor(known.matrix());
      assertEquals(FactorStatus.SUCCESS, solver.factor(a, known.inertia()));
    }
  }

  /** Rounding leaves a pivot near zero where a constraint is a combination of three others. */
  @Property(tries = 60, seed = "7", shrinking = ShrinkingMode.OFF)
  void dependentConstraintsAreFoundByDefault(@ForAll long seed) {
    Random random = new Random(seed);
    int n = random.nextInt(10, 60);
    int last = n + n / 2;
    double[][] a = new double[last + 1][last + 1];
    for (int i = 0; i < n; i++) {
      a[i][i] = random.nextDouble(1, 2);
    }
    for (int i = n; i < last; i++) {
      a[i][random.nextInt(n)] = random.nextDouble(-1, 1);
      a[i][random.nextInt(n)] = random.nextDouble(-1, 1);
      a[i][i - n] = random.nextDouble(2, 3);
    }
    for (int term = 0; term < 3; term++) {
      double[] constraint = a[random.nextInt(n, last)];
      double weight = random.nextDouble(0.5, 2);
      Arrays.setAll(a[last], j -> a[last][j] + weight * constraint[j]);
    }
    try (Solver solver = new Solver()) {
      assertEquals(FactorStatus.SINGULAR, solver.factor(KnownMatrix.sparse(a)));
      assertEquals(new Inertia(n, n / 2, 1), solver.inertia());
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {-900, -30, 30, 900})
  void aCommonFactorKeepsTheInertiaEvenUnscaled(int exponent) {
    KnownMatrix known = KnownMatrix.random(KnownMatrix.Regime.TINY, 7, 0.5, 0.5, 2);
    double[] values = Arrays.stream(known.values(0)).map(v -> Math.scalb(v, exponent)).toArray();
    for (var options : List.of(SolverOptions.builder(), KnownMatrix.asGiven())) {
      try (Solver solver = new Solver(options.build())) {
        assertEquals(FactorStatus.SINGULAR, solver.factor(known.matrix().withValues(values)));
        assertEquals(known.inertia(), solver.inertia());
      }
    }
  }
}
