package dev.stirrup.lu.kept;

import dev.stirrup.lu.basis.Capacity;
import dev.stirrup.lu.basis.Pivots;
import dev.stirrup.lu.basis.StepQueue;
import dev.stirrup.matrix.internal.Csc;

/**
 * The patterns of L and U under given pivots, whatever the values: a column holds what its entries
 * reach through the earlier columns of L (Gilbert and Peierls 1988).
 *
 * <p>Once L(j, k) and U(k, j) are both entries, the rows of column k after j are reached through
 * column j, and later searches skip them (Eisenstat and Liu 1992).
 */
final class FillPattern {
  /** Column j has its rows of U, its diagonal and its rows of L in ascending order from here. */
  final int[] start;

  /** Where each column's diagonal lies. */
  final int[] diagonal;

  /** The length of the longest chain of steps that must come before each. */
  final int[] level;

  int[] row;

  private final int[] searchEnd;
  private final StepQueue queue = new StepQueue();

  FillPattern(int size, long expected) {
    start = new int[size + 1];
    diagonal = new int[size];
    level = new int[size];
    searchEnd = new int[size];
    row = Capacity.atLeast(new int[0], expected + size);
    queue.reserve(size);
  }

  /** Finds the patterns, or returns false once they have more entries than the limit. */
  boolean find(Csc pattern, Pivots pivots, long limit) {
    int size = level.length;
    for (int step = 0; step < size; step++) {
      int column = pivots.slot[step];
      for (int p = pattern.start()[column]; p < pattern.start()[column + 1]; p++) {
        queue.add(pivots.stepOfRow[pattern.row()[p]]);
      }
      queue.add(step);
      row = Capacity.atLeast(row, (long) start[step] + size);
      drain(step);
      if (start[step + 1] > limit) {
        return false;
      }
    }
    return true;
  }

  private void drain(int column) {
    int next = start[column];
    for (int word = queue.firstWord(); word != StepQueue.EMPTY; word = queue.firstWord()) {
      int step;
      while ((step = queue.poll(word, true)) != StepQueue.EMPTY) {
        if (step < column) {
          reach(step, column);
          level[column] = Math.max(level[column], level[step] + 1);
        } else if (step == column) {
          diagonal[column] = next;
        } else {
          level[step] = Math.max(level[step], level[column] + 1);
        }
        row[next++] = step;
      }
      queue.retire(word);
    }
    start[column + 1] = next;
    searchEnd[column] = next;
  }

  private void reach(int step, int column) {
    for (int p = diagonal[step] + 1, end = searchEnd[step]; p < end; p++) {
      queue.add(row[p]);
      if (row[p] == column) {
        searchEnd[step] = p + 1;
      }
    }
  }
}
