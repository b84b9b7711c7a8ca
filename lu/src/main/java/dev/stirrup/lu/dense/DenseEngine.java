package dev.stirrup.lu.dense;

import dev.stirrup.lu.basis.Columns;
import dev.stirrup.lu.basis.Engine;
import dev.stirrup.lu.basis.Entries;
import dev.stirrup.lu.basis.PivotRule;
import dev.stirrup.lu.basis.Pivots;
import dev.stirrup.lu.basis.Trial;
import dev.stirrup.memory.Blocks;
import dev.stirrup.memory.Buffer;
import dev.stirrup.memory.Raw;

/**
 * Dense factors. L stays by columns in the block that was factored, and never changes. U is copied
 * out by rows, which is how Bartels-Golub updates work on it.
 */
public final class DenseEngine implements Engine {
  /** Multiply-adds of a factorization that take as long as applying one eta. */
  private static final int ETA_COST = 32;

  /** The same for copying and searching one entry of the basis. */
  private static final int ENTRY_COST = 64;

  private final PivotRule rule;
  private final BlockedLu block;
  private final BartelsGolubUpdate update;
  private final Buffer storage;
  private final Trial committed = new Trial();
  private Pivots pivots = new Pivots();
  private int size;
  private long upper;

  /** The spike and the result of the last ftran, and the vector of a btran, all by step. */
  private long spike;

  private long solution;
  private long work;
  private long etasApplied;

  /** Makes an engine that factors in the given block. */
  public DenseEngine(Blocks memory, PivotRule rule, BlockedLu block) {
    this.rule = rule;
    this.block = block;
    update = new BartelsGolubUpdate(memory);
    storage = new Buffer(memory);
  }

  @Override
  public boolean factor(Columns basis, Pivots order) {
    pivots = order;
    size = basis.size;
    upper = storage.reserve(Vectors.bytes(size + 3L, size));
    spike = upperAt(size, 0);
    solution = spike + 8L * size;
    work = solution + 8L * size;
    update.reset(upper, size);
    etasApplied = 0;
    load(basis);
    if (!block.factor()) {
      return false;
    }
    for (int k = 0; k < block.rank(); k++) {
      pivots.add(block.rowLabel[k], block.columnLabel[k]);
    }
    pivots.complete();
    if (pivots.rank < size) {
      completeWithSlacks();
    }
    for (int column = 0; column < size; column++) {
      for (int row = 0; row <= column; row++) {
        Raw.putDouble(upperAt(row, column), Raw.getDouble(block.at(row, column)));
      }
    }
    return Double.isFinite(largestInLower());
  }

  @Override
  public void ftran(Entries vector) {
    scatter(vector, pivots.stepOfRow, spike);
    for (int k = 0; k < size - 1; k++) {
      long x = spike + 8L * k;
      Vectors.subtractMultiple(size - k - 1, Raw.getDouble(x), block.at(k + 1, k), x + 8);
    }
    update.apply(spike);
    for (int k = size - 1; k >= 0; k--) {
      long x = solution + 8L * k;
      double sum = Vectors.dot(size - k - 1, upperAt(k, k + 1), x + 8);
      Raw.putDouble(x, (Raw.getDouble(spike + 8L * k) - sum) / Raw.getDouble(upperAt(k, k)));
    }
    gather(solution, pivots.slot, vector);
    etasApplied += update.etaCount();
  }

  @Override
  public void btran(Entries vector) {
    scatter(vector, pivots.stepOfSlot, work);
    for (int k = 0; k < size; k++) {
      long x = work + 8L * k;
      double value = Raw.getDouble(x) / Raw.getDouble(upperAt(k, k));
      Raw.putDouble(x, value);
      Vectors.subtractMultiple(size - k - 1, value, upperAt(k, k + 1), x + 8);
    }
    update.applyTransposed(work);
    for (int k = size - 2; k >= 0; k--) {
      long x = work + 8L * k;
      Raw.putDouble(x, Raw.getDouble(x) - Vectors.dot(size - k - 1, block.at(k + 1, k), x + 8));
    }
    gather(work, pivots.row, vector);
    etasApplied += update.etaCount();
  }

