package dev.stirrup.lu.sparse;

import dev.stirrup.lu.basis.BasisEngine;
import dev.stirrup.lu.basis.Capacity;
import dev.stirrup.lu.basis.ColumnBlock;
import dev.stirrup.lu.basis.LuPivotRule;
import dev.stirrup.lu.basis.PackedVector;
import dev.stirrup.lu.basis.PendingUpdate;
import dev.stirrup.lu.basis.Pivots;
import dev.stirrup.lu.basis.SparseColumns;
import dev.stirrup.lu.dense.BlockedLu;
import dev.stirrup.memory.Blocks;
import dev.stirrup.memory.MemoryLimitException;

/** Sparse factors: singletons, then Markowitz or Gilbert-Peierls, then Forrest-Tomlin updates. */
public final class SparseEngine implements BasisEngine {
  /** Streamed entries that take as long as factoring spends on each row and each entry. */
  private static final int FACTOR_COST = 55;

  /** Streamed entries that take as long as one entry of an elimination. */
  private static final int ELIMINATION_COST = 6;

  /**
   * Markowitz leaves columns this many times longer than both the average and √m to
   * Gilbert-Peierls. It would scan them at every step, in quadratic time; taken last, they may fill
   * a little more.
   */
  private static final int LONG_COLUMN = 10;

  private final boolean leftLooking;
  private final int maxUpdates;
  private final BlockedLu block;
  private final SparseFactors factors;
  private final Singletons singletons;
  private final Markowitz markowitz;
  private final GilbertPeierls gilbertPeierls;
  private final ColumnOrder columnOrder = new ColumnOrder();
  private final TriangularSolver solver;
  private final BlockSolver blockSolver;
  private final ForrestTomlinUpdate update;

  /** L⁻¹·a of the last ftran by step, and its result by slot. */
  private final PackedVector spike = new PackedVector();

  private final PackedVector solution = new PackedVector();

  /** U⁻ᵀ·e for the step {@link #inverseRowStep}, which btran and the update both need. */
  private final PackedVector inverseRow = new PackedVector();

  private final PackedVector scratch = new PackedVector();
  private int inverseRowStep;

  private Pivots pivots = new Pivots();

  /** The slot at each step. Updates extend it, and keep {@code pivots.stepOfSlot} its inverse. */
  private int[] slotOfStep = new int[0];

  private long freshEntries;
  private long factorWork;
  private double workLostToUpdates;

  /** Makes an engine that sends dense remainders to the given block. */
  public SparseEngine(
      Blocks memory, LuPivotRule rule, BlockedLu block, boolean leftLooking, int maxUpdates) {
    this.leftLooking = leftLooking;
    this.maxUpdates = maxUpdates;
    this.block = block;
    factors = new SparseFactors(memory);
    singletons = new Singletons(factors, rule);
    markowitz = new Markowitz(factors, rule, new DenseRemainder(factors, block));
    gilbertPeierls = new GilbertPeierls(factors, rule);
    solver = new TriangularSolver(factors);
    blockSolver = new BlockSolver(factors);
    update = new ForrestTomlinUpdate(factors);
  }

  @Override
  public boolean factor(SparseColumns basis, Pivots order) {
    pivots = order;
    int size = basis.size;
    reserve(size);
    factorWork = 0;
    singletons.peel(basis, pivots);
    pivots.peeled = pivots.rank;
    if (pivots.rank < size && !(leftLooking ? eliminateInOrder(basis) : eliminateByCost(basis))) {
      return false;
    }
    pivots.complete();
    System.arraycopy(pivots.slot, 0, slotOfStep, 0, size);
    boolean finite = factors.finish(pivots);
    freshEntries = factors.entries;
    factorWork += FACTOR_COST * (size + freshEntries);
    workLostToUpdates = 0;
    solver.spent = 0;
    inverseRowStep = Pivots.NONE;
    return finite;
  }

  @Override
  public void ftran(PackedVector vector) {
    solver.load(vector, pivots.stepOfRow);
    solver.forward(factors.lowerColumns, false, spike);
    solver.load(spike, factors.upperStep);
    solver.backward(true, slotOfStep, vector);
    solution.copy(vector);
  }

