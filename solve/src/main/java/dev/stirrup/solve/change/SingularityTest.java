package dev.stirrup.solve.change;

import dev.stirrup.matrix.internal.LinearSystem;
import java.util.SplittableRandom;

/**
 * Finds out whether a small pivot is real, by a test against the matrix M itself.
 *
 * <p>One step of inverse iteration turns a random vector into the direction r in which the factors
 * are nearest to singular. If M is singular, r is its null vector, and no x makes r - M·x shorter
 * than r. If the factors do give a short residual, they also have the sign of that eigenvalue
 * right.
 */
final class SingularityTest {
  /** The residual, with all that rounding may hide of it, must be this share of r at most. */
  private static final double SHORT = 1.0 / 16;

  private static final double ROUNDING = 0x1p-51;

  private final LinearSystem system;
  private final double[] start;
  private final double[] x;
  private final double[] r;
  private final double[] sizes;

  SingularityTest(LinearSystem system, int size) {
    this.system = system;
    start = new SplittableRandom(1).doubles(size, -1, 1).toArray();
    x = new double[size];
    r = new double[size];
    sizes = new double[size];
  }

  /** Tests S·M·S, on the indices whose scale is not zero. */
  boolean passes(double[] scale) {
    for (int i = 0; i < x.length; i++) {
      x[i] = scale[i] == 0 ? 0 : start[i] / scale[i];
    }
    system.solveInPlace(1, x);
    double largest = 0;
    for (int i = 0; i < x.length; i++) {
      x[i] = scale[i] == 0 ? 0 : x[i] / scale[i];
      largest = Math.max(largest, Math.abs(x[i]));
    }
    double length = 0;
    for (int i = 0; i < x.length; i++) {
      double entry = x[i] / largest;
      length += entry * entry;
      r[i] = scale[i] == 0 ? 0 : entry / scale[i];
      x[i] = r[i];
    }
    system.solveInPlace(1, x);
    system.subtractProduct(x, r, 0, sizes);
    double left = 0;
    for (int i = 0; i < x.length; i++) {
      double entry = (Math.abs(r[i]) + ROUNDING * sizes[i]) * scale[i];
      left += entry * entry;
    }
    return left <= SHORT * SHORT * length;
  }
}
