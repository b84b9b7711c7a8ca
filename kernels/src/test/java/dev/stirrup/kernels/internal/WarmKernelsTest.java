package dev.stirrup.kernels.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.management.ThreadMXBean;
import dev.stirrup.kernels.Arithmetic;
import dev.stirrup.memory.Blocks;
import dev.stirrup.memory.Raw;
import java.lang.management.ManagementFactory;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Boxed vectors show only as allocation, so compiled kernels must allocate nothing. */
@Tag("unchecked")
class WarmKernelsTest {
  private static final int N = 45;

  @ParameterizedTest
  @EnumSource
  void compiledKernelsAllocateNothingAndKeepTheirBits(Arithmetic arithmetic) {
    assumeTrue(arithmetic == Arithmetic.UNFUSED || arithmetic == Platform.preferredArithmetic());
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    try (Blocks memory = new Blocks()) {
      Work scalar = new Work(Kernels.scalar(arithmetic), memory);
      Work vector = new Work(KernelChoice.of(arithmetic).warm(), memory);
      assertEquals(Platform.lanes(), vector.lane.kernels().lanes());
      scalar.run();
      long allocated = 1;
      // A branch that the drill missed costs one more compilation; boxing would never end.
      for (int round = 0; allocated > 0 && round < 2000; round++) {
        long before = threads.getCurrentThreadAllocatedBytes();
        for (int call = 0; call < 20; call++) {
          vector.run();
        }
        allocated = threads.getCurrentThreadAllocatedBytes() - before;
      }
      assertEquals(0, allocated);
      assertArrayEquals(scalar.result, vector.result);
    }
  }

  /** Every blocked kernel in turn, each on the output of the one before. */
  private static final class Work {
    private final double[] given = new Random(1).doubles(3 * N * N, -1, 1).toArray();
    private final double[] result = new double[given.length];
    private final int[] map = IntStream.range(0, N / 2).map(i -> i + i / 3).toArray();
    private final Panel panel = new Panel();
    private final BunchKaufmanPivoting pivoting = new BunchKaufmanPivoting(panel);
    private final ExtendAdd extendAdd = new ExtendAdd();
    private final Lane lane;
    private final long l;
    private final long pivots;
    private final long scratch;

    Work(Kernels kernels, Blocks memory) {
      lane = Block.lane(kernels, memory);
      l = memory.allocate(8L * given.length);
      pivots = memory.allocate(Panel.scratchBytes(N, N));
      scratch = memory.allocate(1 << 20);
    }

    void run() {
      Kernels kernels = lane.kernels();
      long x = l + 8L * N * N;
      long c = x + 8L * N * N;
      long dense = Layout.dense(N);
      Raw.copy(given, 0, l, given.length);
      Raw.copy(map, 0, extendAdd.source(c, map.length, scratch), map.length);
      extendAdd.add(lane, 0, map.length, l, N, 0);
      panel.begin(l, N, N, pivots);
      pivoting.factor(lane, 16, scratch);
      Trsm.solve(kernels, N, N, l, Layout.packed(N), true, x, N, scratch);
      Sweeps.forward(kernels.columns(), N, N, l, x);
      Sweeps.backward(kernels.columns(), N, N, l, x, scratch);
      Gemm.subtract(kernels, N, N, N, x, dense, x, dense, true, c, dense, scratch);
      Raw.copy(l, result, 0, result.length);
    }
  }
}
