package dev.stirrup.lu.dense;

import dev.stirrup.lu.basis.Capacity;
import dev.stirrup.memory.Blocks;
import dev.stirrup.memory.Buffer;
import dev.stirrup.memory.Raw;

/**
 * A block stored by columns, no wider than it is tall, and its right-looking blocked LU with
 * threshold partial pivoting.
 *
 * <p>Within a panel, a column is brought up to date only when its turn comes. One that proves
 * dependent can therefore be overwritten by the last column, which is equally far behind. L and U
 * end in the first {@link #rank} columns.
 */
public final class BlockedLu {
  /** Columns in a panel: speed of the trailing update against work outside it. */
  private static final int PANEL = 32;

  /** Names for the rows, set by the caller, which move with them. */
  public int[] rowLabel = new int[0];

  /** Names for the columns, likewise. Those of dependent columns are lost. */
  public int[] columnLabel = new int[0];

  /** The magnitude up to which a pivot in each column counts as zero, set by the caller. */
  public double[] negligible = new double[0];

  private final Buffer buffer;
  private final double threshold;

  /** The row exchanged with row k at step k. */
  private int[] exchanged = new int[0];

  private long address;
  private long stride;
  private int rows;
  private int columns;

  /** Makes an empty block. */
  public BlockedLu(Blocks memory, double threshold) {
    this.threshold = threshold;
    buffer = new Buffer(memory);
  }

  /** Becomes a block of zeros. */
  public void reset(int rowCount, int columnCount) {
    rows = rowCount;
    columns = columnCount;
    // An odd number of cache lines keeps a row from falling into few cache sets.
    stride = 8 * ((rows + 7L) / 8 | 1);
    address = buffer.reserve(Vectors.bytes(stride, columns));
    Raw.fill(address, stride * columns, 0);
    rowLabel = Capacity.atLeast(rowLabel, rows);
    columnLabel = Capacity.atLeast(columnLabel, columns);
    negligible = Capacity.atLeast(negligible, columns);
    exchanged = Capacity.atLeast(exchanged, columns);
  }

  /** Returns the address of an entry. */
  public long at(int row, int column) {
    return address + 8 * (row + stride * column);
  }

  /** Returns the distance from an entry to its right neighbour. */
  public long columnBytes() {
    return 8 * stride;
  }

  /** Returns the number of pivots, after {@link #factor}. */
  public int rank() {
    return columns;
  }

  /** Gives back the memory. */
  public void release() {
    buffer.release();
  }

  /** Factors in place, and returns false if an entry overflowed. */
  public boolean factor() {
    for (int first = 0; first < columns; first += PANEL) {
      int next = first;
      while (next < Math.min(first + PANEL, columns)) {
        catchUp(first, next);
        if (!Double.isFinite(Vectors.largest(rows, at(0, next)))) {
          return false;
        }
        if (pivot(first, next)) {
          next++;
        } else {
          discard(next);
        }
      }
      for (int column = 0; column < first; column++) {
        exchangeRows(first, next, column);
      }
      updateTrailing(first, next);
    }
    return true;
  }

  /** Applies the panel's earlier steps to a column. */
  private void catchUp(int first, int column) {
    exchangeRows(first, column, column);
    for (int k = first; k < column; k++) {
      double entry = Raw.getDouble(at(k, column));
      Vectors.subtractMultiple(rows - k - 1, entry, at(k + 1, k), at(k + 1, column));
    }
  }

  /** Moves a pivot to the diagonal and divides by it, unless the column has none. */
  private boolean pivot(int first, int k) {
    double largest = Vectors.largest(rows - k, at(k, k));
    if (largest <= negligible[k]) {
      return false;
    }
    int row = k;
    double diagonal = Math.abs(Raw.getDouble(at(k, k)));
    if (diagonal < threshold * largest || diagonal <= negligible[k]) {
      while (Math.abs(Raw.getDouble(at(row, k))) != largest) {
        row++;
      }
    }
    exchanged[k] = row;
    int label = rowLabel[k];
    rowLabel[k] = rowLabel[row];
    rowLabel[row] = label;
    for (int column = first; column <= k; column++) {
      exchangeRows(k, k + 1, column);
    }
    Vectors.divide(rows - k - 1, Raw.getDouble(at(k, k)), at(k + 1, k));
    return true;
  }

  private void discard(int column) {
    columns--;
    Raw.copy(at(0, columns), at(0, column), 8L * rows);
    columnLabel[column] = columnLabel[columns];
    negligible[column] = negligible[columns];
  }

  /** U₁₂ = L₁₁⁻¹·A₁₂ and A₂₂ -= L₂₁·U₁₂ for the panel from first to next. */
  private void updateTrailing(int first, int next) {
    for (int column = next; column < columns; column++) {
      exchangeRows(first, next, column);
      for (int k = first; k < next; k++) {
        double entry = Raw.getDouble(at(k, column));
        Vectors.subtractMultiple(rows - k - 1, entry, at(k + 1, k), at(k + 1, column));
      }
    }
  }

  private void exchangeRows(int fromStep, int toStep, int column) {
    long top = at(0, column);
    for (int k = fromStep; k < toStep; k++) {
      Vectors.swap(top + 8L * k, top + 8L * exchanged[k]);
    }
  }
}