  @Override
  public void tryUpdate(int slot, Trial trial) {
    int step = pivots.stepOfSlot[slot];
    update.prepare(step, spike, Raw.getDouble(solution + 8L * step), trial);
  }

  @Override
  public void commitUpdate(int slot, double pivot) {
    int leaving = pivots.stepOfSlot[slot];
    update.commit(leaving, spike, committed);
    System.arraycopy(pivots.slot, leaving + 1, pivots.slot, leaving, size - 1 - leaving);
    pivots.slot[size - 1] = slot;
    for (int step = leaving; step < size; step++) {
      pivots.stepOfSlot[pivots.slot[step]] = step;
    }
  }

  @Override
  public boolean refactorPays() {
    return (double) ETA_COST * etasApplied > (size / 3.0 + ENTRY_COST) * size * size;
  }

  @Override
  public long entries() {
    return (long) size * size + update.etaCount();
  }

  @Override
  public void export(Columns lowerTarget, Columns upperTarget) {
    int[] rows = new int[size];
    double[] column = new double[size];
    for (int k = 0; k < size; k++) {
      rows[k] = k;
    }
    for (int k = 0; k < size; k++) {
      Raw.copy(block.at(0, k), column, 0, size);
      upperTarget.reserve(size, upperTarget.entries() + k + 1L);
      upperTarget.add(rows, column, 0, k + 1);
      column[k] = 1;
      lowerTarget.reserve(size, (long) lowerTarget.entries() + size - k);
      lowerTarget.add(rows, column, k, size);
    }
  }

  @Override
  public void release() {
    storage.release();
    update.release();
    block.release();
  }

  private void load(Columns basis) {
    block.reset(size, size);
    for (int slot = 0; slot < size; slot++) {
      block.rowLabel[slot] = slot;
      block.columnLabel[slot] = slot;
      block.negligible[slot] = rule.negligible(basis, slot);
      for (int p = basis.start[slot]; p < basis.start[slot + 1]; p++) {
        Raw.putDouble(block.at(basis.row[p], slot), basis.value[p]);
      }
    }
  }

  /** Sorts the uncovered rows of L as the pivots list them, and appends their unit vectors. */
  private void completeWithSlacks() {
    int rank = pivots.rank;
    for (int column = 0; column < rank; column++) {
      Raw.copy(block.at(0, column), work, 8L * size);
      for (int row = rank; row < size; row++) {
        int step = pivots.stepOfRow[block.rowLabel[row]];
        Raw.putDouble(block.at(step, column), Raw.getDouble(work + 8L * row));
      }
    }
    for (int column = rank; column < size; column++) {
      Raw.fill(block.at(0, column), size, 0);
      Raw.putDouble(block.at(column, column), 1);
    }
  }

  private double largestInLower() {
    double largest = 0;
    for (int k = 0; k < size - 1; k++) {
      largest = Math.max(largest, Vectors.largest(size - k - 1, block.at(k + 1, k)));
    }
    return largest;
  }

  private void scatter(Entries vector, int[] stepOf, long target) {
    Raw.fill(target, size, 0);
    for (int k = 0; k < vector.count; k++) {
      Raw.putDouble(target + 8L * stepOf[vector.index[k]], vector.value[k]);
    }
  }

  private void gather(long source, int[] indexOfStep, Entries vector) {
    vector.count = 0;
    for (int step = 0; step < size; step++) {
      double value = Raw.getDouble(source + 8L * step);
      if (value != 0) {
        vector.add(indexOfStep[step], value);
      }
    }
  }

  private long upperAt(int row, int column) {
    return upper + 8 * ((long) row * size + column);
  }
}
