package dev.stirrup.ejml;

import java.util.Arrays;
import org.ejml.data.DMatrixSparseCSC;

/** A copy of a matrix, or of its upper triangle, in compressed columns of exactly its length. */
final class Entries {
  int[] start = new int[1];
  int[] row = new int[0];
  double[] value = new double[0];

  /** Whether the solver holds a matrix with this pattern. A new pattern clears it. */
  boolean assembled;

  private final boolean upperTriangle;

  Entries(boolean upperTriangle) {
    this.upperTriangle = upperTriangle;
  }

  /** Copies a square matrix, and tells whether all that was copied is finite. */
  boolean read(DMatrixSparseCSC a) {
    int size = a.numCols;
    int capacity = a.col_idx[size];
    boolean same = assembled && start.length == size + 1;
    assembled = false;
    start = resized(start, size + 1);
    int next = 0;
    boolean finite = true;
    for (int j = 0; j < size; j++) {
      for (int p = a.col_idx[j], end = a.col_idx[j + 1]; p < end; p++) {
        int i = a.nz_rows[p];
        if (upperTriangle && i > j) {
          continue;
        }
        if (next == row.length) {
          same = false;
          resizeEntries(capacity);
        }
        same &= row[next] == i;
        finite &= Double.isFinite(a.nz_values[p]);
        row[next] = i;
        value[next++] = a.nz_values[p];
      }
      same &= start[j + 1] == next;
      start[j + 1] = next;
    }
    resizeEntries(next);
    assembled = same;
    return finite;
  }

  private void resizeEntries(int length) {
    row = resized(row, length);
    value = value.length == length ? value : Arrays.copyOf(value, length);
  }

  private static int[] resized(int[] array, int length) {
    return array.length == length ? array : Arrays.copyOf(array, length);
  }
}
