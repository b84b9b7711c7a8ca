package dev.stirrup.bench.peer;

import dev.stirrup.matrix.SymmetricMatrix;
import dev.stirrup.matrix.internal.Csc;
import dev.stirrup.matrix.internal.MatrixAccess;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * One pattern with several variants of its values, so that no solver factors the same numbers twice
 * in a row. Variant 0 is the matrix A; the others are D·A·D for a diagonal D near the identity,
 * which keeps the inertia. Each right-hand side is its variant times a vector of ones.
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

  /** Makes the variants of a matrix. */
  public static Problem of(SymmetricMatrix matrix) {
    return of(MatrixAccess.pattern(matrix), MatrixAccess.values(matrix));
  }

  private static Problem of(Csc pattern, double[] original) {
    var random = new SplittableRandom(1);
    int n = pattern.columns();
    double[][] values = new double[VARIANTS][pattern.entries()];
    double[][] rightHandSides = new double[VARIANTS][];
    for (int variant = 0; variant < VARIANTS; variant++) {
      double[] d = variant == 0 ? ones(n) : random.doubles(n, 1 - SPREAD, 1 + SPREAD).toArray();
      for (int j = 0; j < n; j++) {
        for (int p = pattern.start()[j]; p < pattern.start()[j + 1]; p++) {
          values[variant][p] = d[pattern.row()[p]] * original[p] * d[j];
        }
      }
      rightHandSides[variant] = multiply(pattern, values[variant], ones(n));
    }
    return new Problem(pattern, values, rightHandSides);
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
    double[] original = new double[row.length];
    int count = 0;
    for (int j = 0; j < n; j++) {
      int diagonal = count++;
      row[diagonal] = j;
      for (int p = pattern.start()[j]; p < pattern.start()[j + 1]; p++) {
        int to = pattern.row()[p] == j ? diagonal : count++;
        row[to] = pattern.row()[p];
        original[to] = values[0][p];
      }
      start[j + 1] = count;
    }
    return of(new Csc(n, n, start, Arrays.copyOf(row, count)), original);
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
    double[] b = rightHandSides[variant];
    double[] residual = multiply(pattern, values[variant], x);
    Arrays.setAll(residual, i -> b[i] - residual[i]);
    double error = norm(residual);
    return error == 0 ? 0 : error / (norm(absoluteRowSums(variant)) * norm(x) + norm(b));
  }

  private double[] absoluteRowSums(int variant) {
    return multiply(pattern, Arrays.stream(values[variant]).map(Math::abs).toArray(), ones(size()));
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
    return Arrays.stream(x).map(Math::abs).max().orElse(0);
  }

  private static double[] ones(int n) {
    double[] ones = new double[n];
    Arrays.fill(ones, 1);
    return ones;
  }
}
