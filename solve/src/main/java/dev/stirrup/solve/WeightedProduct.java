package dev.stirrup.solve;

import dev.stirrup.matrix.internal.Checkpoint;
import dev.stirrup.matrix.internal.ExactSums;
import java.util.Arrays;

/** Products with W·A·W for a diagonal W of powers of two, in working precision or in twice that. */
final class WeightedProduct {
  /** The diagonal of W. */
  final double[] weight;

  private final FactoredMatrix matrix;
  private final double[] lost;

  WeightedProduct(FactoredMatrix matrix) {
    this.matrix = matrix;
    weight = new double[matrix.scale.length];
    lost = new double[weight.length];
  }

  /** r -= W·A·W·x. */
  void subtract(double[] x, double[] r) {
    for (int j = 0; j < weight.length; j++) {
      subtractColumn(j, x, r);
    }
  }

  private void subtractColumn(int j, double[] x, double[] r) {
    int[] row = matrix.pattern.row();
    double[] values = matrix.values();
    double sum = r[j];
    // The diagonal's second share goes to r[j], which the sum then overwrites.
    for (int p = matrix.pattern.start()[j], end = matrix.pattern.start()[j + 1]; p != end; p++) {
      int i = row[p];
      double entry = values[p] * (weight[i] * weight[j]);
      sum -= entry * x[i];
      r[i] -= entry * x[j];
    }
    r[j] = sum;
  }

  /**
   * r -= W·A·W·(x + tail), with the error of one rounding at the end.
   *
   * @return |x|ᵀ·|W·A·W|·|x|
   */
  double subtractAccurately(double[] x, double[] tail, double[] r) {
    Arrays.fill(lost, 0);
    double mass = 0;
    for (int j = 0; j < weight.length; j++) {
      mass += subtractColumnAccurately(j, x, tail, r);
    }
    return mass;
  }

  private double subtractColumnAccurately(int j, double[] x, double[] tail, double[] r) {
    Checkpoint.poll(j);
    int[] row = matrix.pattern.row();
    double[] values = matrix.values();
    double sum = r[j];
    double error = lost[j];
    double mass = 0;
    for (int p = matrix.pattern.start()[j], end = matrix.pattern.start()[j + 1]; p != end; p++) {
      int i = row[p];
      double entry = -values[p] * (weight[i] * weight[j]);
      // A null vector is often sparse, and a tail is zero where its head is.
      if (x[i] != 0) {
        double term = entry * x[i];
        error += ExactSums.sumError(sum, term) + rest(entry, x[i], tail[i]);
        sum += term;
        mass += (i == j ? 1 : 2) * Math.abs(term * x[j]);
      }
      if (x[j] != 0 && i != j) {
        lost[i] += ExactSums.add(r, i, entry * x[j]) + rest(entry, x[j], tail[j]);
      }
    }
    r[j] = sum + error;
    return mass;
  }

  /** Returns entry·(head + tail) less the rounded entry·head. */
  private static double rest(double entry, double head, double tail) {
    return ExactSums.productError(entry, head) + entry * tail;
  }
}
