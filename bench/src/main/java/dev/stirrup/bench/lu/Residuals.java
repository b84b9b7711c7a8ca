package dev.stirrup.bench.lu;

import dev.stirrup.matrix.SparseMatrix;
import java.util.Arrays;

/** Backward errors ‖a - B·x‖ / (‖B‖·‖x‖ + ‖a‖) in the ∞-norm, for bases drawn from one matrix. */
final class Residuals {
  private final int[] start;
  private final int[] rows;
  private final double[] values;
  private final double[] residual;
  private final double[] rowSum;

  Residuals(SparseMatrix matrix) {
    start = matrix.columnStarts();
    rows = matrix.rowIndices();
    values = matrix.values();
    residual = new double[matrix.rows()];
    rowSum = new double[matrix.rows()];
  }

  /** Returns the error of x as a solution of B·x = a. */
  double of(int[] basis, double[] x, double[] a) {
    System.arraycopy(a, 0, residual, 0, a.length);
    return error(basis, false, x);
  }

  /** Returns the larger error of B·x = column and Bᵀ·y = e_slot. */
  double ofPivot(int[] basis, int slot, int column, double[] x, double[] y) {
    Arrays.fill(residual, 0);
    for (int p = start[column]; p < start[column + 1]; p++) {
      residual[rows[p]] = values[p];
    }
    double forward = error(basis, false, x);
    Arrays.fill(residual, 0);
    residual[slot] = 1;
    return Math.max(forward, error(basis, true, y));
  }

  private double error(int[] basis, boolean transposed, double[] x) {
    double given = largest(residual);
    Arrays.fill(rowSum, 0);
    for (int slot = 0; slot < basis.length; slot++) {
      for (int p = start[basis[slot]]; p < start[basis[slot] + 1]; p++) {
        int i = transposed ? slot : rows[p];
        residual[i] -= values[p] * x[transposed ? rows[p] : slot];
        rowSum[i] += Math.abs(values[p]);
      }
    }
    double error = largest(residual) / (largest(rowSum) * largest(x) + given);
    return Double.isNaN(error) ? Double.POSITIVE_INFINITY : error;
  }

  private static double largest(double[] vector) {
    double largest = 0;
    for (double entry : vector) {
      largest = Math.max(largest, Math.abs(entry));
    }
    return largest;
  }
}