  @Override
  public void btran(PackedVector vector) {
    if (vector.count == 1) {
      int step = pivots.stepOfSlot[vector.index[0]];
      invertRow(step);
      double factor = vector.value[0] / factors.pivot(step);
      for (int k = 0; k < inverseRow.count; k++) {
        solver.load(factors.lowerStep[inverseRow.index[k]], inverseRow.value[k] * factor);
      }
    } else {
      for (int k = 0; k < vector.count; k++) {
        int step = pivots.stepOfSlot[vector.index[k]];
        solver.load(step, vector.value[k] / factors.pivot(step));
      }
      solver.forward(factors.upperRows, true, scratch);
      solver.load(scratch, factors.lowerStep);
    }
    solver.backward(false, pivots.row, vector);
  }

  /** Solves with B or Bᵀ in place for a block of dense columns. */
  public void solve(boolean transposed, ColumnBlock columns) {
    if (transposed) {
      blockSolver.solveTransposed(pivots, columns);
    } else {
      blockSolver.solve(pivots, columns);
    }
  }

  @Override
  public void tryUpdate(int slot, PendingUpdate trial) {
    int step = pivots.stepOfSlot[slot];
    invertRow(step);
    update.prepare(inverseRow, spike, trial);
    trial.component = solution.find(slot);
    trial.expectedPivot = trial.component * factors.pivot(step);
  }

  @Override
  public void commitUpdate(int slot, double pivot) {
    long before = factors.entries;
    int first = factors.steps;
    update.commit(pivot);
    for (int step = first; step < factors.steps; step++) {
      slotOfStep[step] = slotOfStep[update.leaving.index[step - first]];
      pivots.stepOfSlot[slotOfStep[step]] = step;
    }
    inverseRowStep = Pivots.NONE;
    // The solves since the last update are taken to have met old and new entries alike.
    workLostToUpdates += (double) solver.spent * (before - freshEntries) / (before + 1);
    solver.spent = 0;
  }

  @Override
  public boolean refactorPays() {
    return workLostToUpdates > factorWork;
  }

  @Override
  public boolean keepingPays() {
    long multiplyAdds = 0;
    for (int step = 0; step < factors.steps; step++) {
      multiplyAdds += (long) factors.lowerColumns.count(step) * factors.upperRows.count(step);
    }
    return multiplyAdds <= factorWork;
  }

  @Override
  public double pivot(int step) {
    return factors.pivot(step);
  }

  @Override
  public long entries() {
    return factors.entries + pivots.dimension;
  }

  @Override
  public void export(SparseColumns lower, SparseColumns upper) {
    factors.export(false, lower);
    factors.export(true, upper);
  }

  @Override
  public void release() {
    factors.release();
    block.release();
  }

  private boolean eliminateByCost(SparseColumns basis) {
    int size = basis.size;
    double usual = Math.max(Math.sqrt(size), (double) basis.entries() / size);
    int longest = (int) (LONG_COLUMN * usual);
    if (!markowitz.eliminate(basis, pivots, longest)) {
      return false;
    }
    factorWork += ELIMINATION_COST * markowitz.visited;
    if (pivots.rank == size) {
      return true;
    }
    gilbertPeierls.start(basis, pivots.peeled);
    for (int slot = 0; slot < size; slot++) {
      if (pivots.stepOfSlot[slot] == Pivots.NONE
          && basis.count(slot) > longest
          && !gilbertPeierls.eliminate(basis, pivots, slot)) {
        return false;
      }
    }
    factorWork += ELIMINATION_COST * gilbertPeierls.visited;
    return true;
  }

  private boolean eliminateInOrder(SparseColumns basis) {
    gilbertPeierls.start(basis, pivots.peeled);
    for (int slot : columnOrder.of(basis, pivots)) {
      if (!gilbertPeierls.eliminate(basis, pivots, slot)) {
        return false;
      }
    }
    factorWork += ELIMINATION_COST * gilbertPeierls.visited;
    return true;
  }

  private void invertRow(int step) {
    if (step != inverseRowStep) {
      solver.load(step, 1);
      solver.forward(factors.upperRows, true, inverseRow);
      inverseRowStep = step;
    }
  }

  private void reserve(int size) {
    if (size + 2L * maxUpdates > Integer.MAX_VALUE / 2) {
      throw new MemoryLimitException(Long.MAX_VALUE);
    }
    // Each update adds a step, and permutations may add as many again.
    int steps = size + 2 * maxUpdates;
    factors.reset(size, steps);
    solver.reserve(steps);
    update.reserve(steps, maxUpdates);
    spike.reserve(steps);
    solution.reserve(steps);
    inverseRow.reserve(steps);
    scratch.reserve(steps);
    slotOfStep = Capacity.atLeast(slotOfStep, steps);
  }
}
