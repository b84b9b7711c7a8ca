package dev.stirrup.matrix.scaling;

import dev.stirrup.matrix.internal.Csc;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;

/** A symmetric test matrix, and checks on its scalings that share no code with them. */
record Sample(Csc lower, double[] values) {
  /** Collects the entries of either triangle. */
  static final class Builder {
    private final int n;
    private final Map<Long, Double> entries = new TreeMap<>();

    Builder(int n) {
      this.n = n;
    }

    Builder set(int i, int j, double value) {
      entries.put((long) Math.min(i, j) * n + Math.max(i, j), value);
      return this;
    }

    Sample build() {
      int[] start = new int[n + 1];
      int[] row = new int[entries.size()];
      double[] values = new double[entries.size()];
      int p = 0;
      for (var entry : entries.entrySet()) {
        start[(int) (entry.getKey() / n) + 1]++;
        row[p] = (int) (entry.getKey() % n);
        values[p++] = entry.getValue();
      }
      for (int j = 0; j < n; j++) {
        start[j + 1] += start[j];
      }
      return new Sample(new Csc(n, n, start, row), values);
    }
  }

  /** Entries between 2^-range and 2^range, some of them stored zeros; often singular. */
  static Sample random(Random random, int n, int range) {
    var builder = new Builder(n);
    for (int k = random.nextInt(3 * n + 1); k > 0; k--) {
      builder.set(random.nextInt(n), random.nextInt(n), value(random, range));
    }
    return builder.build();
  }

  static double value(Random random, int range) {
    double size = Math.scalb(1 + random.nextDouble(), random.nextInt(-range, range + 1));
    return random.nextInt(12) == 0 ? 0 : random.nextBoolean() ? size : -size;
  }

  int n() {
    return lower.columns();
  }

  Sample scaled(double[] scale) {
    double[] scaled = values.clone();
    for (int j = 0; j < n(); j++) {
      for (int p = lower.start()[j]; p < lower.start()[j + 1]; p++) {
        scaled[p] *= scale[j] * scale[lower.row()[p]];
      }
    }
    return new Sample(lower, scaled);
  }

  double[][] dense() {
    double[][] dense = new double[n()][n()];
    for (int j = 0; j < n(); j++) {
      for (int p = lower.start()[j]; p < lower.start()[j + 1]; p++) {
        dense[j][lower.row()[p]] = values[p];
        dense[lower.row()[p]][j] = values[p];
      }
    }
    return dense;
  }

  double[] rowMaxima() {
    double[] largest = new double[n()];
    for (int j = 0; j < n(); j++) {
      for (int p = lower.start()[j]; p < lower.start()[j + 1]; p++) {
        int i = lower.row()[p];
        largest[i] = Math.max(largest[i], Math.abs(values[p]));
        largest[j] = Math.max(largest[j], Math.abs(values[p]));
      }
    }
    return largest;
  }

  /**
   * Tries every matching of a small matrix.
   *
   * @return for each size k, the largest Σ log₂|a| over matchings of k entries, or -∞
   */
  static double[] bestMatchings(double[][] a) {
    int n = a.length;
    double[] best = new double[n + 1];
    Arrays.fill(best, Double.NEGATIVE_INFINITY);
    extend(a, 0, 0, 0, best);
    return best;
  }

  private static void extend(double[][] a, int j, int used, double weight, double[] best) {
    if (j == a.length) {
      best[Integer.bitCount(used)] = Math.max(best[Integer.bitCount(used)], weight);
      return;
    }
    extend(a, j + 1, used, weight, best);
    for (int i = 0; i < a.length; i++) {
      if ((used >> i & 1) == 0 && a[i][j] != 0) {
        extend(a, j + 1, used | 1 << i, weight + log2(a[i][j]), best);
      }
    }
  }

  static double log2(double value) {
    return Math.log(Math.abs(value)) / Math.log(2);
  }
}
