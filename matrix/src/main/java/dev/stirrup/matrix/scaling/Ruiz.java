package dev.stirrup.matrix.scaling;

import dev.stirrup.matrix.internal.Csc;
import java.util.Arrays;

/**
 * Symmetric ∞-norm equilibration (Knight, Ruiz and Uçar 2014) in powers of two.
 *
 * <p>A pass divides each factor by the square root of its row's largest scaled entry. After the
 * first pass every entry is below 2 and factors only grow, each pass halving the exponent by which
 * a row falls short.
 */
final class Ruiz {
  /** Halving closes the widest gap between two doubles in 12 passes. */
  private static final int MAX_PASSES = 14;

  private final int n;
  private final int[] start;
  private final int[] row;

  /** The bits of each row's largest scaled magnitude, which order as the magnitudes do. */
  private final long[] largest;

  private long passes;

  Ruiz(Csc lower) {
    n = lower.columns();
    start = lower.start();
    row = lower.row();
    largest = new long[n];
  }

  /** Equilibrates from S = I. */
  void equilibrate(double[] values, double[] scale, int slack) {
    Arrays.fill(scale, 0, n, 1);
    measure(values, scale);
    polish(values, scale, slack);
  }

  /**
   * Improves the scaling last {@link #measure measured}, until no row's largest entry is under
   * 2^-slack.
   */
  void polish(double[] values, double[] scale, int slack) {
    for (int pass = 1; !update(scale, slack) && pass < MAX_PASSES; pass++) {
      measure(values, scale);
    }
  }

  /**
   * Finds the largest entry in each row of S·A·S.
   *
   * @return the least d with all those that are not zero in [2^-d, 2^d)
   */
  int measure(double[] values, double[] scale) {
    int[] start = this.start;
    int[] row = this.row;
    long[] largest = this.largest;
    Arrays.fill(largest, 0);
    int distance = 0;
    int p = 0;
    for (int j = 0; j < n; j++) {
      double factor = scale[j];
      long columnLargest = largest[j];
      for (int end = start[j + 1]; p < end; p++) {
        int i = row[p];
        long bits = Double.doubleToRawLongBits(Math.abs(values[p]) * (factor * scale[i]));
        columnLargest = Math.max(columnLargest, bits);
        largest[i] = Math.max(largest[i], bits);
      }
      largest[j] = columnLargest;
      if (columnLargest != 0) {
        int exponent = exponent(columnLargest);
        distance = Math.max(distance, Math.max(exponent + 1, -exponent));
      }
    }
    passes++;
    return distance;
  }

  /** Returns how many passes over the entries were made so far. */
  long passes() {
    return passes;
  }

  /** Applies one step, and tells whether the result is known to be good enough. */
  private boolean update(double[] scale, int slack) {
    int leastShift = 0;
    int worst = 0;
    for (int j = 0; j < n; j++) {
      if (largest[j] != 0) {
        int exponent = exponent(largest[j]);
        int old = Math.getExponent(scale[j]);
        int shift = -((exponent + 1) >> 1);
        scale[j] = Exponents.factor(old + shift);
        leastShift = Math.min(leastShift, shift);
        if (old + shift < Exponents.MAX) {
          worst = Math.min(worst, exponent + shift);
        }
      }
    }
    // A row's largest entry moved by its own shift and by that of one neighbour.
    return worst + leastShift >= -slack;
  }

  private static int exponent(long bits) {
    return Math.getExponent(Double.longBitsToDouble(bits));
  }
}
