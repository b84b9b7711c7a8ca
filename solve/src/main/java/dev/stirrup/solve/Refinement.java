package dev.stirrup.solve;

import dev.stirrup.solve.sweep.Refiner;
import java.util.Objects;

/**
 * Asks a solve to refine, and afterwards says how that went. Reusing one allocates nothing; it
 * belongs to one thread at a time.
 *
 * <p>The backward error is ‖b - A·x‖∞ / (‖A‖∞·‖x‖∞ + ‖b‖∞). Refinement stops at the target, at the
 * cap, or when a step gains under a tenth, and x is the best iterate seen.
 */
public final class Refinement {
  private final int maxSteps;
  private final double target;
  private int count;
  private int[] steps = new int[1];
  private double[] errors = new double[1];

  /** Asks for a backward error of 2⁻⁵² within 10 steps. */
  public Refinement() {
    this(10, 0x1p-52);
  }

  /**
   * Asks for a given effort.
   *
   * @param maxSteps the most corrections; 0 only measures the error
   * @param target the backward error that is good enough
   */
  public Refinement(int maxSteps, double target) {
    this.maxSteps = (int) Arguments.atLeast("maxSteps", maxSteps, 0);
    this.target = Arguments.inRange("target", target, 0, 1);
  }

  void run(Refiner refiner, int columns, double[] b, int ldb, double[] x, int ldx) {
    if (steps.length < columns) {
      errors = new double[columns];
      steps = new int[columns];
    }
    count = 0;
    refiner.solve(columns, b, ldb, x, ldx, maxSteps, target, steps, errors);
    count = columns;
  }

  /** {@return the most corrections in any solution of the last solve} */
  public int steps() {
    int most = 0;
    for (int j = 0; j < count; j++) {
      most = Math.max(most, steps[j]);
    }
    return most;
  }

  /**
   * Returns the corrections in one solution of the last solve.
   *
   * @param column which right-hand side
   * @return the number of corrections kept
   */
  public int steps(int column) {
    return steps[Objects.checkIndex(column, count)];
  }

  /** {@return the worst backward error of the last solve; NaN if a solution overflowed} */
  public double backwardError() {
    double worst = 0;
    for (int j = 0; j < count; j++) {
      worst = Math.max(worst, errors[j]);
    }
    return worst;
  }

  /**
   * Returns the backward error of one solution of the last solve.
   *
   * @param column which right-hand side
   * @return its backward error
   */
  public double backwardError(int column) {
    return errors[Objects.checkIndex(column, count)];
  }

  /** {@return whether every solution of the last solve met the target} */
  public boolean converged() {
    return backwardError() <= target;
  }
}
