package dev.stirrup.lu.basis;

import dev.stirrup.matrix.internal.Csc;
import java.util.ConcurrentModificationException;
import org.jspecify.annotations.Nullable;

/**
 * The caller's current basis, unscaled and without zeros, for refactoring and for residuals. An
 * entering column is appended; the one it replaces stays until the next {@link #compact}.
 */
public final class StoredBasis {
  private SparseColumns columns = new SparseColumns();
  private SparseColumns spare = new SparseColumns();
  private int[] columnOfSlot = new int[0];
  private int dimension;

  /** For each row, the number of the last admitted column that had it. */
  private long[] lastAdmission = new long[0];

  private long admissions;

  /** Returns the number of rows and of slots. */
  public int dimension() {
    return dimension;
  }

  /** Returns the stored columns, among them those that have left the basis. */
  public SparseColumns columns() {
    return columns;
  }

  /** Returns which of the stored columns is in a slot. */
  public int column(int slot) {
    return columnOfSlot[slot];
  }

  /** Becomes the chosen columns of a matrix, one for each of its rows, or else all of them. */
  public void load(Csc pattern, double[] values, int @Nullable [] chosen) {
    int size = pattern.rows();
    int[] start = pattern.start();
    long entries = 0;
    for (int slot = 0; slot < size; slot++) {
      int column = chosen == null ? slot : chosen[slot];
      entries += start[column + 1] - start[column];
    }
    begin(size, entries);
    for (int slot = 0; slot < size; slot++) {
      int column = chosen == null ? slot : chosen[slot];
      spare.add(pattern.row(), values, start[column], start[column + 1]);
    }
    adoptSpare();
  }

  /** Becomes a square matrix stored by columns. */
  public void load(int size, double[] dense) {
    begin(size, (long) size * size);
    int next = 0;
    for (int slot = 0; slot < size; slot++) {
      for (int row = 0; row < size; row++) {
        if (dense[slot * size + row] != 0) {
          spare.row[next] = row;
          spare.value[next++] = dense[slot * size + row];
        }
      }
      spare.start[++spare.size] = next;
    }
    adoptSpare();
  }

  /** Puts a column into a slot. */
  public void replace(int slot, PackedVector column) {
    admit(column);
    place(slot);
  }

  /** Copies a column in behind the others, where it has no effect until {@link #place}. */
  public void admit(PackedVector column) {
    int count = column.count;
    int first = columns.entries();
    columns.reserve(columns.size + 1L, (long) first + count);
    spare.reserve(columns.size + 1L, (long) first + count);
    columns.add(column.index, column.value, 0, count);
    int end = columns.start[columns.size--];
    // Only a race on the caller's vector can repeat a row, but raw writes rely on there being none.
    admissions++;
    for (int p = first; p < end; p++) {
      if (lastAdmission[columns.row[p]] == admissions) {
        throw new ConcurrentModificationException("the column changed during the call");
      }
      lastAdmission[columns.row[p]] = admissions;
    }
  }

  /** Puts the column just admitted into a slot. Cannot fail. */
  public void place(int slot) {
    columnOfSlot[slot] = columns.size++;
  }

  /** Returns the basis with its columns in slot order, valid until the next change. */
  public SparseColumns compact() {
    if (columns.size != dimension) {
      begin(dimension, columns.entries());
      for (int slot = 0; slot < dimension; slot++) {
        int column = columnOfSlot[slot];
        spare.add(columns.row, columns.value, columns.start[column], columns.start[column + 1]);
      }
      adoptSpare();
    }
    return columns;
  }

  /** Subtracts B·x or Bᵀ·x from a residual, and adds the magnitudes in each row of that matrix. */
  public void subtractProduct(
      boolean transposed, double[] x, double[] residual, double[] rowSum, double[] sizes) {
    for (int slot = 0; slot < dimension; slot++) {
      int column = columnOfSlot[slot];
      for (int p = columns.start[column]; p < columns.start[column + 1]; p++) {
        int i = transposed ? slot : columns.row[p];
        int j = transposed ? columns.row[p] : slot;
        residual[i] -= columns.value[p] * x[j];
        sizes[i] += Math.abs(columns.value[p] * x[j]);
        rowSum[i] += Math.abs(columns.value[p]);
      }
    }
  }

  private void begin(int size, long entries) {
    columnOfSlot = Capacity.atLeast(columnOfSlot, size);
    lastAdmission = Capacity.atLeast(lastAdmission, size);
    // The two take turns, so both get the room.
    columns.reserve(size, entries);
    spare.reserve(size, entries);
    spare.size = 0;
  }

  private void adoptSpare() {
    SparseColumns old = columns;
    columns = spare;
    spare = old;
    dimension = columns.size;
    for (int slot = 0; slot < dimension; slot++) {
      columnOfSlot[slot] = slot;
    }
  }
}
