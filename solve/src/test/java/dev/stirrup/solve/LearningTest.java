package dev.stirrup.solve;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.stirrup.matrix.ScalingMethod;
import dev.stirrup.matrix.SymmetricMatrix;
import dev.stirrup.symbolic.OrderingMethod;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What a solver takes from one factorization to the next. */
class LearningTest {
  private static final int PRIMAL = 600;
  private static final int DUAL = 200;
  private static final int STEPS = 20;

  /** A barrier system whose diagonal spreads by a factor of four at every step, to 10^±12. */
  private static SymmetricMatrix iterate(int step) {
    var random = new SplittableRandom(1);
    var entries = new Degenerate.Entries();
    for (int j = 0; j < PRIMAL; j++) {
      entries.add(j, j, Math.scalb(random.nextDouble(1, 2), (j % 3 == 0 ? -2 : 2) * step));
      entries.add(PRIMAL + j / 3, j, random.nextDouble(2, 3));
      entries.add(PRIMAL + random.nextInt(DUAL), j, random.nextDouble(0.1, 1));
    }
    return entries.matrix(PRIMAL + DUAL);
  }

  private static double[] solve(Solver solver, int step) {
    assertEquals(FactorStatus.SUCCESS, solver.factor(iterate(step), new Inertia(PRIMAL, DUAL, 0)));
    double[] b = new SplittableRandom(step).doubles(PRIMAL + DUAL).toArray();
    double[] x = new double[b.length];
    var refinement = new Refinement();
    solver.solve(b, x, refinement);
    assertTrue(refinement.componentwiseError() <= 1e-14);
    return x;
  }

  private static int matchings(Solver solver) {
    int count = 0;
    for (int step = 0; step < STEPS; step++) {
      solve(solver, step);
      count += solver.statistics().scaling().applied() == ScalingMethod.MC64 ? 1 : 0;
    }
    return count;
  }

  @Test
  void followingTheLastScalingSavesMatchings() {
    try (var learning = new Solver();
        var fixed = new Solver(SolverOptions.builder().reanalyse(false).build())) {
      assertTrue(matchings(learning) <= 1);
      assertTrue(matchings(fixed) > 4);
    }
  }

  @Test
  void theSameCallsGiveTheSameBitsOnAnyThreads() {
    try (var one = new Solver(SolverOptions.builder().threads(1).build());
        var three = new Solver(SolverOptions.builder().threads(3).minParallelFlops(0).build())) {
      for (int step = 0; step < STEPS; step++) {
        assertArrayEquals(solve(one, step), solve(three, step));
      }
    }
  }

  @Test
  void solversThatMayNotLearnForgetEarlierValues() {
    Analysis analysis = Analysis.of(iterate(0), SolverOptions.builder().build());
    try (var fresh = new Solver(SolverOptions.builder().build(), analysis);
        var shared = new Solver(SolverOptions.builder().build(), analysis);
        var fixed = new Solver(SolverOptions.builder().reanalyse(false).build());
        var strict =
            new Solver(SolverOptions.builder().strict(true).reserveDelays(PRIMAL).build())) {
      double[] expected = solve(fresh, STEPS);
      for (Solver solver : List.of(shared, fixed, strict)) {
        matchings(solver);
        assertArrayEquals(expected, solve(solver, STEPS));
      }
    }
  }

  private static final int NODES = 3000;
  private static final int ARCS = 3 * NODES;

  /**
   * Flows on a strip of a network, with the signs of the arcs at random. The first iterate has an
   * identity for its Hessian, and stored zeros in its Jacobian if {@code untypical}. In later ones
   * some of the arcs are nearly free.
   */
  private static SymmetricMatrix network(int step, boolean untypical) {
    var random = new SplittableRandom(step);
    var signs = new SplittableRandom(0);
    var entries = new Degenerate.Entries();
    for (int arc = 0; arc < ARCS; arc++) {
      int node = arc / 3;
      entries.add(arc, arc, step > 0 && arc % 9 == 1 ? 1e-9 : random.nextDouble(1, 1.1));
      entries.add(ARCS + node, arc, random.nextDouble(0.9, 1));
      entries.add(ARCS + (node + 1 + 3 * (arc % 3)) % NODES, arc, signs.nextBoolean() ? 1 : -1);
      entries.add(ARCS + (node + 2) % NODES, arc, untypical && step == 0 ? 0 : 0.125);
    }
    return entries.matrix(ARCS + NODES);
  }

