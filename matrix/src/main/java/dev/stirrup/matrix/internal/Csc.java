package dev.stirrup.matrix.internal;

import java.util.Arrays;

/**
 * A validated pattern in compressed sparse columns, counted from 0. Values travel beside it in a
 * {@code double[]} of the same order. Nobody writes to the arrays after construction.
 *
 * <p>Rows ascend within a column and none repeats. A symmetric pattern holds its lower triangle, so
 * a stored diagonal entry is the first of its column.
 *
 * @param rows the number of rows
 * @param columns the number of columns
 * @param start column j holds entries {@code start[j]} to {@code start[j + 1] - 1}
 * @param row the row of each entry
 */
public record Csc(int rows, int columns, int[] start, int[] row) {
  /** Returns the number of stored entries. */
  public int entries() {
    return start[columns];
  }

  /** Returns where entry (i, j) is stored, or a negative number if it is not. */
  public int find(int i, int j) {
    return Arrays.binarySearch(row, start[j], start[j + 1], i);
  }

  /** Returns a new array with the column of each entry. */
  public int[] entryColumns() {
    int[] column = new int[entries()];
    for (int j = 0; j < columns; j++) {
      Arrays.fill(column, start[j], start[j + 1], j);
    }
    return column;
  }

  /** Returns the entries in each row of a symmetric pattern, counting a diagonal entry twice. */
  public int[] symmetricLengths() {
    int[] lengths = new int[columns];
    for (int j = 0; j < columns; j++) {
      countColumn(j, lengths);
    }
    return lengths;
  }

  private void countColumn(int j, int[] lengths) {
    Checkpoint.poll(j);
    lengths[j] += start[j + 1] - start[j];
    for (int p = start[j]; p < start[j + 1]; p++) {
      lengths[row[p]]++;
    }
  }

  /** Compares two patterns entry by entry. */
  @SuppressWarnings("ReferenceEquality") // A shortcut for a shared pattern.
  public boolean sameAs(Csc other) {
    return this == other
        || (rows == other.rows
            && Arrays.equals(start, other.start)
            && Arrays.equals(row, 0, entries(), other.row, 0, entries()));
  }
}
