package dev.stirrup.lu.kept;

import dev.stirrup.lu.basis.Pivots;
import dev.stirrup.matrix.internal.Csc;
import org.jspecify.annotations.Nullable;

/**
 * A pivot sequence for one pattern, with the place of every entry of the factors. It is immutable.
 *
 * <p>The places hold L by columns, then U by columns, then the pivots. Steps are sorted into
 * levels, within which none depends on another, so that a level can be eliminated in three long
 * loops where each step alone would need several short ones.
 */
public final class PivotPlan {
  /** The bits of each of the three places in a listed update. */
  static final int PLACE_BITS = 21;

  /** The most updates to list for each entry, and in all: memory against short loops. */
  private static final int UPDATES_PER_ENTRY = 16;

  private static final int MOST_UPDATES = 1 << 22;

  /** More entries than this would not fit in an array beside a column of any length. */
  private static final long MOST_ENTRIES = 1 << 30;

  final Csc pattern;
  final int size;

  /** The row and the column of the matrix at each step. */
  final int[] rowOfStep;

  final int[] columnOfStep;

  /** The powers of two that scaled the matrix when the pivots were chosen, by step, if any did. */
  final double @Nullable [] rowScale;

  final double @Nullable [] columnScale;

  /** The first place of each column of L and of U, and the first step of each level. */
  final int[] lowerStart;

  final int[] upperStart;
  final int[] levelStart;

  /** The steps of the row and the column of each place off the diagonal. */
  final int[] row;

  final int[] column;

  /** The entries in each row of U. */
  final int[] upperCount;

  /** For each entry of the matrix, its place and the steps of its row and column. */
  final int[] placeOfEntry;

  final int[] rowOfEntry;
  final int[] columnOfEntry;

  /** The column of each entry in the matrix as it was given. */
  final int[] givenColumnOfEntry;

  /** The places t, l and u of each update t -= l·u, by step, unless there are too many. */
  final long @Nullable [] updates;

  /** The first listed update of each step. */
  final int[] updateStart;

  /**
   * Returns the plan for complete pivots, or null if the factors would exceed a number of entries.
   *
   * @param rowScale by row, or null
   * @param columnScale by column, or null
   */
  public static @Nullable PivotPlan of(
      Csc pattern,
      Pivots pivots,
      long limit,
      double @Nullable [] rowScale,
      double @Nullable [] columnScale) {
    FillPattern fill = new FillPattern(pivots.dimension, 2L * pattern.entries());
    return fill.find(pattern, pivots, Math.min(limit, MOST_ENTRIES))
        ? new PivotPlan(pattern, pivots, fill, rowScale, columnScale)
        : null;
  }

  private PivotPlan(
      Csc pattern,
      Pivots pivots,
      FillPattern fill,
      double @Nullable [] byRow,
      double @Nullable [] byColumn) {
    this.pattern = pattern;
    size = pivots.dimension;
    levelStart = levelStarts(fill.level);
    int[] next = levelStart.clone();
    int[] renumbered = new int[size];
    int[] former = new int[size];
    rowOfStep = new int[size];
    columnOfStep = new int[size];
    for (int old = 0; old < size; old++) {
      int step = next[fill.level[old]]++;
      renumbered[old] = step;
      former[step] = old;
      rowOfStep[step] = pivots.row[old];
      columnOfStep[step] = pivots.slot[old];
    }
    rowScale = byRow == null ? null : gather(byRow, rowOfStep);
    columnScale = byColumn == null ? null : gather(byColumn, columnOfStep);

    lowerStart = new int[size + 1];
    upperStart = new int[size + 1];
    upperCount = new int[size];
    row = new int[fill.start[size] - size];
    column = new int[row.length];
    layOut(fill, former, renumbered);

    placeOfEntry = new int[pattern.entries()];
    rowOfEntry = new int[pattern.entries()];
    columnOfEntry = new int[pattern.entries()];
    givenColumnOfEntry = new int[pattern.entries()];
    for (int p = 0; p < rowOfEntry.length; p++) {
      rowOfEntry[p] = renumbered[pivots.stepOfRow[pattern.row()[p]]];
    }
    updateStart = new int[size + 1];
    updates = countUpdates() ? new long[updateStart[size]] : null;
    locate();
  }

