package dev.stirrup.matrix.scaling;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class UnsymmetricScalerTest {
  /** Shared by all tries, so that each meets the leftovers of another size. */
  private final UnsymmetricScaler scaler = new UnsymmetricScaler();

  @Property(tries = 1000, seed = "3")
  void bothScalingsBringEveryLineNearOne(@ForAll long seed, @ForAll boolean matching) {
    var random = new Random(seed);
    int m = 1 + random.nextInt(7);
    double[][] a = new double[m][m];
    int[] start = new int[m + 1];
    int[] row = new int[m * m];
    double[] values = new double[m * m];
    int p = 0;
    for (int j = 0; j < m; j++) {
      for (int i = m - 1; i >= 0; i--) {
        if (random.nextBoolean()) {
          a[i][j] = Sample.value(random, 6);
          row[p] = i;
          values[p++] = a[i][j];
        }
      }
      start[j + 1] = p;
    }
    double[] rowScale = new double[m];
    double[] columnScale = new double[m];
    boolean matched = false;
    if (matching) {
      matched = scaler.match(m, start, row, values, rowScale, columnScale);
      assertEquals(Sample.bestMatchings(a)[m] > Double.NEGATIVE_INFINITY, matched);
    } else {
      scaler.equilibrate(m, start, row, values, rowScale, columnScale);
    }

    double[] largest = new double[2 * m];
    double[][] large = new double[m][m];
    for (int i = 0; i < m; i++) {
      for (int j = 0; j < m; j++) {
        double size = Math.abs(rowScale[i] * a[i][j] * columnScale[j]);
        largest[i] = Math.max(largest[i], size);
        largest[m + j] = Math.max(largest[m + j], size);
        large[i][j] = size > 0.45 ? 1 : 0;
      }
    }
    for (double size : largest) {
      assertTrue(size == 0 || (size >= 0.25 && size < 2.1), "largest entry " + size);
    }
    if (matched) {
      assertEquals(0, Sample.bestMatchings(large)[m], "entries near 1 hold a perfect matching");
    }
  }
}
