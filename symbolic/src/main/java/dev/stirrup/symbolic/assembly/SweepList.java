package dev.stirrup.symbolic.assembly;

import dev.stirrup.matrix.internal.Checkpoint;
import dev.stirrup.symbolic.assembly.FrontRuns.FrontRun;

/**
 * The entries of L in the smallest fronts of each {@link FrontRuns run}, listed one by one. A sweep
 * over consecutive fronts that kept their planned order is then a single loop. Loops over columns
 * of two or three entries spend most of their time on the mispredicted branch at each end.
 *
 * @param start the entries of front s are {@code start[s]} to {@code start[s + 1] - 1}
 * @param entry for each entry below the diagonal, in the order in which L is stored: its row, its
 *     column and its offset in the run's array
 * @param end for a listed front, the next that is not listed; for any other, the front itself
 * @param first for a listed front, the first of the listed ones that lead up to it; for any other,
 *     the next front
 */
public record SweepList(int[] start, long[] entry, int[] end, int[] first) {
  /** Fronts with more rows repay gathering them for the kernels, which round differently. */
  public static final int MOST_ROWS = 16;

  /** Entries in all; beyond them, fronts are not listed. */
  private static final int MOST_ENTRIES = 1 << 26;

  private static final int INDEX_BITS = 26;
  private static final int INDEX_MASK = (1 << INDEX_BITS) - 1;

  /** Returns an entry's row, as an index into the vector with its {@link PrivateCopies}. */
  public static int row(long entry) {
    return (int) entry & INDEX_MASK;
  }

  /** Returns an entry's column. */
  public static int column(long entry) {
    return (int) (entry >>> INDEX_BITS) & INDEX_MASK;
  }

  /** Returns an entry's offset in its run's array. */
  public static long offset(long entry) {
    return entry >>> (2 * INDEX_BITS);
  }

  static SweepList of(Fronts fronts, RowLists lists, FrontRuns runs, PrivateCopies copies) {
    int count = fronts.count();
    int[] start = new int[count + 1];
    int[] first = new int[count];
    int[] end = new int[count];
    int runEnd = 0;
    for (int s = 0; s < count; s++) {
      FrontRun run = runs.startingAt()[s];
      runEnd = run == null || copies.length() > INDEX_MASK ? runEnd : run.end();
      int rows = fronts.rows()[s];
      boolean listed = s < runEnd && rows <= MOST_ROWS && start[s] < MOST_ENTRIES;
      start[s + 1] = start[s] + (listed ? (int) CostModel.entries(rows - 1, fronts.pivots(s)) : 0);
      first[s] = !listed ? s + 1 : s == 0 ? 0 : first[s - 1];
    }
    var list = new SweepList(start, new long[start[count]], end, first);
    for (int s = count - 1; s >= 0; s--) {
      end[s] = first[s] > s ? s : s == count - 1 ? count : end[s + 1];
      if (first[s] <= s) {
        list.fill(s, fronts.rows()[s], runs.panel()[s], copies.rowList(), lists.start()[s]);
      }
    }
    return list;
  }

  private void fill(int front, int rows, int panel, int[] index, int from) {
    Checkpoint.poll(front);
    long offset = panel;
    for (int j = 0, k = start[front]; k < start[front + 1]; j++, offset++) {
      long column = (long) index[from + j] << INDEX_BITS;
      for (int i = j + 1; i < rows; i++) {
        entry[k++] = (++offset << (2 * INDEX_BITS)) | column | index[from + i];
      }
    }
  }
}
