package dev.stirrup.solve.batch;

import static dev.stirrup.solve.batch.Trace.ZERO;

import dev.stirrup.solve.batch.PivotTrace.Inverse;
import java.util.Arrays;

/**
 * Records the elimination of one front, which is a packed triangle of values. Afterwards its first
 * columns are as {@link Slots} describes them, and the rest is the contribution.
 */
final class FrontTrace {
  private final Trace trace;
  private final PivotTrace tests;
  private final int[] a;
  private final int rows;
  private final boolean[] pairs;

  /** The diagonal and subdiagonal of D. */
  final int[] diagonal;

  private final int[] subdiagonal;

  /** Takes the front, and for each of its pivots whether a 2×2 block starts there. */
  FrontTrace(Trace trace, PivotTrace tests, int[] front, int rows, boolean[] pairs) {
    this.trace = trace;
    this.tests = tests;
    this.rows = rows;
    this.pairs = pairs;
    a = front;
    diagonal = new int[pairs.length];
    subdiagonal = new int[pairs.length];
  }

  private int at(int row, int column) {
    return Slots.at(rows, row, column);
  }

  /** The right-looking loops of a tiny front. */
  void eliminateTiny() {
    for (int k = 0; k < pairs.length; k += pairs[k] ? 2 : 1) {
      if (pairs[k]) {
        updatePair(k);
      } else {
        update(k);
      }
    }
  }

  private void update(int k) {
    diagonal[k] = a[at(k, k)];
    int reciprocal = tests.invert(diagonal[k]);
    for (int j = k + 1; j < rows; j++) {
      int weight = trace.multiply(a[at(j, k)], reciprocal);
      for (int i = j; i < rows; i++) {
        a[at(i, j)] = trace.subtractProduct(a[at(i, j)], a[at(i, k)], weight);
      }
      a[at(j, k)] = weight;
    }
    tests.bound(a, at(k + 1, k), at(rows, k));
  }

  private void updatePair(int k) {
    Inverse inverse = takePair(k);
    for (int j = k + 2; j < rows; j++) {
      int x = a[at(j, k)];
      int y = a[at(j, k + 1)];
      int first = trace.combine(x, inverse.first(), y, inverse.coupling());
      int second = trace.combine(x, inverse.coupling(), y, inverse.second());
      for (int i = j; i < rows; i++) {
        int sum = trace.combine(a[at(i, k)], first, a[at(i, k + 1)], second);
        a[at(i, j)] = trace.subtract(a[at(i, j)], sum);
      }
      a[at(j, k)] = first;
      a[at(j, k + 1)] = second;
    }
  }

  private Inverse takePair(int k) {
    diagonal[k] = a[at(k, k)];
    subdiagonal[k] = a[at(k + 1, k)];
    diagonal[k + 1] = a[at(k + 1, k + 1)];
    Inverse inverse = tests.invertPair(a, at(k, k), at(k + 1, k + 1), rows - k - 2);
    a[at(k, k)] = inverse.first();
    a[at(k + 1, k)] = inverse.coupling();
    a[at(k + 1, k + 1)] = inverse.second();
    return inverse;
  }

  /** Left-looking pivoting in blocks of the given width, and then one Schur update. */
  void eliminateBlocked(int block) {
    int pivots = pairs.length;
    int pending = 0;
    int k = 0;
    while (k < pivots) {
      load(k, pending, k);
      if (pairs[k]) {
        load(k + 1, pending, k);
        scalePair(k);
      } else {
        scale(k);
      }
      k += pairs[k] ? 2 : 1;
      if (k - pending >= block) {
        schurUpdate(pending, k, pivots);
        pending = k;
      }
    }
    schurUpdate(0, pivots, rows);
  }

  /** Returns entry (row, k) of L·D, for a row below the pivot. */
  private int weight(int row, int k) {
    if (pairs[k]) {
      return trace.combine(a[at(row, k)], diagonal[k], a[at(row, k + 1)], subdiagonal[k]);
    } else if (k > 0 && pairs[k - 1]) {
      return trace.combine(a[at(row, k)], diagonal[k], a[at(row, k - 1)], subdiagonal[k - 1]);
    }
    return trace.multiply(a[at(row, k)], diagonal[k]);
  }

  private void load(int column, int pending, int done) {
    for (int k = pending; k < done; k++) {
      int weight = trace.negate(weight(column, k));
      for (int i = column; i < rows; i++) {
        a[at(i, column)] = trace.multiplyAdd(a[at(i, k)], weight, a[at(i, column)]);
      }
    }
  }

  private void scale(int k) {
    diagonal[k] = a[at(k, k)];
    int reciprocal = tests.invert(diagonal[k]);
    for (int p = at(k + 1, k); p < at(rows, k); p++) {
      a[p] = trace.multiply(a[p], reciprocal);
    }
    tests.bound(a, at(k + 1, k), at(rows, k));
  }

  private void scalePair(int k) {
    tests.requirePartner(a[at(k + 1, k)], a, at(k + 2, k), at(pairs.length, k));
    Inverse inverse = takePair(k);
    for (int i = k + 2; i < rows; i++) {
      int x = a[at(i, k)];
      int y = a[at(i, k + 1)];
      a[at(i, k)] = trace.multiplyAdd(y, inverse.coupling(), trace.multiply(x, inverse.first()));
      a[at(i, k + 1)] =
          trace.multiplyAdd(x, inverse.coupling(), trace.multiply(y, inverse.second()));
    }
  }

  /**
   * Subtracts pivots {@code first} to {@code end - 1} from the columns after them, up to a limit.
   */
  private void schurUpdate(int first, int end, int limit) {
    int[] sums = new int[rows];
    for (int j = end; j < limit; j++) {
      Arrays.fill(sums, ZERO);
      for (int k = first; k < end; k++) {
        int weight = weight(j, k);
        for (int i = j; i < rows; i++) {
          sums[i] = trace.multiplyAdd(a[at(i, k)], weight, sums[i]);
        }
      }
      for (int i = j; i < rows; i++) {
        a[at(i, j)] = trace.subtract(a[at(i, j)], sums[i]);
      }
    }
  }
}
