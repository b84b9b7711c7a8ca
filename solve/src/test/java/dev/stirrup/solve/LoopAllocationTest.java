package dev.stirrup.solve;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import dev.stirrup.kernels.jit.KernelCompiler;
import dev.stirrup.kernels.micro.MicroKernel;
import dev.stirrup.matrix.SymmetricMatrix;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Random;
import java.util.function.IntConsumer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Batches, changes and parts of the inverse make no garbage on the compiled vector kernels. */
class LoopAllocationTest {
  private static final SolverOptions OPTIONS = KnownMatrix.asGiven().threads(1).build();

  @ParameterizedTest
  @ValueSource(strings = {"-XX:+UseSerialGC", "-XX:MaxVectorSize=16"})
  void warmLoopsAllocateNothing(String flag) throws IOException, InterruptedException {
    var flags = List.of("--add-modules=jdk.incubator.vector", flag);
    assertTrue(ChildProgram.run(flags, LoopAllocationTest.class.getName()).contains("steady"));
  }

  public static void main(String[] arguments) {
    SymmetricMatrix typical = BatchSolverTest.paired(2, 30, 20);
    batch(typical);
    try (var solver = new Solver(OPTIONS)) {
      solver.factor(typical);
      changes(solver, typical);
      inverse(solver.inverse(), typical.size());
    }
    System.out.println("steady");
  }

  private static void batch(SymmetricMatrix typical) {
    int n = typical.size();
    int stride = typical.entries() + 1;
    double[] values = BatchSolverTest.scenarios(typical, 11, 0.01, 1);
    double[] b = new Random(1).doubles(11L * n).toArray();
    double[] x = new double[b.length];
    try (var batch = new BatchSolver(typical, 11, OPTIONS)) {
      batch.warmUp();
      KernelCompiler compiler = KernelCompiler.of(OPTIONS.arithmetic());
      assertTrue(compiler.kernels().isEnabled(MicroKernel.LANES), compiler.reason());
      assertEquals(0, BatchSolverTest.assertSameAsAlone(batch, typical, OPTIONS, values));
      assertSteady(
          "batch",
          cycle -> {
            // A large diagonal entry in place of a zero makes another system drop out each time.
            values[cycle % 11 * stride] = 1;
            batch.factor(11, values, stride);
            values[cycle % 11 * stride] = 0;
            batch.solve(b, n, x, n);
            assertEquals(1, batch.droppedOut());
            assertEquals(batch.inertia(0).zero(), batch.inertia(10).zero());
          });
    }
  }

  private static void changes(Solver solver, SymmetricMatrix matrix) {
    int n = matrix.size();
    int[] indices = {2, 40, n - 1};
    double[] row = {1, 2, 3};
    double[] b = new Random(1).doubles(n + 2).toArray();
    double[] x = new double[n + 2];
    var refinement = new Refinement();
    try (ChangedSystem system = solver.newChangedSystem(2, 8)) {
      assertSteady(
          "changes",
          cycle -> {
            system.add(n, 3, indices, row);
            system.remove(5 + 3 * (cycle % 4));
            system.addTerm(0.1, 3, indices, row);
            assertEquals(ChangeStatus.APPLIED, system.apply());
            system.add(n + 1, 3, indices, row);
            assertEquals(ChangeStatus.SINGULAR, system.apply());
            system.solve(b, x, refinement);
            assertEquals(0, system.inertia().zero());
            solver.factor(matrix);
            system.clear();
          });
    }
  }

  private static void inverse(InverseView inverse, int n) {
    int[] rows = {0, 1, n - 1};
    int[] columns = {40, 0, 3};
    double[] few = new double[3];
    double[] x = new double[n];
    assertSteady(
        "inverse",
        _ -> {
          inverse.diagonal(x);
          inverse.entries(3, rows, columns, few);
          inverse.solve(3, rows, few, x);
          inverse.solve(x, 3, columns, few);
        });
  }

  /**
   * HotSpot allocates a few strings as it compiles, so a window is repeated while they stay few.
   */
  private static void assertSteady(String name, IntConsumer cycle) {
    var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long total = 0;
    long window = 1;
    for (int round = 0; round < 2 || (window > 0 && total < 8192); round++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      for (int k = 0; k < 100; k++) {
        cycle.accept(k);
      }
      window = threads.getCurrentThreadAllocatedBytes() - before;
      total += round == 0 ? 0 : window;
    }
    assertEquals(0, window, name);
  }
}
