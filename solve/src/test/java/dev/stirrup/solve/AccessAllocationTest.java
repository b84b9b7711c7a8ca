package dev.stirrup.solve;

import static dev.stirrup.solve.AccessOracle.indefinite;
import static dev.stirrup.solve.AccessOracle.random;
import static dev.stirrup.solve.AccessOracle.sparse;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import dev.stirrup.matrix.SymmetricMatrix;
import dev.stirrup.symbolic.OrderingOptions;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import org.junit.jupiter.api.Test;

/** The views, the dense solver and the inertia correction make no garbage once warm. */
class AccessAllocationTest {
  private static final int N = 12;

  @Test
  void theSteadyStateAllocatesNothing() throws IOException, InterruptedException {
    assertTrue(ChildProgram.run(AccessAllocationTest.class.getName()).contains("corrected"));
  }

  public static void main(String[] arguments) {
    double[] dense = indefinite(N, 0.4, 1).data;
    SymmetricMatrix a = sparse(indefinite(N, 0.4, 1));
    double[] values = a.lowerTriangle().values();
    double[] b = random(N, 1, 1).data;
    double[] x = new double[N];
    double[] held = new double[2];
    double[] complement = new double[4];
    var refinement = new Refinement();
    OrderingOptions holding = OrderingOptions.builder().heldToEnd(N - 2, N - 1).build();
    try (var whole = new Solver();
        var partial = new Solver(SolverOptions.builder().ordering(holding).build());
        var small = new DenseSolver();
        var kkt = new KktSolver(N, 0)) {
      assertSteady(
          "partial solves",
          () -> {
            whole.factor(a);
            whole.factors().solve(PartialSolve.LOWER, b, x);
            whole.factors().solve(PartialSolve.DIAGONAL_UPPER, x, x);
          });
      assertSteady(
          "Schur complement",
          () -> {
            partial.factor(a);
            partial.schur().complement(complement, 2);
            partial.schur().reduce(b, held);
            partial.schur().expand(b, held, x);
          });
      assertSteady(
          "dense solver",
          () -> {
            small.factor(N, dense, N);
            small.inertia();
            small.solve(b, x, refinement);
          });
      assertSteady(
          "inertia correction",
          () -> {
            kkt.factor(a, 0.1);
            kkt.refactor(values, 0.1);
            kkt.solve(b, x, refinement);
          });
      System.out.println(kkt.attempts() > 1 ? "corrected" : "no shift was needed");
    }
  }

  /** The compiler may allocate on this thread now and then, so one clean run of several will do. */
  private static void assertSteady(String name, Runnable cycle) {
    var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long least = Long.MAX_VALUE;
    for (int run = 0; run < 20 && least > 0; run++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      for (int k = 0; k < 20; k++) {
        cycle.run();
      }
      least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
    }
    assertEquals(0, least, name);
  }
}
