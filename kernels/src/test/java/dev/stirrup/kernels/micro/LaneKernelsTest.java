package dev.stirrup.kernels.micro;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.stirrup.kernels.Arithmetic;
import dev.stirrup.memory.Blocks;
import dev.stirrup.memory.Raw;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The lane kernels at every width, and their twin, against plain arithmetic. */
class LaneKernelsTest {
  private static final int SLOTS = Lanes.MOST_SLOTS;
  private static final int[][] STEPS = {
    {4, 0, 1, 2}, {SLOTS - 1, 4, 2, 3}, {1, 1, SLOTS - 1, 1}, {5, 3, 0, SLOTS - 1}
  };

  private static double apply(int kernel, boolean fused, double a, double b, double c) {
    return switch (kernel) {
      case 0 -> a * b;
      case 1 -> a / b;
      case 2 -> c - a * b;
      case 3 -> fused ? Math.fma(a, b, c) : c + a * b;
      default -> Math.max(Math.abs(a), Math.max(Math.abs(b), Math.abs(c)));
    };
  }

  private static void run(Lanes lanes, int kernel, long[] code, long base) {
    switch (kernel) {
      case 0 -> lanes.multiply(code, 1, code.length, base);
      case 1 -> lanes.divide(code, 1, code.length, base);
      case 2 -> lanes.subtractProduct(code, 1, code.length, base);
      case 3 -> lanes.multiplyAdd(code, 1, code.length, base);
      default -> lanes.largest(code, 1, code.length, base);
    }
  }

  @ParameterizedTest
  @EnumSource
  void everyFormGivesTheSameBits(Arithmetic arithmetic) {
    double[] given = new double[SLOTS * Lanes.SYSTEMS];
    System.arraycopy(new Random(1).doubles(32, -1, 1).toArray(), 0, given, 0, 32);
    given[1] = Double.NaN;
    given[10] = -0.0;
    given[27] = Double.POSITIVE_INFINITY;
    long[] code = new long[STEPS.length + 1];
    for (int k = 0; k < STEPS.length; k++) {
      code[k + 1] = Lanes.instruction(STEPS[k][0], STEPS[k][1], STEPS[k][2], STEPS[k][3]);
    }
    try (Blocks memory = new Blocks()) {
      long base = memory.allocate(8L * given.length);
      for (int width : new int[] {0, 2, 4, 8}) {
        Lanes lanes =
            width == 0
                ? new Kernels(arithmetic).systems()
                : VectorKernels.load(arithmetic, width).systems();
        for (int kernel = 0; kernel < 5; kernel++) {
          Raw.copy(given, 0, base, given.length);
          run(lanes, kernel, code, base);
          double[] actual = new double[given.length];
          Raw.copy(base, actual, 0, actual.length);
          assertArrayEquals(expected(given, kernel, arithmetic == Arithmetic.FUSED), actual);
        }
      }
    }
  }

  private static double[] expected(double[] given, int kernel, boolean fused) {
    double[] x = given.clone();
    for (int[] step : STEPS) {
      for (int i = 0; i < Lanes.SYSTEMS; i++) {
        x[8 * step[0] + i] =
            apply(kernel, fused, x[8 * step[1] + i], x[8 * step[2] + i], x[8 * step[3] + i]);
      }
    }
    return x;
  }
}
