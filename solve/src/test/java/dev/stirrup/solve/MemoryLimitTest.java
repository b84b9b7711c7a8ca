package dev.stirrup.solve;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.stirrup.matrix.SymmetricMatrix;
import dev.stirrup.symbolic.OrderingMethod;
import java.util.Arrays;
import java.util.Random;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The memory limit, the reserve for delays and strict mode. */
class MemoryLimitTest {
  private static SolverOptions.Builder randomCut(Random random) {
    return KnownMatrix.asGiven()
        .ordering(random.nextBoolean() ? OrderingMethod.NATURAL : OrderingMethod.AMD)
        .smallSubtreeFlops(1L << random.nextInt(10, 18))
        .leafBatching(random.nextBoolean());
  }

  @Property(tries = 60, seed = "1", shrinking = ShrinkingMode.OFF)
  void thePredictionSufficesOnAnyNumberOfThreads(@ForAll long seed) {
    Random random = new Random(seed);
    KnownMatrix known = KnownMatrix.random(KnownMatrix.Regime.SPARSE, seed, 0, 0.5, 0);
    var options = randomCut(random).threads(random.nextInt(1, 4)).minParallelFlops(0);
    Analysis analysis = Analysis.of(known.matrix(), options.build());
    long bytes = analysis.predictedPeakBytes();
    try (Solver solver = new Solver(options.memoryLimit(bytes).build(), analysis)) {
      known.assertSolvedBy(solver);
      assertTrue(solver.statistics().peakBytes() <= bytes);
    }
    try (Solver solver = new Solver(options.memoryLimit(bytes - 1).build(), analysis)) {
      assertEquals(FactorStatus.MEMORY_LIMIT, solver.factor(known.matrix()));
      assertEquals(bytes, solver.bytesNeeded());
      assertEquals(0, solver.factorizer.memory.peakBytes());
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"LARGE", "SPARSE"})
  void raisingTheLimitToTheBytesNeededEndsInSuccess(KnownMatrix.Regime regime) {
    KnownMatrix known = KnownMatrix.indefinite(regime, 1);
    var options = KnownMatrix.shared(2).pivotThreshold(0.1);
    Analysis analysis = Analysis.of(known.matrix(), options.build());
    long limit = analysis.predictedPeakBytes();
    for (int round = 0; ; round++) {
      try (Solver solver = new Solver(options.memoryLimit(limit).build(), analysis)) {
        if (solver.factor(known.matrix()) == FactorStatus.SUCCESS) {
          assertTrue(round > 0 && round < 12, round + " rounds");
          for (int repeat = 0; repeat < 3; repeat++) {
            known.assertSolvedBy(solver);
          }
          return;
        }
        assertTrue(solver.bytesNeeded() > limit);
        assertEquals(0, solver.currentBytes());
        limit = solver.bytesNeeded();
        assertEquals(FactorStatus.SUCCESS, solver.refactor(known.values(3)));
        assertEquals(0, solver.bytesNeeded());
      }
    }
  }

  @Test
  void withNoRoomForAPanelColumnsAreSolvedOneByOne() {
    KnownMatrix known = KnownMatrix.random(KnownMatrix.Regime.MIDDLE, 1, 0, 0.5, 0);
    int n = known.size();
    long bytes = Analysis.of(known.matrix(), SolverOptions.defaults()).predictedPeakBytes();
    try (Solver solver = new Solver(SolverOptions.builder().memoryLimit(bytes).build())) {
      solver.factor(known.matrix());
      double[] before = solver.solve(known.rightHandSide(1));
      double[] x = new double[8 * n];
      System.arraycopy(known.rightHandSide(1), 0, x, 7 * n, n);
      solver.solve(8, x, n, x, n);
      assertArrayEquals(before, Arrays.copyOfRange(x, 7 * n, 8 * n));
      assertArrayEquals(before, solver.solve(known.rightHandSide(1)));
    }
  }

  @Property(tries = 60, seed = "2", shrinking = ShrinkingMode.OFF)
  void aStrictSolverNeverAllocatesAgainAndItsReserveCoversThatManyDelays(@ForAll long seed) {
    Random random = new Random(seed);
    KnownMatrix known = KnownMatrix.random(KnownMatrix.Regime.SPARSE, seed, 0.02, 0.5, 0);
    var options = randomCut(random);
    int delays;
    try (Solver solver = new Solver(options.build())) {
      solver.factor(known.matrix());
      delays = (int) solver.statistics().delayedPivots();
    }
    try (Solver solver = new Solver(options.strict(true).reserveDelays(delays).build())) {
      var shifted = known.matrix().withValues(known.values(3));
      assertEquals(FactorStatus.SUCCESS, solver.factor(shifted));
      long allocations = solver.factorizer.memory.allocations();
      known.assertSolvedBy(solver);
      assertEquals(allocations, solver.factorizer.memory.allocations());
    }
  }

  @Test
  void aStrictSolverReportsAReserveThatIsTooSmall() {
    KnownMatrix known = KnownMatrix.indefinite(KnownMatrix.Regime.SPARSE, 1);
    try (Solver solver = new Solver(KnownMatrix.asGiven().strict(true).build())) {
      assertEquals(FactorStatus.RESERVE_EXCEEDED, solver.factor(known.matrix()));
      assertEquals(FactorStatus.SUCCESS, solver.refactor(known.values(3)));
      long allocations = solver.factorizer.memory.allocations();
      assertEquals(FactorStatus.RESERVE_EXCEEDED, solver.refactor(known.values(0)));
      assertThrows(IllegalStateException.class, solver::inertia);
      assertEquals(FactorStatus.SUCCESS, solver.refactor(known.values(-3)));
      assertEquals(new Inertia(0, known.size(), 0), solver.inertia());
      assertEquals(allocations, solver.factorizer.memory.allocations());
    }
    var generous = KnownMatrix.asGiven().strict(true).reserveDelays(Integer.MAX_VALUE).build();
    try (Solver solver = new Solver(generous)) {
      known.assertSolvedBy(solver);
    }
  }

  /** Dense blocks that each meet all of a dense root, whose contributions dwarf the factor. */
  @Test
  void aLargePanelGrowsIntoTheRoomThatItsChildrenLeave() {
    int root = 360;
    int block = 120;
    int n = 3 * block + root;
    var random = new SplittableRandom(1);
    var entries = new Degenerate.Entries();
    for (int j = 0; j < n; j++) {
      entries.add(j, j, j % 2 == 0 ? n : -n);
      for (int i = j + 1; i < n; i++) {
        boolean inRoot = i >= n - root && (j >= n - root || i % 3 != j / block);
        if (inRoot || i / block == j / block) {
          entries.add(i, j, random.nextDouble(-1, 1));
        }
      }
    }
    SymmetricMatrix a = entries.matrix(n);
    var options = SolverOptions.builder().ordering(OrderingMethod.NATURAL).threads(1);
    double[] b = random.doubles(n).toArray();
    try (Solver tight = new Solver(options.strict(true).build());
        Solver roomy = new Solver(options.reserveDelays(1).build())) {
      assertEquals(FactorStatus.SUCCESS, tight.factor(a, new Inertia(n / 2, n / 2, 0)));
      assertEquals(FactorStatus.SUCCESS, roomy.factor(a));
      assertArrayEquals(roomy.solve(b), tight.solve(b));
      long blocks = 3 * 8 * (2 * root / 3) * (2 * root / 3 + 1) / 2;
      assertTrue(
          tight.statistics().peakBytes() + blocks / 2 < roomy.statistics().peakBytes(),
          tight.statistics().peakBytes() + " " + roomy.statistics().peakBytes());
    }
  }
}
