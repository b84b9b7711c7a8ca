package dev.stirrup.solve.proof;

import dev.stirrup.matrix.internal.Csc;
import java.util.Arrays;

/**
 * What follows from a proven σ_min(S·A·S) ≥ gap, through A⁻¹ = S·(S·A·S)⁻¹·S. Every operation is
 * followed by a step to the next double outwards, which also covers underflow.
 */
public final class InverseBound {
  private final Csc lower;
  private final double[] values;
  private final int[] exponents;
  private final int largestExponent;
  private final double gap;

  /** Takes A's lower triangle and the exponents of S, which nobody may change afterwards. */
  public InverseBound(Csc lower, double[] values, int[] exponents, double gap) {
    this.lower = lower;
    this.values = values;
    this.exponents = exponents;
    this.gap = gap;
    largestExponent = Arrays.stream(exponents).max().orElse(0);
  }

  /** Returns a lower bound on the smallest singular value of A. */
  public double smallestSingularValue() {
    return Math.max(0, Math.nextDown(Math.scalb(gap, -2 * largestExponent)));
  }

  /** Returns an upper bound on ‖x - A⁻¹·b‖₂, which is max(S)·‖S·(b - A·x)‖₂ / gap. */
  public double forwardError(double[] b, double[] x) {
    double[] least = b.clone();
    double[] most = b.clone();
    for (int j = 0; j < lower.columns(); j++) {
      for (int p = lower.start()[j]; p < lower.start()[j + 1]; p++) {
        int i = lower.row()[p];
        subtract(values[p] * x[j], i, least, most);
        if (i != j) {
          subtract(values[p] * x[i], j, least, most);
        }
      }
    }
    double largest = 0;
    for (int i = 0; i < most.length; i++) {
      double size = Math.max(Math.abs(least[i]), Math.abs(most[i]));
      most[i] = Math.nextUp(Math.scalb(size, exponents[i]));
      largest = Math.max(largest, most[i]);
    }
    double squares = 0;
    for (double size : most) {
      double share = Math.nextUp(size / largest);
      squares = Math.nextUp(squares + Math.nextUp(share * share));
    }
    double norm = Math.nextUp(largest * Math.nextUp(Math.sqrt(squares)));
    double bound = Math.nextUp(Math.scalb(Math.nextUp(norm / gap), largestExponent));
    return Double.isNaN(bound) ? Double.POSITIVE_INFINITY : bound;
  }

  private static void subtract(double product, int row, double[] least, double[] most) {
    least[row] = Math.nextDown(least[row] - Math.nextUp(product));
    most[row] = Math.nextUp(most[row] - Math.nextDown(product));
  }
}
