package dev.stirrup.solve.change;

import dev.stirrup.matrix.internal.Checks;
import java.util.Arrays;

/** Sparse columns, one after another in arrays that grow and never shrink. */
final class ColumnPool {
  /** The most entries that are reserved at the start: all that a small system can ever need. */
  private static final int FIRST_ENTRIES = 1 << 16;

  /** Column c has the entries {@code start[c]} to {@code start[c + 1] - 1}. */
  final int[] start;

  int[] index;
  double[] value;
  int count;
  private int end;

  ColumnPool(int columns, int length) {
    start = new int[columns + 1];
    index = new int[(int) Math.min((long) columns * length, FIRST_ENTRIES)];
    value = new double[index.length];
  }

  /** Starts a column of at most the given entries. It counts once it is {@link #close closed}. */
  void open(int entries) {
    end = start[count];
    long needed = (long) end + entries;
    if (needed > Checks.MAX_LENGTH) {
      throw new IllegalStateException("the changes have more entries than an array can hold");
    } else if (needed > value.length) {
      int length = (int) Math.min(2 * needed, Checks.MAX_LENGTH);
      index = Arrays.copyOf(index, length);
      value = Arrays.copyOf(value, length);
    }
  }

  /** Appends an entry to the open column, unless it is zero. */
  void put(int row, double entry) {
    if (entry != 0) {
      index[end] = row;
      value[end++] = entry;
    }
  }

  void close() {
    start[++count] = end;
  }

  int entries() {
    return start[count];
  }

  double dot(int column, double[] x) {
    double sum = 0;
    for (int p = start[column]; p < start[column + 1]; p++) {
      sum += value[p] * x[index[p]];
    }
    return sum;
  }

  /** X -= factor·column. */
  void subtract(int column, double factor, double[] x) {
    for (int p = start[column]; p < start[column + 1]; p++) {
      x[index[p]] -= factor * value[p];
    }
  }

  /** Keeps only the listed columns, which ascend. */
  void keep(int[] columns, int kept) {
    for (int k = 0; k < kept; k++) {
      if (columns[k] != k) {
        int from = start[columns[k]];
        int length = start[columns[k] + 1] - from;
        System.arraycopy(index, from, index, start[k], length);
        System.arraycopy(value, from, value, start[k], length);
        start[k + 1] = start[k] + length;
      }
    }
    count = kept;
  }
}