  /** Returns the order of the matrix. */
  public int size() {
    return size;
  }

  /** Returns the number of places. */
  public int entries() {
    return row.length + size;
  }

  /** Tells whether the plan is for this pattern. */
  public boolean fits(Csc other) {
    return pattern.sameAs(other);
  }

  private static int[] levelStarts(int[] level) {
    int levels = 0;
    for (int each : level) {
      levels = Math.max(levels, each + 1);
    }
    int[] start = new int[levels + 1];
    for (int each : level) {
      start[each + 1]++;
    }
    for (int k = 0; k < levels; k++) {
      start[k + 1] += start[k];
    }
    return start;
  }

  private static double[] gather(double[] values, int[] indices) {
    double[] gathered = new double[indices.length];
    for (int k = 0; k < indices.length; k++) {
      gathered[k] = values[indices[k]];
    }
    return gathered;
  }

  /** A column's rows of U keep their former order, in which each follows those that update it. */
  private void layOut(FillPattern fill, int[] former, int[] renumbered) {
    int place = 0;
    for (int step = 0; step < size; step++) {
      for (int p = fill.diagonal[former[step]] + 1; p < fill.start[former[step] + 1]; p++) {
        row[place] = renumbered[fill.row[p]];
        column[place++] = step;
      }
      lowerStart[step + 1] = place;
    }
    upperStart[0] = place;
    for (int step = 0; step < size; step++) {
      for (int p = fill.start[former[step]]; p < fill.diagonal[former[step]]; p++) {
        row[place] = renumbered[fill.row[p]];
        upperCount[row[place]]++;
        column[place++] = step;
      }
      upperStart[step + 1] = place;
    }
  }

  /** Sets the starts of the updates, and tells whether they are few enough to list. */
  private boolean countUpdates() {
    long most = Math.min(MOST_UPDATES, (long) UPDATES_PER_ENTRY * entries());
    long count = 0;
    for (int step = 0; step < size && count <= most; step++) {
      count += (long) upperCount[step] * (lowerStart[step + 1] - lowerStart[step]);
      updateStart[step + 1] = (int) Math.min(count, most);
    }
    return count <= most && entries() <= 1 << PLACE_BITS;
  }

  /** Finds the places of the matrix's entries and of the updates, column by column. */
  private void locate() {
    int[] placeOfRow = new int[size];
    int[] next = updateStart.clone();
    for (int step = 0; step < size; step++) {
      for (int place = lowerStart[step]; place < lowerStart[step + 1]; place++) {
        placeOfRow[row[place]] = place;
      }
      for (int place = upperStart[step]; place < upperStart[step + 1]; place++) {
        placeOfRow[row[place]] = place;
      }
      placeOfRow[step] = row.length + step;
      int given = columnOfStep[step];
      for (int p = pattern.start()[given]; p < pattern.start()[given + 1]; p++) {
        placeOfEntry[p] = placeOfRow[rowOfEntry[p]];
        columnOfEntry[p] = step;
        givenColumnOfEntry[p] = given;
      }
      if (updates != null) {
        listUpdates(updates, step, placeOfRow, next);
      }
    }
  }

  private void listUpdates(long[] list, int step, int[] placeOfRow, int[] next) {
    for (int upper = upperStart[step]; upper < upperStart[step + 1]; upper++) {
      int pivot = row[upper];
      int at = next[pivot];
      for (int lower = lowerStart[pivot], end = lowerStart[pivot + 1]; lower != end; lower++) {
        list[at++] = ((long) upper << PLACE_BITS | lower) << PLACE_BITS | placeOfRow[row[lower]];
      }
      next[pivot] = at;
    }
  }
}
