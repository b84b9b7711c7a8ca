package dev.stirrup.solve.sweep;

import static dev.stirrup.memory.Raw.getDouble;
import static dev.stirrup.memory.Raw.getInt;

import dev.stirrup.kernels.blocked.Sweeps;
import dev.stirrup.kernels.blocked.Trsm;
import dev.stirrup.kernels.micro.Kernels;
import dev.stirrup.kernels.micro.Layout;
import dev.stirrup.kernels.pivoting.PairInverse;
import dev.stirrup.memory.Blocks;
import dev.stirrup.numeric.Factors;
import dev.stirrup.numeric.parallel.TreeExecutor;
import dev.stirrup.numeric.parallel.TreeWorker;
import dev.stirrup.symbolic.assembly.PrivateCopies;
import dev.stirrup.symbolic.assembly.Tasks;

/**
 * The three steps of a solve on several vectors, held transposed: the entries of one variable lie
 * side by side. So every step runs on whole vectors, however small the front.
 */
final class PanelSweep {
  /** Fronts with fewer pivots do not repay gathering their rows for TRSM and GEMM. */
  private static final int LEAST_PIVOTS = 3;

  final TreeExecutor.Body forward = new Direction(true);
  final TreeExecutor.Body backward = new Direction(false);

  private final Factors factors;
  private final Tasks tasks;
  private final PrivateCopies copies;
  private final int n;
  private final PairInverse inverse = new PairInverse();
  private int width;
  private long x;
  private long work;
  private long workBytes;
  private long gatheredBytes;

  PanelSweep(Factors factors) {
    this.factors = factors;
    tasks = factors.plan.tasks();
    copies = factors.plan.copies();
    n = factors.plan.fronts().size();
  }

  /** Returns the scratch that each worker needs. */
  static long scratchBytes(int width, int largestFront) {
    return Blocks.align(8L * width * largestFront) + Trsm.scratchBytes(width, largestFront);
  }

  void use(int vectors, long panel, long scratch, int largestFront) {
    width = vectors;
    x = panel;
    work = scratch;
    workBytes = scratchBytes(vectors, largestFront);
    gatheredBytes = Blocks.align(8L * vectors * largestFront);
  }

  /** Returns the address of a variable's or a slot's entries. */
  long at(int index) {
    return x + 8L * width * index;
  }

  /** X = D⁻¹·X, with 0 for a zero pivot. */
  void divide(Kernels kernels) {
    for (int v = 0; v < n - factors.plan.fronts().held(); v++) {
      int mate = factors.mate(v);
      if (mate >= 0) {
        factors.readInverse(v, mate, inverse);
        inverse.apply(width, at(v), at(mate));
      } else if (mate == Factors.ALONE) {
        Sweeps.divide(kernels, width, factors.diagonal(v), at(v));
      }
    }
  }

  private boolean forward(int task, TreeWorker worker) {
    Kernels kernels = worker.kernels();
    kernels.zero(
        (long) width * (copies.start()[task + 1] - copies.start()[task]), at(copies.start()[task]));
    for (int p = tasks.childStart()[task]; p < tasks.childStart()[task + 1]; p++) {
      int child = tasks.children()[p];
      for (int slot = copies.start()[child]; slot < copies.start()[child + 1]; slot++) {
        kernels.addScaled(width, 1, at(slot), at(copies.target()[slot - n]));
      }
    }
    for (int s = tasks.start()[task]; s < tasks.start()[task + 1]; s++) {
      sweep(worker, s, true);
    }
    return true;
  }

  private boolean backward(int task, TreeWorker worker) {
    for (int slot = copies.start()[task]; slot < copies.start()[task + 1]; slot++) {
      worker.kernels().scale(width, 1, at(copies.target()[slot - n]), at(slot));
    }
    for (int s = tasks.start()[task + 1] - 1; s >= tasks.start()[task]; s--) {
      sweep(worker, s, false);
    }
    return true;
  }

  private void sweep(TreeWorker worker, int front, boolean down) {
    if (factors.eliminated[front] < LEAST_PIVOTS) {
      direct(worker.kernels(), front, down);
    } else {
      blocked(worker, front, down);
    }
  }

  private void direct(Kernels kernels, int front, boolean down) {
    int rows = factors.rows[front];
    int pivots = factors.eliminated[front];
    long index = factors.index[front];
    for (int k = 0; k < pivots; k++) {
      int j = down ? k : pivots - 1 - k;
      long pivot = at(getInt(index + 4L * j));
      long column = Layout.at(factors.values[front], Layout.packed(rows), 0, j);
      for (int i = j + 1; i < rows; i++) {
        long row = at(getInt(index + 4L * i));
        kernels.addScaled(
            width, -getDouble(column + 8L * i), down ? pivot : row, down ? row : pivot);
      }
    }
  }

  private void blocked(TreeWorker worker, int front, boolean down) {
    Kernels kernels = worker.kernels();
    int rows = factors.rows[front];
    int pivots = factors.eliminated[front];
    long gathered = work + worker.id() * workBytes;
    long scratch = gathered + gatheredBytes;
    move(kernels, factors.index[front], rows, gathered, true);
    if (down) {
      Sweeps.forwardMany(kernels, width, rows, pivots, factors.values[front], gathered, scratch);
    } else {
      Sweeps.backwardMany(kernels, width, rows, pivots, factors.values[front], gathered, scratch);
    }
    move(kernels, factors.index[front], down ? rows : pivots, gathered, false);
  }

  private void move(Kernels kernels, long index, int rows, long dense, boolean gathering) {
    for (int i = 0; i < rows; i++) {
      long home = at(getInt(index + 4L * i));
      long copy = dense + 8L * width * i;
      kernels.scale(width, 1, gathering ? home : copy, gathering ? copy : home);
    }
  }

  private final class Direction implements TreeExecutor.Body {
    private final boolean down;

    Direction(boolean down) {
      this.down = down;
    }

    @Override
    public boolean run(int task, TreeWorker worker) {
      return down ? forward(task, worker) : backward(task, worker);
    }
  }
}