  /** Returns the first step after the second that delays nothing, or the number of steps. */
  private static int stepsUntilAdopted(Solver solver, boolean untypical) {
    for (int step = 0; step < 3 * STEPS; step++) {
      SymmetricMatrix a = network(step, untypical);
      assertEquals(FactorStatus.SUCCESS, solver.factor(a, new Inertia(ARCS, NODES, 0)));
      double[] b = new SplittableRandom(step).doubles(a.size()).toArray();
      var refinement = new Refinement();
      solver.solve(b, new double[b.length], refinement);
      assertTrue(refinement.componentwiseError() <= 1e-14);
      if (step > 0 && solver.statistics().delayedPivots() == 0) {
        return step;
      }
    }
    return 3 * STEPS;
  }

  @Test
  @Tag("unchecked")
  void anOrderThatKeepsDelayingIsAdoptedWithoutANewAnalysis() {
    try (var typical = new Solver();
        var untypical = new Solver();
        var fixed = new Solver(SolverOptions.builder().reanalyse(false).build())) {
      int steps = stepsUntilAdopted(typical, false);
      assertTrue(steps > 2 && steps < 3 * STEPS, "" + steps);
      assertEquals(1, typical.statistics().analyses());
      assertEquals(typical.analysis().predictedEntries(), typical.statistics().factorEntries());
      assertTrue(stepsUntilAdopted(untypical, true) < steps);
      assertEquals(3 * STEPS, stepsUntilAdopted(fixed, false));
    }
  }

  @Test
  @Tag("unchecked")
  void theKktSolverAdoptsOrdersTooAndGivesTheSameBitsOnAnyThreads() {
    var threaded = SolverOptions.builder().threads(3).minParallelFlops(0).build();
    try (var one = new KktSolver(ARCS, NODES, SolverOptions.builder().threads(1).build());
        var three = new KktSolver(ARCS, NODES, threaded)) {
      double[] b = new SplittableRandom(1).doubles(ARCS + NODES).toArray();
      for (int step = 0; step < STEPS; step++) {
        assertEquals(FactorStatus.SUCCESS, one.factor(network(step, true), 0.1));
        assertEquals(FactorStatus.SUCCESS, three.factor(network(step, true), 0.1));
        assertArrayEquals(one.solve(b), three.solve(b));
        assertTrue(step != 1 || one.statistics().delayedPivots() > 0);
      }
      assertEquals(0, one.statistics().delayedPivots());
    }
  }

  /** The Laplacian of a square grid with random weights, plus a shift. */
  private static SymmetricMatrix laplacian(int side, double shift) {
    var random = new SplittableRandom(2);
    var entries = new Degenerate.Entries();
    for (int v = 0; v < side * side; v++) {
      entries.add(v, v, shift);
      for (int w : new int[] {v % side == 0 ? -1 : v - 1, v - side}) {
        if (w >= 0) {
          double weight = random.nextInt(1, 1000);
          entries.add(v, v, weight);
          entries.add(w, w, weight);
          entries.add(v, w, -weight);
        }
      }
    }
    return entries.matrix(side * side);
  }

  @Test
  @Tag("unchecked")
  void aDissectionWaitsUntilFactorizationsHavePaidForIt() {
    SymmetricMatrix a = laplacian(220, 1);
    try (var hurried = new Solver();
        var asked = new Solver();
        var warmed = new Solver();
        var fixed = new Solver(SolverOptions.builder().reanalyse(false).build())) {
      assertEquals(OrderingMethod.METIS, asked.analyse(a).ordering());
      fixed.factor(a);
      warmed.warmUp(a, Duration.ZERO);
      hurried.factor(a);
      assertEquals(OrderingMethod.METIS, fixed.analysis().ordering());
      assertEquals(OrderingMethod.METIS, warmed.analysis().ordering());
      assertEquals(OrderingMethod.AMF, hurried.analysis().ordering());
      int calls = 0;
      while (hurried.analysis().ordering() == OrderingMethod.AMF && calls++ < 200) {
        assertEquals(FactorStatus.SUCCESS, hurried.factor(a));
      }
      assertTrue(calls > 20, "a short run would not repay it");
      assertArrayEquals(asked.analysis().permutation(), hurried.analysis().permutation());
      assertEquals(2, hurried.statistics().analyses());
    }
  }

  @Test
  @Tag("unchecked")
  void aZeroToleranceThatServedIsTriedFirstAndDropsNoRealPivot() {
    try (var solver = new Solver(SolverOptions.builder().ordering(OrderingMethod.AMF).build())) {
      int n = 300 * 300;
      for (int call = 0; call < 2; call++) {
        assertEquals(FactorStatus.SINGULAR, solver.factor(laplacian(300, 0)));
        assertEquals(new Inertia(n - 1, 0, 1), solver.inertia());
        assertEquals(call == 0 ? 2 : 1, solver.statistics().attempts());
      }
      assertEquals(FactorStatus.SUCCESS, solver.factor(laplacian(300, 0x1p-38)));
      assertEquals(0, solver.uncertainPivots());
    }
  }
}
