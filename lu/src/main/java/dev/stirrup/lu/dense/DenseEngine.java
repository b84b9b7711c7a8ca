package dev.stirrup.lu.dense;

import static dev.stirrup.kernels.micro.Columns.DOT_SCRATCH;

import dev.stirrup.kernels.blocked.Sweeps;
import dev.stirrup.kernels.micro.Layout;
import dev.stirrup.lu.basis.BasisEngine;
import dev.stirrup.lu.basis.LuPivotRule;
import dev.stirrup.lu.basis.PackedVector;
import dev.stirrup.lu.basis.PendingUpdate;
import dev.stirrup.lu.basis.Pivots;
import dev.stirrup.lu.basis.SparseColumns;
import dev.stirrup.memory.Blocks;
import dev.stirrup.memory.Buffer;
import dev.stirrup.memory.Raw;

/**
 * Dense factors. L is packed by columns in the block that was factored, and never changes. U is
 * copied out by rows, which is how Bartels-Golub updates work on it.
 */
public final class DenseEngine implements BasisEngine {
  /** Multiply-adds of a factorization that take as long as applying one eta. */
  private static final int ETA_COST = 32;

  /** The same for copying and searching one entry of the basis. */
  private static final int ENTRY_COST = 64;

  /** The least order for vector kernels: their speed against their slow first calls. */
  private static final int VECTOR_ORDER = 48;

  private final LuPivotRule rule;
  private final BlockedLu block;
  private final BartelsGolubUpdate update;
  private final Buffer storage;
  private final PendingUpdate committed = new PendingUpdate();
  private Pivots pivots = new Pivots();
  private int size;
  private long upper;

  /** The spike and the result of the last ftran, and the vector of a btran, all by step. */
  private long spike;

  private long solution;
  private long work;
  private long scratch;
  private long etasApplied;

  /** Makes an engine that factors in the given block. */
  public DenseEngine(Blocks memory, LuPivotRule rule, BlockedLu block) {
    this.rule = rule;
    this.block = block;
    update = new BartelsGolubUpdate(memory);
    storage = new Buffer(memory);
  }

  @Override
  public boolean factor(SparseColumns basis, Pivots order) {
    pivots = order;
    size = basis.size;
    load(basis);
    upper = storage.reserve(8 * (size + 3L) * size + DOT_SCRATCH);
    spike = upperAt(size, 0);
    solution = spike + 8L * size;
    work = solution + 8L * size;
    scratch = work + 8L * size;
    update.reset(upper, size);
    etasApplied = 0;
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
    double largest = 0;
    for (int k = 0; k < size; k++) {
      BlockedLu.copyStrided(size - k, block.at(k, k), block.columnBytes(), upperAt(k, k), 8);
    }
    for (int k = 0; k < size; k++) {
      Raw.copy(block.at(k, k), lowerAt(k, k), 8L * (size - k));
      largest = Math.max(largest, block.vectors().maxAbs(size - k, lowerAt(k, k)));
    }
    return Double.isFinite(largest);
  }

  @Override
  public void ftran(PackedVector vector) {
    scatter(vector, pivots.stepOfRow, spike);
    Sweeps.forward(block.vectors(), size, size, lowerAt(0, 0), spike);
    update.apply(spike);
    Raw.copy(spike, solution, 8L * size);
    for (int k = size - 1; k >= 0; k--) {
      long x = solution + 8L * k;
      block
          .vectors()
          .subtractDots(size - k - 1, 1, upperAt(k, k + 1), Layout.dense(size), x + 8, x, scratch);
      Raw.putDouble(x, Raw.getDouble(x) / Raw.getDouble(upperAt(k, k)));
    }
    gather(solution, pivots.slot, vector);
    etasApplied += update.etaCount();
  }

  @Override
  public void btran(PackedVector vector) {
    scatter(vector, pivots.stepOfSlot, work);
    for (int k = 0; k < size; k++) {
      long x = work + 8L * k;
      double value = Raw.getDouble(x) / Raw.getDouble(upperAt(k, k));
      Raw.putDouble(x, value);
      if (value != 0) {
        block.vectors().addScaled(size - k - 1, -value, upperAt(k, k + 1), x + 8);
      }
    }
    update.applyTransposed(work);
    Sweeps.backward(block.vectors(), size, size, lowerAt(0, 0), work, scratch);
    gather(work, pivots.row, vector);
    etasApplied += update.etaCount();
  }

  @Override
  public void tryUpdate(int slot, PendingUpdate trial) {
    int step = pivots.stepOfSlot[slot];
    update.prepare(block.vectors(), step, spike, Raw.getDouble(solution + 8L * step), trial);
  }

  @Override
  public void commitUpdate(int slot, double pivot) {
    int leaving = pivots.stepOfSlot[slot];
    update.commit(block.vectors(), leaving, spike, committed);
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
  public boolean keepingPays() {
    return size < VECTOR_ORDER;
  }

  @Override
  public double pivot(int step) {
    return Raw.getDouble(upperAt(step, step));
  }

  @Override
  public long entries() {
    return (long) size * size + update.etaCount();
  }

  @Override
  public void export(SparseColumns lowerTarget, SparseColumns upperTarget) {
    int[] rows = new int[size];
    double[] column = new double[size];
    for (int k = 0; k < size; k++) {
      rows[k] = k;
    }
    for (int k = 0; k < size; k++) {
      for (int row = 0; row < size; row++) {
        column[row] = Raw.getDouble(row <= k ? upperAt(row, k) : lowerAt(row, k));
      }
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

  private void load(SparseColumns basis) {
    block.reset(size, size, size >= VECTOR_ORDER);
    for (int slot = 0; slot < size; slot++) {
      block.rowLabel[slot] = slot;
      block.columnLabel[slot] = slot;
      block.negligible[slot] = rule.negligible(slot);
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

  private void scatter(PackedVector vector, int[] stepOf, long target) {
    Raw.fill(target, size, 0);
    for (int k = 0; k < vector.count; k++) {
      Raw.putDouble(target + 8L * stepOf[vector.index[k]], vector.value[k]);
    }
  }

  private void gather(long source, int[] indexOfStep, PackedVector vector) {
    vector.count = 0;
    for (int step = 0; step < size; step++) {
      double value = Raw.getDouble(source + 8L * step);
      if (value != 0) {
        vector.add(indexOfStep[step], value);
      }
    }
  }

  private long lowerAt(int row, int column) {
    return Layout.at(block.at(0, 0), Layout.packed(size), row, column);
  }

  private long upperAt(int row, int column) {
    return upper + 8 * ((long) row * size + column);
  }
}
