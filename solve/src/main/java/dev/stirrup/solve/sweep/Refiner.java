package dev.stirrup.solve.sweep;

/**
 * Iterative refinement in working precision, which keeps each column's best iterate. Corrections
 * are solved together for the columns that have not converged. It keeps its workspace.
 */
public final class Refiner {
  /** A step must cut the error to this share, or the column has gone as far as it will. */
  private static final double PROGRESS = 0.9;

  /** The most entries in each of the workspace's two arrays, unless one column has more. */
  private static final int BATCH_ENTRIES = 1 << 23;

  private final LinearSystem system;
  private final int n;
  private final int[] active = new int[Substitution.WIDEST];
  private final double[] trial;
  private double[] given;
  private double[] residuals;

  /** Makes a refiner with room for one column. */
  public Refiner(LinearSystem system) {
    this.system = system;
    n = system.size();
    trial = new double[n];
    given = new double[n];
    residuals = new double[n];
  }

  /**
   * Solves and refines {@code count} columns; b and x may be one array. For each column it writes
   * the corrections kept and the backward error ‖b - A·x‖∞ / (‖A‖∞·‖x‖∞ + ‖b‖∞).
   */
  public void solve(
      int count,
      double[] b,
      int ldb,
      double[] x,
      int ldx,
      int maxSteps,
      double target,
      int[] steps,
      double[] errors) {
    int batch = Math.min(count, Math.clamp(BATCH_ENTRIES / Math.max(1, n), 1, active.length));
    if (given.length < batch * n) {
      residuals = new double[batch * n];
      given = new double[batch * n];
    }
    for (int first = 0; first < count; first += batch) {
      int open = Math.min(batch, count - first);
      for (int j = 0; j < open; j++) {
        System.arraycopy(b, (first + j) * ldb, given, j * n, n);
        active[j] = j;
      }
      System.arraycopy(given, 0, residuals, 0, open * n);
      for (int step = 0; open > 0; step++) {
        system.solveInPlace(open, residuals);
        int kept = 0;
        for (int k = 0; k < open; k++) {
          int column = first + active[k];
          double before = errors[column];
          double error = tryCorrection(k, step > 0, x, column * ldx, kept);
          if (step == 0 || error < before) {
            System.arraycopy(trial, 0, x, column * ldx, n);
            steps[column] = step;
            errors[column] = error;
          }
          if (error > target && step < maxSteps && (step == 0 || error < PROGRESS * before)) {
            active[kept++] = active[k];
          }
        }
        open = kept;
      }
    }
  }

  /** Forms the k-th corrected iterate, puts its residual in a slot, and returns its error. */
  private double tryCorrection(int k, boolean adding, double[] x, int offset, int slot) {
    System.arraycopy(residuals, k * n, trial, 0, n);
    for (int i = 0; adding && i < n; i++) {
      trial[i] += x[offset + i];
    }
    System.arraycopy(given, active[k] * n, residuals, slot * n, n);
    system.subtractProduct(trial, 0, residuals, slot * n);
    double residual = largest(residuals, slot * n);
    if (residual == 0) {
      return 0;
    }
    double solution = largest(trial, 0);
    double rhs = largest(given, active[k] * n);
    // Dividing through by ‖x‖ keeps a huge denominator from passing for a small error.
    double shrink = Math.max(1, solution);
    return (residual / shrink)
        / Math.min(Double.MAX_VALUE, system.norm() * (solution / shrink) + rhs / shrink);
  }

  private double largest(double[] vector, int offset) {
    long largest = 0;
    for (int i = offset; i < offset + n; i++) {
      largest = Math.max(largest, Double.doubleToRawLongBits(vector[i]) & Long.MAX_VALUE);
    }
    return Double.longBitsToDouble(largest);
  }
}
