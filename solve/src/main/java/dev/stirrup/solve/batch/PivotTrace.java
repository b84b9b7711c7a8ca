package dev.stirrup.solve.batch;

import static dev.stirrup.solve.batch.Trace.ONE;
import static dev.stirrup.solve.batch.Trace.ZERO;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Inverts pivots, and records the tests of {@link dev.stirrup.kernels.pivoting.PivotRule} as ratios
 * that are judged after the fact. A test may fail a pivot that the rule would just take, since that
 * system is then only factored again.
 */
final class PivotTrace {
  /** The inverse of a 2×2 pivot. */
  record Inverse(int first, int coupling, int second) {}

  /** Partial sums of the signature, which do not wait for each other. */
  private static final int SUMS = 4;

  private final Trace trace;
  private final IntStream.Builder growth = IntStream.builder();
  private final IntStream.Builder ratios = IntStream.builder();
  private final IntStream.Builder reciprocals = IntStream.builder();

  /** Each 1×1 pivot with its reciprocal. */
  private final List<int[]> alone = new ArrayList<>();

  private final int thresholdBelow;
  private final int half;
  private final int tiny;
  private int signature = ZERO;

  PivotTrace(Trace trace) {
    this.trace = trace;
    thresholdBelow = trace.input(Slots.THRESHOLD_BELOW);
    half = trace.input(Slots.HALF);
    tiny = trace.input(Slots.TINY);
  }

  /** Returns the reciprocal of a 1×1 pivot. One that is infinite makes the signature NaN. */
  int invert(int pivot) {
    int reciprocal = trace.divide(ONE, pivot);
    reciprocals.add(reciprocal);
    alone.add(new int[] {pivot, reciprocal});
    return reciprocal;
  }

  /** Requires entries of L under a 1×1 pivot to be at most 1/u. */
  void bound(int[] entries, int from, int to) {
    Arrays.stream(entries, from, to).forEach(growth);
  }

  /** Requires that two values have one sign. */
  void requireSign(int pivot, int model) {
    ratios.add(trace.multiply(trace.subtract(sign(pivot), sign(model)), trace.add(ONE, ONE)));
  }

  /** Requires that no other candidate for a partner is larger. */
  void requirePartner(int partner, int[] others, int from, int to) {
    ratios.add(trace.divide(trace.largest(others, from, to), partner));
  }

  private int sign(int value) {
    return trace.divide(value, trace.largest(value, tiny, ZERO));
  }

  private int largest(IntStream.Builder values) {
    int[] all = values.build().toArray();
    return trace.largest(all, 0, all.length);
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
    reciprocals.add(reciprocal);
    int first = trace.largest(front, x + 2, x + 2 + below);
    int second = trace.largest(front, y + 1, y + 1 + below);
    int coupling = trace.magnitude(inverse.coupling());
    growth.add(trace.combine(trace.magnitude(inverse.first()), first, coupling, second));
    growth.add(trace.combine(coupling, first, trace.magnitude(inverse.second()), second));
    ratios.add(trace.divide(a, trace.multiply(trace.largest(b, first, ZERO), thresholdBelow)));
    int product = trace.largest(diagonal, square, ZERO);
    ratios.add(trace.multiply(trace.multiply(product, half), reciprocal));
    // A negative determinant means an eigenvalue of each sign, and a positive one two of a's.
    signature = trace.subtractProduct(signature, trace.add(ONE, sign(determinant)), sign(a));
    return inverse;
  }

  /** Leaves the verdicts in their slots. Coming last, most tests make a few long stretches. */
  void finish() {
    int[] sums = new int[SUMS];
    for (int k = 0; k < alone.size(); k++) {
      int[] pivot = alone.get(k);
      sums[k % SUMS] = trace.subtractProduct(sums[k % SUMS], pivot[0], trace.magnitude(pivot[1]));
    }
    for (int sum : sums) {
      signature = trace.add(signature, sum);
    }
    ratios.add(trace.multiply(largest(growth), trace.input(Slots.THRESHOLD_ABOVE)));
    trace.output(largest(ratios), Slots.WORST_RATIO);
    trace.output(largest(reciprocals), Slots.WORST_RECIPROCAL);
    trace.output(signature, Slots.SIGNATURE);
  }
}
