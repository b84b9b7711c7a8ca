package dev.stirrup.lu.sparse;

import static dev.stirrup.lu.basis.ColumnBlock.WIDTH;

import dev.stirrup.lu.basis.ColumnBlock;
import dev.stirrup.lu.basis.Pivots;
import java.util.Arrays;

/** Solves for a block of dense right-hand sides in one sweep over each triangle. */
final class BlockSolver {
  private final SparseFactors factors;

  BlockSolver(SparseFactors factors) {
    this.factors = factors;
  }

  void solve(Pivots pivots, ColumnBlock block) {
    double[] y = block.bySteps(factors.steps);
    for (int row = 0; row < pivots.dimension; row++) {
      block.load(row, pivots.stepOfRow[row]);
    }
    sweep(factors.lowerColumns, true, false, y);
    for (int step = pivots.dimension; step < factors.steps; step++) {
      System.arraycopy(y, WIDTH * factors.lowerStep[step], y, WIDTH * step, WIDTH);
    }
    sweep(factors.upperColumns, false, true, y);
    for (int slot = 0; slot < pivots.dimension; slot++) {
      divide(pivots.stepOfSlot[slot], y);
      block.store(pivots.stepOfSlot[slot], slot);
    }
  }

  void solveTransposed(Pivots pivots, ColumnBlock block) {
    double[] y = block.bySteps(factors.steps);
    for (int slot = 0; slot < pivots.dimension; slot++) {
      block.load(slot, pivots.stepOfSlot[slot]);
      divide(pivots.stepOfSlot[slot], y);
    }
    sweep(factors.upperRows, true, true, y);
    for (int step = pivots.dimension; step < factors.steps; step++) {
      if (factors.lowerStep[step] != step && factors.pivot(step) != 0) {
        System.arraycopy(y, WIDTH * step, y, WIDTH * factors.lowerStep[step], WIDTH);
      }
    }
    sweep(factors.lowerRows, false, false, y);
    for (int row = 0; row < pivots.dimension; row++) {
      block.store(pivots.stepOfRow[row], row);
    }
  }

  private void divide(int step, double[] y) {
    double pivot = factors.pivot(step);
    for (int c = 0; c < WIDTH; c++) {
      y[WIDTH * step + c] /= pivot;
    }
  }

  private void sweep(SparseLines lines, boolean ascending, boolean upper, double[] y) {
    for (int k = 0; k < factors.steps; k++) {
      int step = ascending ? k : factors.steps - 1 - k;
      int source = WIDTH * step;
      if (upper && factors.pivot(step) == 0) {
        Arrays.fill(y, source, source + WIDTH, 0);
        continue;
      }
      for (long at = lines.begin(step), end = lines.end(step); at != end; at += SparseLines.ENTRY) {
        ColumnBlock.subtract(y, WIDTH * SparseLines.index(at), SparseLines.value(at), source);
      }
    }
  }
}
