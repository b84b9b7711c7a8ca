package dev.stirrup.lu.sparse;

import dev.stirrup.lu.basis.Capacity;
import dev.stirrup.lu.basis.LuPivotRule;
import dev.stirrup.lu.basis.PackedVector;
import dev.stirrup.lu.basis.Pivots;
import dev.stirrup.lu.basis.SparseColumns;
import dev.stirrup.lu.basis.StepQueue;
import java.util.Arrays;

/**
 * Left-looking elimination (Gilbert and Peierls 1988): each column is solved against the columns of
 * L so far, in time proportional to the arithmetic, and then gives up a pivot.
 */
final class GilbertPeierls {
  private final SparseFactors factors;
  private final LuPivotRule rule;
  private final StepQueue queue = new StepQueue();

  /** The entries of the current column in rows without a pivot. */
  private final PackedVector candidates = new PackedVector();

  /** The current column by row. Valid where {@link #owner} names it. */
  private double[] work = new double[0];

  private int[] owner = new int[0];
  private int[] rowCount = new int[0];

  /** The steps that singletons took. Their rows of U are complete. */
  private int peeled;

  /** The entries visited since {@link #start}. */
  long visited;

  GilbertPeierls(SparseFactors factors, LuPivotRule rule) {
    this.factors = factors;
    this.rule = rule;
  }

  /** Prepares for columns of the given basis. */
  void start(SparseColumns basis, int peeledSteps) {
    int size = basis.size;
    queue.clear();
    queue.reserve(size);
    candidates.reserve(size);
    work = Capacity.atLeast(work, size);
    owner = Capacity.atLeast(owner, size);
    rowCount = Capacity.atLeast(rowCount, size);
    Arrays.fill(owner, 0, size, Pivots.NONE);
    Arrays.fill(rowCount, 0, size, 0);
    for (int p = 0; p < basis.entries(); p++) {
      rowCount[basis.row[p]]++;
    }
    peeled = peeledSteps;
    visited = 0;
  }

  /** Eliminates one column, unless it is dependent. Returns false on overflow. */
  boolean eliminate(SparseColumns basis, Pivots pivots, int slot) {
    int[] stepOfRow = pivots.stepOfRow;
    double negligible = rule.negligible(slot);
    candidates.count = 0;
    for (int p = basis.start[slot]; p < basis.start[slot + 1]; p++) {
      int row = basis.row[p];
      if (stepOfRow[row] == Pivots.NONE || stepOfRow[row] >= peeled) {
        enter(row, slot, stepOfRow[row]);
        work[row] = basis.value[p];
      }
    }
    for (int word = queue.firstWord(); word != StepQueue.EMPTY; word = queue.firstWord()) {
      int step;
      while ((step = queue.poll(word, true)) != StepQueue.EMPTY) {
        double entry = work[pivots.row[step]];
        negligible = rule.afterGrowth(negligible, entry);
        apply(step, entry, slot, stepOfRow);
      }
      queue.retire(word);
    }
    for (int k = 0; k < candidates.count; k++) {
      candidates.value[k] = work[candidates.index[k]];
    }
    double largest = candidates.largest();
    if (!Double.isFinite(largest)) {
      return false;
    }

    if (largest > negligible) {
      store(choose(largest, negligible), slot, pivots);
    }
    return true;
  }

  private void enter(int row, int slot, int step) {
    owner[row] = slot;
    work[row] = 0;
    if (step == Pivots.NONE) {
      candidates.add(row, 0);
    } else {
      queue.add(step);
    }
  }

  /** Stores an entry of U and subtracts its multiple of a column of L. */
  private void apply(int step, double entry, int slot, int[] stepOfRow) {
    if (entry == 0) {
      return;
    }
    SparseLines upper = factors.upperRows;
    upper.reserve(upper.roomToAppend(step));
    upper.append(step, slot, entry);
    SparseLines lower = factors.lowerColumns;
    visited += lower.count(step);
    for (long at = lower.begin(step), end = lower.end(step); at != end; at += SparseLines.ENTRY) {
      int row = SparseLines.index(at);
      if (owner[row] != slot) {
        enter(row, slot, stepOfRow[row]);
      }
      work[row] -= SparseLines.value(at) * entry;
    }
  }

  /** Returns the acceptable row that is shortest in the basis, and of those the most stable. */
  private int choose(double largest, double negligible) {
    int best = Pivots.NONE;
    for (int k = 0; k < candidates.count; k++) {
      int row = candidates.index[k];
      double magnitude = Math.abs(work[row]);
      if (magnitude >= rule.sparseThreshold() * largest
          && magnitude > negligible
          && (best == Pivots.NONE
              || rowCount[row] < rowCount[best]
              || (rowCount[row] == rowCount[best] && magnitude > Math.abs(work[best])))) {
        best = row;
      }
    }
    return best;
  }

  private void store(int pivotRow, int slot, Pivots pivots) {
    double pivot = work[pivotRow];
    SparseLines lower = factors.lowerColumns;
    lower.reserve(candidates.count);
    for (int k = 0; k < candidates.count; k++) {
      if (candidates.index[k] != pivotRow && candidates.value[k] != 0) {
        lower.push(candidates.index[k], candidates.value[k] / pivot);
      }
    }
    int step = pivots.add(pivotRow, slot);
    lower.close(step);
    factors.setPivot(step, pivot);
  }
}
