package dev.stirrup.bench.peer;

import dev.stirrup.matrix.SymmetricMatrix;
import dev.stirrup.matrix.internal.Csc;
import dev.stirrup.matrix.internal.MatrixAccess;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * One pattern with several variants of its values, so that no solver factors the same numbers twice
 * in a row. Each right-hand side is its variant times a vector of ones.
 *
 * @param pattern the lower triangle
 * @param values the entries of each variant, in the pattern's order
 * @param rightHandSides the right-hand side of each variant
 */
public record Problem(Csc pattern, double[][] values, double[][] rightHandSides) {
  /** Enough variants that none repeats at once, few enough to leave the cache to the solver. */
  public static final int VARIANTS = 4;

  /** The backward error of a right answer: about √ε, which threshold pivoting meets unrefined. */
  public static final double TOLERANCE = 1e-8;

  /** The entries of D lie within this distance of 1. */
  private static final double SPREAD = 0.005;

  /**
   * Makes the variants of a matrix. Variant 0 is the matrix A; the others are D·A·D for a diagonal
   * D near the identity, which keeps the inertia.
   */
  public static Problem of(SymmetricMatrix matrix) {
    return of(MatrixAccess.pattern(matrix), MatrixAccess.values(matrix));
  }

  private static Problem of(Csc pattern, double[] original) {
    var random = new SplittableRandom(1);
    int n = pattern.columns();
    double[][] values = new double[VARIANTS][pattern.entries()];
    for (int variant = 0; variant < VARIANTS; variant++) {
      double[] d = variant == 0 ? ones(n) : random.doubles(n, 1 - SPREAD, 1 + SPREAD).toArray();
      for (int j = 0; j < n; j++) {
        for (int p = pattern.start()[j]; p < pattern.start()[j + 1]; p++) {
          values[variant][p] = d[pattern.row()[p]] * original[p] * d[j];
        }
      }
    }
    return withVariants(pattern, values);
  }

  /** Takes any number of variants as they are. */
  public static Problem withVariants(Csc pattern, double[][] values) {
    double[] ones = ones(pattern.columns());
    double[][] rightHandSides = new double[values.length][];
    Arrays.setAll(rightHandSides, variant -> multiply(pattern, values[variant], ones));
    return new Problem(pattern, values, rightHandSides);
  }

  /** Returns one of the variants. */
  public SymmetricMatrix matrix(int variant) {
    return MatrixAccess.symmetric(pattern, values[variant]);
  }

  /** Returns the problem with one variant in place of every other. */
  public Problem repeating(int variant) {
    var same = new Problem(pattern, values.clone(), rightHandSides.clone());
    Arrays.fill(same.values, values[variant]);
    Arrays.fill(same.rightHandSides, rightHandSides[variant]);
    return same;
  }

  /** Returns the number of unknowns. */
  public int size() {
    return pattern.columns();
  }

  /** Returns the column of each entry. */
  public int[] entryColumns() {
    int[] column = new int[pattern.entries()];
    for (int j = 0; j < size(); j++) {
      Arrays.fill(column, pattern.start()[j], pattern.start()[j + 1], j);
    }
    return column;
  }

  /** Returns the same problem with a zero stored wherever the diagonal has no entry. */
  public Problem withFullDiagonal() {
    int n = size();
    int[] start = new int[n + 1];
    int[] row = new int[pattern.entries() + n];
    int[] place = new int[pattern.entries()];
    int count = 0;
    for (int j = 0; j < n; j++) {
      int diagonal = count++;
      row[diagonal] = j;
      for (int p = pattern.start()[j]; p < pattern.start()[j + 1]; p++) {
        int to = pattern.row()[p] == j ? diagonal : count++;
        row[to] = pattern.row()[p];
        place[p] = to;
      }
      start[j + 1] = count;
    }
    if (count == place.length) {
      return this;
    }
    double[][] padded = new double[values.length][count];
    for (int variant = 0; variant < values.length; variant++) {
      for (int p = 0; p < place.length; p++) {
        padded[variant][place[p]] = values[variant][p];
      }
    }
    return new Problem(new Csc(n, n, start, Arrays.copyOf(row, count)), padded, rightHandSides);
  }

  /** Returns the problem with a dominant positive diagonal, which needs no pivoting. */
  public Problem shifted() {
    Problem full = withFullDiagonal();
    double[] sums = full.absoluteRowSums(0);
    double[] original = full.values[0].clone();
    for (int j = 0; j < size(); j++) {
      original[full.pattern.start()[j]] = sums[j] + 1;
    }
    return of(full.pattern, original);
  }

  /** Returns ‖b − Ax‖∞ / (‖A‖∞‖x‖∞ + ‖b‖∞) by plain loops that share nothing with any solver. */
  public double backwardError(int variant, double[] x) {
    double error = norm(residual(variant, x));
    return error == 0
        ? 0
        : error / (norm(absoluteRowSums(variant)) * norm(x) + norm(rightHandSides[variant]));
  }

  /** Returns b − Ax. */
  double[] residual(int variant, double[] x) {
    double[] residual = multiply(pattern, values[variant], x);
    for (int i = 0; i < residual.length; i++) {
      residual[i] = rightHandSides[variant][i] - residual[i];
    }
    return residual;
  }

  private double[] absoluteRowSums(int variant) {
    double[] magnitudes = new double[pattern.entries()];
    for (int p = 0; p < magnitudes.length; p++) {
      magnitudes[p] = Math.abs(values[variant][p]);
    }
    return multiply(pattern, magnitudes, ones(size()));
  }

  private static double[] multiply(Csc pattern, double[] values, double[] x) {
    double[] y = new double[x.length];
    for (int j = 0; j < x.length; j++) {
      for (int p = pattern.start()[j]; p < pattern.start()[j + 1]; p++) {
        int i = pattern.row()[p];
        y[i] += values[p] * x[j];
        if (i != j) {
          y[j] += values[p] * x[i];
        }
      }
    }
    return y;
  }

  /** The largest magnitude, or NaN if there is one. */
  private static double norm(double[] x) {
    double largest = 0;
    for (double entry : x) {
      largest = Math.max(largest, Math.abs(entry));
    }
    return largest;
  }

  private static double[] ones(int n) {
    double[] ones = new double[n];
    Arrays.fill(ones, 1);
    return ones;
  }
}
