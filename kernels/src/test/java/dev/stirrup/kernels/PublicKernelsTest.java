package dev.stirrup.kernels;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The public kernels against their definitions, written out as loops over heap arrays. */
class PublicKernelsTest {
  private final Random random = new Random(6);

  private OffHeapMatrix random(int rows, int columns, double size) {
    var matrix = new OffHeapMatrix(rows, columns);
    matrix.copyFrom(random.doubles((long) rows * columns, -size, size).toArray(), rows);
    return matrix;
  }

  private static double[] values(OffHeapMatrix matrix) {
    double[] values = new double[matrix.rows() * matrix.columns()];
    matrix.copyTo(values, matrix.rows());
    return values;
  }

  @ParameterizedTest
  @CsvSource({"0,3,2", "3,0,2", "3,2,0", "1,1,1", "25,9,7", "200,17,5", "9,10,260", "3,1030,2"})
  void gemm(int m, int n, int k) {
    for (boolean transposed : new boolean[] {false, true}) {
      try (var kernels = new DenseKernels();
          var a = random(m, k, 1);
          var b = transposed ? random(n, k, 1) : random(k, n, 1);
          var c = random(m, n, 1)) {
        double[] left = values(a);
        double[] right = values(b);
        double[] expected = values(c);
        for (int p = 0; p < m * n; p++) {
          for (int t = 0; t < k; t++) {
            expected[p] -= left[p % m + t * m] * right[transposed ? p / m + t * n : t + p / m * k];
          }
        }
        if (transposed) {
          kernels.gemmTransposed(c, a, b);
        } else {
          kernels.gemm(c, a, b);
        }
        assertArrayEquals(expected, values(c), 1e-13);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"0,0,2", "3,0,2", "3,3,0", "1,1,1", "30,30,7", "110,19,4", "11,11,260"})
  void schurUpdateLeavesTheUpperTriangle(int m, int n, int k) {
    try (var kernels = new DenseKernels();
        var l = random(m, k, 1);
        var c = random(m, n, 1)) {
      double[] d = random.doubles(k, -1, 1).toArray();
      double[] e = new double[k];
      for (int t = 0; t < k - 1; t += 3) {
        e[t] = random.nextDouble();
      }
      double[] expected = values(c);
      subtractCongruence(expected, m, values(l), d, e);
      kernels.schurUpdate(c, l, d, e);
      assertArrayEquals(expected, values(c), 1e-13);
    }
  }

  private static void subtractCongruence(double[] c, int m, double[] l, double[] d, double[] e) {
    for (int p = 0; p < c.length; p++) {
      int i = p % m;
      int j = p / m;
      for (int t = 0; i >= j && t < d.length; t++) {
        c[p] -= l[i + t * m] * d[t] * l[j + t * m];
        if (e[t] != 0) {
          c[p] -= e[t] * (l[i + t * m] * l[j + t * m + m] + l[i + t * m + m] * l[j + t * m]);
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"0,3", "3,0", "1,1", "9,5", "13,33", "27,100"})
  void trsmReadsOnlyBelowTheDiagonal(int m, int n) {
    for (boolean transposed : new boolean[] {false, true}) {
      try (var kernels = new DenseKernels();
          var l = random(n, n, 0.1);
          var x = random(m, n, 1)) {
        for (int j = 0; j < n; j++) {
          l.set(j, j, Double.NaN);
          l.set(j / 2, j, Double.NaN);
        }
        double[] given = values(x);
        if (transposed) {
          kernels.trsmTransposed(x, l);
        } else {
          kernels.trsm(x, l);
        }
        double[] product = values(x);
        for (int j = 0; j < n; j++) {
          for (int i = j + 1; i < n; i++) {
            for (int r = 0; r < m; r++) {
              product[r + (transposed ? i : j) * m] += x.get(r, transposed ? j : i) * l.get(i, j);
            }
          }
        }
        assertArrayEquals(given, product, 1e-13);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 9, 33, 70})
  void bunchKaufmanRebuildsTheMatrix(int n) {
    try (var factors = new BunchKaufman();
        var a = random(n, n, 1);
        var l = random(n, n, 1)) {
      assertTrue(factors.factor(a));
      factors.copyLowerTo(l);
      int[] order = factors.pivotOrder();
      double[] rest = new double[n * n];
      for (int j = 0; j < n; j++) {
        for (int i = j; i < n; i++) {
          rest[i + j * n] = a.get(Math.max(order[i], order[j]), Math.min(order[i], order[j]));
        }
      }
      subtractCongruence(rest, n, values(l), factors.diagonal(), factors.subdiagonal());
      assertArrayEquals(new double[n * n], rest, 1e-12);
    }
  }

  @Test
  void bunchKaufmanRefusesNotANumberAndRecovers() {
    try (var factors = new BunchKaufman();
        var a = random(5, 5, 1)) {
      assertThrows(IllegalStateException.class, factors::diagonal);
      for (int p = 0; p < 25; p++) {
        double kept = a.get(p % 5, p / 5);
        a.set(p % 5, p / 5, Double.NaN);
        assertEquals(p % 5 < p / 5, factors.factor(a));
        a.set(p % 5, p / 5, kept);
      }
      assertThrows(IllegalStateException.class, factors::pivotOrder);
      assertTrue(factors.factor(a));
    }
  }

  @Test
  void theArithmeticIsTheChosenOne() {
    double small = 0x1p-30;
    for (Arithmetic arithmetic : Arithmetic.values()) {
      try (var kernels = new DenseKernels(arithmetic);
          var a = new OffHeapMatrix(1, 2);
          var b = new OffHeapMatrix(2, 1);
          var c = new OffHeapMatrix(1, 1)) {
        a.copyFrom(new double[] {1, 1 + small}, 1);
        b.copyFrom(new double[] {-1, 1 - small}, 2);
        kernels.gemm(c, a, b);
        assertEquals(arithmetic == Arithmetic.FUSED ? small * small : 0, c.get(0, 0), 0);
      }
    }
  }

  @Test
  void columnsAreAlignedAndNeverAPowerOfTwoApart() {
    try (var matrix = new OffHeapMatrix(512, 3);
        var copy = new OffHeapMatrix(512, 3)) {
      assertEquals(0, matrix.at(0, 1) % 64);
      assertNotEquals(0, matrix.leadingDimension() % 16);
      assertArrayEquals(new double[1536], values(matrix));
      matrix.set(511, 2, 7);
      copy.copyFrom(matrix);
      double[] spaced = new double[2 * 600 + 512];
      copy.copyTo(spaced, 600);
      assertEquals(7, spaced[spaced.length - 1]);
    }
  }

  @Test
  void misuseThrowsAndChangesNothing() {
    var closed = random(4, 4, 1);
    closed.close();
    try (var kernels = new DenseKernels();
        var factors = new BunchKaufman();
        var a = random(4, 4, 1);
        var c = random(4, 4, 1);
        var wide = random(4, 5, 1)) {
      double[] before = values(c);
      double[] d = new double[4];
      assertAllThrow(
          IllegalArgumentException.class,
          () -> kernels.gemm(c, c, a),
          () -> kernels.gemmTransposed(c, a, c),
          () -> kernels.gemm(c, a, wide),
          () -> kernels.trsm(c, c),
          () -> kernels.trsm(c, wide),
          () -> kernels.schurUpdate(wide, a, d, d),
          () -> kernels.schurUpdate(c, wide, d, d),
          () -> kernels.schurUpdate(c, a, d, new double[] {0, 0, 0, 1}),
          () -> kernels.schurUpdate(c, a, d, new double[] {1, 1, 0, 0}),
          () -> factors.factor(wide),
          () -> c.copyFrom(new double[15], 4),
          () -> c.copyFrom(new double[16], 3),
          () -> c.copyFrom(c),
          () -> new OffHeapMatrix(-1, 1));
      assertAllThrow(IndexOutOfBoundsException.class, () -> c.get(4, 0), () -> c.set(0, -1, 1));
      assertAllThrow(
          IllegalStateException.class,
          () -> kernels.gemm(closed, a, a),
          () -> kernels.gemm(c, closed, a),
          () -> kernels.gemm(c, a, closed),
          () -> factors.factor(closed),
          () -> c.copyFrom(closed),
          () -> closed.get(0, 0),
          () -> new OffHeapMatrix(1 << 30, 1 << 30));
      c.guard.enterShared();
      assertAllThrow(IllegalStateException.class, () -> kernels.trsm(c, a), c::close);
      c.guard.exitShared();
      assertArrayEquals(before, values(c));
      kernels.gemm(c, a, a);
      assertFalse(Arrays.equals(before, values(c)));
    }
  }

  private static void assertAllThrow(Class<? extends Throwable> type, Executable... calls) {
    for (int k = 0; k < calls.length; k++) {
      assertThrows(type, calls[k], "call " + k);
    }
  }

  /** The checked mode keeps vectors boxed, so this runs in a JVM without it. */
  @Test
  void warmCallsAllocateNothing() throws IOException, InterruptedException {
    Process child =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--add-modules=jdk.incubator.vector",
                "--enable-native-access=ALL-UNNAMED",
                "-cp",
                System.getProperty("java.class.path"),
                WarmCalls.class.getName())
            .redirectErrorStream(true)
            .start();
    String output = new String(child.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertEquals(0, child.waitFor(), output);
  }

  static final class WarmCalls {
    public static void main(String[] arguments) {
      var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
      var test = new PublicKernelsTest();
      try (var kernels = new DenseKernels();
          var factors = new BunchKaufman();
          var a = test.random(40, 40, 0.001);
          var c = test.random(40, 40, 1)) {
        kernels.warmUp();
        double[] d = new double[40];
        long least = Long.MAX_VALUE;
        for (int round = 0; round < 20_000 && least > 0; round++) {
          long before = threads.getCurrentThreadAllocatedBytes();
          kernels.gemm(c, a, a);
          kernels.schurUpdate(c, a, d, d);
          kernels.trsmTransposed(c, a);
          factors.factor(c);
          least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
        }
        assertEquals(0, least);
      }
    }
  }
}
