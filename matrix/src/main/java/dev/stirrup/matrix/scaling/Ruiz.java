package dev.stirrup.matrix.scaling;

import static dev.stirrup.matrix.scaling.Exponents.ZERO;

import dev.stirrup.matrix.internal.Checkpoint;
import dev.stirrup.matrix.internal.Csc;
import dev.stirrup.matrix.internal.Passes;
import java.util.Arrays;

/**
 * Symmetric ∞-norm equilibration (Knight, Ruiz and Uçar 2014) in powers of two.
 *
 * <p>A pass divides each factor by the square root of its row's largest scaled entry. After the
 * first pass every entry is below 2 and factors only grow, each pass halving the exponent by which
 * a row falls short. All of it is done on exponents, which neither overflow nor underflow.
 */
final class Ruiz implements Passes.Pass {
  /** Halving closes the widest gap between two doubles in 12 passes. */
  static final int MAX_PASSES = 14;

  /** The passes end once every row's largest entry is over 2^-this. Less takes more of them. */
  private static final int SLACK = 2;

  /** Entries in one call. A new JVM compiles many short calls sooner than one long loop. */
  private static final int STRETCH = 128;

  private final int n;
  private final int[] start;
  private final int[] row;
  private final int[] column;
  private final int[] factor;
  private final int[] largest;
  private long passes;
  private Passes shared = Passes.ALONE;

  /** What each piece of a pass has found. The first's array is {@link #largest}. */
  private int[][] found;

  private double[] measured = {};

  // Within a step: the lowest shift of a factor, and the lowest exponent that a row is left with.
  private int leastShift;
  private int worst;

  Ruiz(Csc lower) {
    n = lower.columns();
    start = lower.start();
    row = lower.row();
    factor = new int[n];
    largest = new int[n];
    column = lower.entryColumns();
    found = new int[][] {largest};
  }

  /** Sets how later passes are shared, which allocates if they have more pieces than before. */
  void share(Passes how) {
    shared = how;
    while (found.length < how.pieces()) {
      found = Arrays.copyOf(found, found.length + 1);
      found[found.length - 1] = new int[n];
    }
  }

  /** Equilibrates from S = I. */
  void equilibrate(double[] values, double[] scale) {
    Arrays.fill(factor, 0);
    findLargest(values);
    polish(values, scale);
  }

  /**
   * Equilibrates from the scaling that makes the diagonal 1 where it is not 0. With a full
   * diagonal, the result does not depend on how the rows were scaled before.
   */
  void balance(double[] values, double[] scale) {
    for (int j = 0; j < n; j++) {
      int exponent = diagonalExponent(values, j);
      factor[j] = exponent == ZERO ? 0 : Math.clamp(-(exponent >> 1), Exponents.MIN, Exponents.MAX);
    }
    findLargest(values);
    polish(values, scale);
  }

  /** Equilibrates from the scaling last {@link #measure measured}. */
  void polish(double[] values, double[] scale) {
    polish(values, SLACK);
    write(scale);
  }

  /**
   * Keeps or repairs the scaling of earlier values. What moves most in an optimizer is the
   * diagonal, so a diagonal entry that has grown is put right first, which takes no pass.
   *
   * @return false, with nothing written, if the values are too far from that scaling
   */
  boolean follow(double[] values, double[] earlier, double[] scale) {
    for (int j = 0; j < n; j++) {
      int fitting = Math.max(Exponents.MIN, -(diagonalExponent(values, j) >> 1));
      int kept = Math.getExponent(earlier[j]);
      factor[j] = kept > fitting + 1 ? fitting : kept;
    }
    findLargest(values);
    int distance = distance();
    if (distance > Scaler.NEAR) {
      return false;
    } else if (distance > Scaler.FIT) {
      polish(values, Scaler.FIT);
    }
    write(scale);
    return true;
  }

  private int diagonalExponent(double[] values, int j) {
    return start[j] < start[j + 1] && row[start[j]] == j ? Exponents.of(values[start[j]]) : ZERO;
  }

  private void polish(double[] values, int slack) {
    for (int pass = 1; step() < -slack && pass < MAX_PASSES; pass++) {
      findLargest(values);
    }
  }

  private void write(double[] scale) {
    for (int j = 0; j < n; j++) {
      scale[j] = Exponents.power(factor[j]);
    }
  }

  /**
   * Finds the largest entry in each row of S·A·S.
   *
   * @return the least d with all those that are not zero in [2^-d, 2^d)
   */
  int measure(double[] values, double[] scale) {
    for (int j = 0; j < n; j++) {
      factor[j] = Math.getExponent(scale[j]);
    }
    findLargest(values);
    return distance();
  }

  private int distance() {
    int distance = 0;
    for (int j = 0; j < n; j++) {
      distance = widen(distance, j);
    }
    return distance;
  }

  private int widen(int distance, int j) {
    return isZero(j) ? distance : Math.max(distance, Math.max(largest[j] + 1, -largest[j]));
  }

  /** Returns the exponent of a row's largest entry as last measured. */
  int largest(int i) {
    return largest[i];
  }

  /** Tells whether a row held nothing but zeros when last measured. */
  boolean isZero(int i) {
    return largest[i] < ZERO / 2;
  }

  /** Returns how many passes over the entries were made so far. */
  long passes() {
    return passes;
  }

  private void findLargest(double[] values) {
    measured = values;
    shared.run(column.length, this);
    for (int piece = 1; piece < shared.pieces(); piece++) {
      int[] part = found[piece];
      for (int i = 0; i < n; i++) {
        largest[i] = Math.max(largest[i], part[i]);
      }
    }
    passes++;
  }

  @Override
  public void run(int piece, int from, int to) {
    Arrays.fill(found[piece], ZERO);
    for (int first = from; first < to; first += Math.min(STRETCH, to - first)) {
      Checkpoint.poll(first / STRETCH);
      findLargest(measured, first, first + Math.min(STRETCH, to - first), found[piece]);
    }
  }

  /** One loop over the entries, since the end of a short column is a mispredicted branch. */
  private void findLargest(double[] values, int from, int to, int[] result) {
    for (int p = from; p < to; p++) {
      int i = row[p];
      int j = column[p];
      int exponent = Exponents.of(values[p]) + factor[i] + factor[j];
      result[i] = Math.max(result[i], exponent);
      result[j] = Math.max(result[j], exponent);
    }
  }

  /** Updates the factors, and returns a lower bound on the exponent of any row's largest entry. */
  private int step() {
    leastShift = 0;
    worst = 0;
    for (int j = 0; j < n; j++) {
      step(j);
    }
    // A row's largest entry moved by its own shift and by that of one neighbour.
    return worst + leastShift;
  }

  private void step(int j) {
    if (!isZero(j)) {
      int shift = -((largest[j] + 1) >> 1);
      factor[j] = Math.max(Exponents.MIN, Math.min(Exponents.MAX, factor[j] + shift));
      leastShift = Math.min(leastShift, shift);
      if (factor[j] < Exponents.MAX) {
        worst = Math.min(worst, largest[j] + shift);
      }
    }
  }
}
