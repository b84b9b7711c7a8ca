package dev.stirrup.solve.batch;

import static dev.stirrup.solve.batch.Trace.ONE;
import static dev.stirrup.solve.batch.Trace.ZERO;

/**
 * Inverts pivots, and records the tests of {@link dev.stirrup.kernels.pivoting.PivotRule} as ratios
 * that are judged after the fact. A test may fail a pivot that the rule would just take, since that
 * system is then only factored again.
 */
final class PivotTrace {
  /** The inverse of a 2×2 pivot. */
  record Inverse(int first, int coupling, int second) {}

  private final Trace trace;
  private final Trace.Largest growth;
  private final Trace.Largest ratios;
  private final Trace.Largest reciprocals;
  private final int thresholdBelow;
  private final int half;
  private final int tiny;
  private int signature = ZERO;

  PivotTrace(Trace trace) {
    this.trace = trace;
    growth = trace.new Largest();
    ratios = trace.new Largest();
    reciprocals = trace.new Largest();
    thresholdBelow = trace.input(Slots.THRESHOLD_BELOW);
    half = trace.input(Slots.HALF);
    tiny = trace.input(Slots.TINY);
  }

  /** Returns the reciprocal of a 1×1 pivot. One that is infinite makes the signature NaN. */
  int invert(int pivot) {
    int reciprocal = trace.divide(ONE, pivot);
    reciprocals.include(reciprocal);
    signature = trace.subtractProduct(signature, pivot, trace.magnitude(reciprocal));
    return reciprocal;
  }

  /** Requires entries of L under a 1×1 pivot to be at most 1/u. */
  void bound(int[] entries, int from, int to) {
    growth.include(entries, from, to);
  }

  /** Requires that two values have one sign. */
  void requireSign(int pivot, int model) {
    ratios.include(trace.multiply(trace.subtract(sign(pivot), sign(model)), trace.add(ONE, ONE)));
  }

  /** Requires that no other candidate for a partner is larger. */
  void requirePartner(int partner, int[] others, int from, int to) {
    ratios.include(trace.divide(largest(others, from, to), partner));
  }

  private int sign(int value) {
    return trace.divide(value, trace.largest(value, tiny, ZERO));
  }

  private int largest(int[] values, int from, int to) {
    return trace.new Largest().include(values, from, to).value();
  }

  /**
   * Inverts the 2×2 pivot of two neighbouring columns, which have {@code below} rows under it. It
   * requires that the first fails alone and that the two pass together.
   */
  Inverse invertPair(int[] front, int x, int y, int below) {
    int a = front[x];
    int b = front[x + 1];
    int c = front[y];
    int scale = trace.divide(ONE, trace.largest(a, b, c));
    int scaledA = trace.multiply(a, scale);
    int scaledB = trace.multiply(b, scale);
    int diagonal = trace.multiply(scaledA, c);
    int square = trace.multiply(scaledB, b);
    int determinant = trace.subtract(diagonal, square);
    int reciprocal = trace.divide(ONE, determinant);
    var inverse =
        new Inverse(
            trace.multiply(trace.multiply(c, scale), reciprocal),
            trace.multiply(trace.negate(scaledB), reciprocal),
            trace.multiply(scaledA, reciprocal));
    reciprocals.include(reciprocal);
    int first = largest(front, x + 2, x + 2 + below);
    int second = largest(front, y + 1, y + 1 + below);
    int coupling = trace.magnitude(inverse.coupling());
    growth.include(trace.combine(trace.magnitude(inverse.first()), first, coupling, second));
    growth.include(trace.combine(coupling, first, trace.magnitude(inverse.second()), second));
    ratios.include(trace.divide(a, trace.multiply(trace.largest(b, first, ZERO), thresholdBelow)));
    int product = trace.largest(diagonal, square, ZERO);
    ratios.include(trace.multiply(trace.multiply(product, half), reciprocal));
    // A negative determinant means an eigenvalue of each sign, and a positive one two of a's.
    signature = trace.subtractProduct(signature, trace.add(ONE, sign(determinant)), sign(a));
    return inverse;
  }

  /** Leaves the verdicts in their slots. */
  void finish() {
    ratios.include(trace.multiply(growth.value(), trace.input(Slots.THRESHOLD_ABOVE)));
    trace.output(ratios.value(), Slots.WORST_RATIO);
    trace.output(reciprocals.value(), Slots.WORST_RECIPROCAL);
    trace.output(signature, Slots.SIGNATURE);
  }
}
