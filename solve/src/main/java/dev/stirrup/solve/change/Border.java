package dev.stirrup.solve.change;

import java.util.Arrays;

/**
 * The changes to a matrix A of order n, each as one more row and column of [A B; Bᵀ C].
 *
 * <ul>
 *   <li>A row that is added is its own column.
 *   <li>Row j is removed by the constraint x_j = 0, whose multiplier takes up the j-th equation.
 *   <li>A term σ·v·vᵀ is the column v with the diagonal entry -1/σ.
 * </ul>
 *
 * <p>Columns are in the order in which they were made, and entries of C are held by the later of
 * their two columns. Edits are pending until {@link #commit} or {@link #discard}. Arguments are not
 * checked.
 */
public final class Border {
  private static final int NONE = -1;

  final int n;
  final int capacity;

  /** The entries of B and C off the diagonal, by the caller's index. */
  final ColumnPool given;

  /** The index that each column adds or removes, or {@link #NONE} for a term. */
  final int[] index;

  /** The diagonal of C. */
  final double[] corner;

  /** The columns that would remain after a commit, as {@link #listLive} last found them. */
  final int[] live;

  int liveCount;

  private final double[] weight;
  private final boolean[] dropped;

  /** The live column that adds or removes each index, or {@link #NONE}. */
  private final int[] columnOf;

  private int committed;
  private boolean pending;

  /** Makes an empty border. An exchange needs room for the old columns and the new at once. */
  public Border(int n, int extraRows, int capacity) {
    this.n = n;
    this.capacity = capacity;
    given = new ColumnPool(2 * capacity, n + extraRows);
    index = new int[2 * capacity];
    corner = new double[index.length];
    weight = new double[index.length];
    dropped = new boolean[index.length];
    live = new int[index.length];
    columnOf = new int[n + extraRows];
    Arrays.fill(columnOf, NONE);
  }

  /** Returns the number of indices, present or not. */
  public int size() {
    return columnOf.length;
  }

  /** Returns whether an index is in the system, pending edits included. */
  public boolean contains(int i) {
    return (columnOf[i] == NONE) == (i < n);
  }

  /** Returns how many columns have been committed. */
  public int committed() {
    return committed;
  }

  boolean isPending() {
    return pending;
  }

  /** Adds the absent index i, which is at least n. */
  public void add(int i, int count, int[] indices, double[] values) {
    int column = open(i, count);
    for (int k = 0; k < count; k++) {
      if (indices[k] == i) {
        corner[column] += values[k];
      } else {
        given.put(indices[k], values[k]);
      }
    }
    close(column);
  }

  /** Removes a present index, or brings back one of A's that was removed. */
  public void toggle(int i) {
    if (columnOf[i] == NONE) {
      int column = open(i, 1);
      given.put(i, 1);
      close(column);
    } else {
      dropped[columnOf[i]] = true;
      columnOf[i] = NONE;
      pending = true;
    }
  }

  /** Adds σ·v·vᵀ for a σ that is not zero. */
  public void addTerm(double sigma, int count, int[] indices, double[] values) {
    int column = open(NONE, count);
    weight[column] = sigma;
    corner[column] = -1 / sigma;
    for (int k = 0; k < count; k++) {
      given.put(indices[k], values[k]);
    }
    close(column);
  }

  private int open(int i, int entries) {
    int column = given.count;
    if (column == index.length) {
      throw new IllegalStateException(
          "too many changes are pending for a capacity of " + capacity + ": apply or discard them");
    }
    given.open(entries);
    index[column] = i;
    corner[column] = 0;
    dropped[column] = false;
    return column;
  }

  private void close(int column) {
    given.close();
    enter(column, column);
    pending = true;
  }

  private void enter(int column, int number) {
    if (index[column] != NONE) {
      columnOf[index[column]] = number;
    }
  }

  /**
   * Returns the column for which a column's entry in an added row counts, or -1. It counts only for
   * the row that was there when the column was made.
   */
  int partner(int column, int row) {
    return columnOf[row] < column ? columnOf[row] : NONE;
  }

  boolean isTerm(int column) {
    return index[column] == NONE;
  }

  void listLive() {
    liveCount = 0;
    for (int c = 0; c < given.count; c++) {
      if (!dropped[c]) {
        live[liveCount++] = c;
      }
    }
  }

  /** Keeps the live columns, and numbers them from 0. */
  void commit() {
    given.keep(live, liveCount);
    for (int k = 0; k < liveCount; k++) {
      index[k] = index[live[k]];
      corner[k] = corner[live[k]];
      weight[k] = weight[live[k]];
    }
    committed = liveCount;
    reopen();
  }

  /** Undoes the pending edits, and with {@code all} the committed ones too. */
  void discard(boolean all) {
    for (int c = 0; c < given.count; c++) {
      enter(c, NONE);
    }
    committed = all ? 0 : committed;
    given.count = committed;
    reopen();
  }

  private void reopen() {
    for (int c = 0; c < committed; c++) {
      dropped[c] = false;
      enter(c, c);
    }
    pending = false;
    listLive();
  }

  /** Sets the entries of absent indices to zero. */
  void mask(double[] x, int offset) {
    for (int k = 0; k < liveCount; k++) {
      int i = index[live[k]];
      if (i != NONE && i < n) {
        x[offset + i] = 0;
      }
    }
    for (int i = n; i < columnOf.length; i++) {
      x[offset + i] = columnOf[i] == NONE ? 0 : x[offset + i];
    }
  }

  /** Subtracts from r what the changes add to A·x, and adds its magnitudes to the sizes. */
  void subtractProduct(double[] x, double[] r, int offset, double[] sizes) {
    for (int k = 0; k < liveCount; k++) {
      int c = live[k];
      int i = index[c];
      double dot = 0;
      double size = 0;
      for (int p = given.start[c]; p < given.start[c + 1]; p++) {
        double term = counts(c, p) ? given.value[p] * x[given.index[p]] : 0;
        dot += term;
        size += Math.abs(term);
      }
      if (i == NONE) {
        spread(c, weight[c] * dot, Math.abs(weight[c]) * size, r, offset, sizes);
      } else if (i >= n) {
        r[offset + i] -= dot + corner[c] * x[i];
        sizes[i] += size + Math.abs(corner[c] * x[i]);
        spread(c, x[i], Math.abs(x[i]), r, offset, sizes);
      }
    }
  }

  private boolean counts(int column, int entry) {
    return given.index[entry] < n || partner(column, given.index[entry]) != NONE;
  }

  private void spread(int c, double factor, double size, double[] r, int offset, double[] sizes) {
    for (int p = given.start[c]; p < given.start[c + 1]; p++) {
      if (counts(c, p)) {
        r[offset + given.index[p]] -= given.value[p] * factor;
        sizes[given.index[p]] += Math.abs(given.value[p]) * size;
      }
    }
  }

  /** Returns the eigenvalues of one sign that the border has beyond the changed system's. */
  int auxiliary(boolean negative) {
    int count = 0;
    for (int k = 0; k < liveCount; k++) {
      int c = live[k];
      count += (isTerm(c) ? corner[c] < 0 == negative : index[c] < n) ? 1 : 0;
    }
    return count;
  }
}
