package dev.stirrup.matrix.scaling;

import dev.stirrup.matrix.internal.Checkpoint;
import dev.stirrup.matrix.internal.Csc;
import dev.stirrup.matrix.internal.Passes;

/**
 * Bounds on each entry within which a scaling is sure to fit, so that the usual call is one
 * contiguous pass. It is only a shortcut: values outside it get the full test, and whatever the
 * envelope holds, the verdict is the same.
 */
final class Envelope implements Passes.Pass {
  /** Entries that are tested between two looks at the verdict. */
  private static final int STRETCH = 1024;

  private final Csc lower;

  /** The bits of the least and of the greatest magnitude that each entry may have. */
  private final long[] atLeast;

  private final long[] atMost;
  private double[] tested = {};

  /** Pieces only ever set it, and the end of the pass publishes it. */
  private boolean outside;

  /** False at first, and after a call that was stopped half way. */
  private boolean whole;

  Envelope(Csc lower) {
    this.lower = lower;
    atLeast = new long[lower.entries()];
    atMost = new long[lower.entries()];
  }

  boolean contains(double[] values, Passes passes) {
    tested = values;
    outside = !whole;
    if (whole) {
      passes.run(atLeast.length, this);
    }
    return !outside;
  }

  @Override
  public void run(int piece, int from, int to) {
    for (int first = from; first < to && !outside; first += Math.min(STRETCH, to - first)) {
      if (leaves(tested, first, first + Math.min(STRETCH, to - first))) {
        outside = true;
      }
    }
  }

  /** Magnitudes order as their bits do, and this form of the test vectorizes. */
  private boolean leaves(double[] values, int from, int to) {
    long[] least = atLeast;
    long[] most = atMost;
    long signs = 0;
    for (int p = from; p < to; p++) {
      long size = Double.doubleToRawLongBits(values[p]) & Long.MAX_VALUE;
      signs |= (size - least[p]) | (most[p] - size);
    }
    return signs < 0;
  }

  /**
   * Surrounds values that have just passed both tests: no entry may grow too large, and none that a
   * test relied on too small.
   *
   * @param fit the distance that {@code ruiz} measured was at most this
   */
  void surround(double[] values, double[] scale, int fit, Ruiz ruiz, Crowding crowding) {
    whole = false;
    for (int j = 0; j < lower.columns(); j++) {
      surround(j, values, scale, fit, ruiz, crowding);
    }
    whole = true;
  }

  private void surround(
      int j, double[] values, double[] scale, int fit, Ruiz ruiz, Crowding crowding) {
    Checkpoint.poll(j);
    int[] row = lower.row();
    for (int p = lower.start()[j], end = lower.start()[j + 1]; p < end; p++) {
      int i = row[p];
      int shift = Math.getExponent(scale[i]) + Math.getExponent(scale[j]);
      int exponent = Exponents.of(values[p]) + shift;
      atMost[p] = bits(fit - shift) - 1;
      atLeast[p] = 0;
      if (ruiz.isZero(i) || ruiz.isZero(j)) {
        atMost[p] = 0;
      } else if (exponent == ruiz.largest(i) || exponent == ruiz.largest(j)) {
        atLeast[p] = bits(-fit - shift);
      } else if (crowding.reliedOn(i, j, exponent)) {
        atLeast[p] = bits(Crowding.USABLE - shift);
      }
    }
  }

  private static long bits(int exponent) {
    return Double.doubleToRawLongBits(Math.scalb(1.0, exponent));
  }
}
