package dev.stirrup.lu.sparse;

/**
 * Finds an entry that passes the threshold test and has a small product (r - 1)·(c - 1) of its row
 * and column counts (Markowitz 1957), looking at a few of the shortest lines (Zlatev 1980).
 */
final class MarkowitzSearch {
  /** The pivot row reported for a column that has no usable entry. */
  static final int NO_ROW = -1;

  /** Lines to look at once there is a candidate: search time against fill. */
  private static final int LINES = 4;

  private final ActiveMatrix active;
  private final double threshold;

  int pivotRow;
  int pivotSlot;

  private long bestCost;
  private double bestMerit;

  MarkowitzSearch(ActiveMatrix active, double threshold) {
    this.active = active;
    this.threshold = threshold;
  }

  /** Sets the pivot, or a column without one. The matrix must have a column. */
  void find() {
    CountLists columns = active.columnLists;
    CountLists rows = active.rowLists;
    bestCost = Long.MAX_VALUE;
    int searched = 0;
    for (int count = 0; count <= active.rows; count++) {
      // No entry that is still unseen can cost less than the bound.
      long bound = (count - 1L) * (count - 1L);
      for (int slot = columns.first(count); columns.isMember(slot); slot = columns.next(slot)) {
        if (!searchColumn(slot) || bestCost <= bound || ++searched >= LINES) {
          return;
        }
      }
      if (count == 0 || count > active.columns) {
        continue;
      }
      bound += count - 1;
      for (int row = rows.first(count); rows.isMember(row) && bestCost > bound; ) {
        int next = rows.next(row);
        searchRow(row);
        if (bestCost == Long.MAX_VALUE) {
          // Nothing in this row passes: leave it out of the search until it changes.
          rows.remove(row);
        } else if (++searched >= LINES) {
          return;
        }
        row = next;
      }
      if (bestCost <= (long) count * count) {
        return;
      }
    }
  }

  private boolean searchColumn(int slot) {
    double largest = active.largest(slot);
    double negligible = active.negligible[slot];
    if (!(largest > negligible && largest < Double.POSITIVE_INFINITY)) {
      pivotRow = NO_ROW;
      pivotSlot = slot;
      return false;
    }
    int count = active.columnCount[slot];
    for (int p = active.columnStart[slot], end = p + count; p < end; p++) {
      int row = active.entryRow[p];
      long cost = (count - 1L) * (active.rowCount[row] - 1);
      if (cost <= bestCost) {
        consider(row, slot, cost, Math.abs(active.entryValue[p]), largest);
      }
    }
    return true;
  }

  private void searchRow(int row) {
    active.purgeRow(row);
    long others = active.rowCount[row] - 1L;
    for (int p = active.rowStart[row], end = active.rowEnd[row]; p < end; p++) {
      int slot = active.entrySlot[p];
      long cost = others * (active.columnCount[slot] - 1);
      if (cost < bestCost) {
        double magnitude = Math.abs(active.entryValue[active.find(row, slot)]);
        consider(row, slot, cost, magnitude, active.largest(slot));
      }
    }
  }

  /**
   * Takes an acceptable entry if it is cheaper than the best, or as cheap and more stable. The
   * diagonal wins a tie: one pivot beside it makes a symmetric pattern unsymmetric, and the counts
   * then lead to others that fill more and barely pass the threshold.
   */
  private void consider(int row, int slot, long cost, double magnitude, double largest) {
    double ratio = magnitude / largest;
    double merit = row == slot ? ratio + 1 : ratio;
    if (ratio >= threshold
        && magnitude > active.negligible[slot]
        && (cost < bestCost || merit > bestMerit)) {
      pivotRow = row;
      pivotSlot = slot;
      bestCost = cost;
      bestMerit = merit;
    }
  }
}
