package dev.stirrup.solve;

import dev.stirrup.kernels.pivoting.PivotRule;
import dev.stirrup.matrix.ScalingMethod;
import dev.stirrup.matrix.ScalingOptions;
import dev.stirrup.matrix.internal.Csc;
import dev.stirrup.matrix.internal.ExactSums;
import dev.stirrup.matrix.internal.LinearSystem;
import dev.stirrup.matrix.internal.Passes;
import dev.stirrup.matrix.scaling.Scaler;
import dev.stirrup.solve.attempt.Step;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The values that were last factored, with their scaling and norms. */
final class FactoredMatrix {
  /** Plain sums over longer rows lose enough to hold refinement above rounding level. */
  private static final int LONG_ROW = 1000;

  final Csc pattern;

  /** The diagonal of S, in the caller's numbering. */
  final double[] scale;

  private final double[] rowSums;
  private final double[] natural;
  private final boolean hasLongRow;
  private double[] values = {};

  /** Counts the values that have been loaded. */
  long version;

  /** Whether its factorization has zero pivots. */
  boolean singular;

  /**
   * The zero tolerance that served earlier values, which a singular matrix is likely to need again.
   */
  double knownTolerance = PivotRule.USUAL_ZERO;

  /** The rows that are left out of the factorization, and so have a scale of 0. */
  final Deflation deflation;

  Scaler scaler;
  private ScalingOptions scaling;
  private final double @Nullable [] analysisScaling;

  FactoredMatrix(Csc pattern, ScalingOptions scaling, double @Nullable [] analysisScaling) {
    this.pattern = pattern;
    this.scaling = scaling;
    deflation = new Deflation(pattern.columns());
    this.analysisScaling = analysisScaling;
    scaler = new Scaler(pattern, scaling, analysisScaling);
    scale = new double[pattern.columns()];
    rowSums = new double[pattern.columns()];
    natural = new double[pattern.columns()];
    int longest = 0;
    for (int length : pattern.symmetricLengths()) {
      longest = Math.max(longest, length);
    }
    hasLongRow = longest > LONG_ROW;
  }

  double[] values() {
    return values;
  }

  /** Takes values that stay unchanged for as long as their factors are used, and scales them. */
  @SuppressWarnings("ReferenceEquality") // The caller passes one of two constants.
  void load(double[] stored, ScalingOptions wanted, Passes passes) {
    if (wanted != scaling) {
      scaler = new Scaler(pattern, wanted, analysisScaling);
      scaling = wanted;
    }
    values = stored;
    version++;
    deflation.clear();
    scaler.share(passes);
    scaler.scale(values, scale);
  }

  /** Carries out a step that changes the scaling, and returns false if it has nothing new. */
  boolean rescale(Step step) {
    deflation.lift(scale);
    boolean changed =
        switch (step) {
          case MATCH -> scaler.match(values, scale);
          case EQUILIBRATE -> scaler.equilibrate(values, scale);
          case BALANCE -> scaler.balance(values, scale);
          case DEFLATE -> deflation.choose(scaler, values, scale);
          case RESTORE -> {
            scaler.restore(scale);
            yield true;
          }
          default -> true;
        };
    deflation.apply(scale);
    return changed;
  }

  /** Returns whether the scaling has brought every row's largest entry close to 1. */
  boolean isEquilibrated() {
    return scaling.method() != ScalingMethod.NONE && scaling.method() != ScalingMethod.USER;
  }

  /** Writes the sum of the magnitudes in each row of A. */
  void sumRows(double[] sums) {
    largestRowSum(sums, false);
  }

  /** Returns ‖S·A·S‖∞. */
  double scaledNorm() {
    return largestRowSum(rowSums, true);
  }

  private double largestRowSum(double[] sums, boolean scaled) {
    int[] start = pattern.start();
    int[] row = pattern.row();
    Arrays.fill(sums, 0);
    double largest = 0;
    for (int j = 0; j < pattern.columns(); j++) {
      double sum = sums[j];
      for (int p = start[j]; p != start[j + 1]; p++) {
        double size = Math.abs(scaled ? values[p] * scale[row[p]] * scale[j] : values[p]);
        sum += size;
        sums[row[p]] += size;
      }
      sums[j] = sum;
      largest = Math.max(largest, sum);
    }
    return Math.min(largest, Double.MAX_VALUE);
  }

  /**
   * Returns the size of the smallest pivot that S·A·S gives rise to without cancellation. Row i's
   * is the largest a_ij² / ‖row j‖∞, which is about 1 in an equilibrated matrix.
   */
  double smallestNaturalPivot() {
    int[] start = pattern.start();
    int[] row = pattern.row();
    double[] largest = rowSums;
    Arrays.fill(largest, 0);
    for (int j = 0; j < pattern.columns(); j++) {
      for (int p = start[j]; p != start[j + 1]; p++) {
        double size = scaledSize(p, j);
        largest[j] = Math.max(largest[j], size);
        largest[row[p]] = Math.max(largest[row[p]], size);
      }
    }
    Arrays.fill(natural, 0);
    double smallest = Double.MAX_VALUE;
    for (int j = 0; j < pattern.columns(); j++) {
      for (int p = start[j]; p != start[j + 1]; p++) {
        double size = scaledSize(p, j);
        if (size > 0) {
          natural[j] = Math.max(natural[j], size * (size / largest[row[p]]));
          natural[row[p]] = Math.max(natural[row[p]], size * (size / largest[j]));
        }
      }
      smallest = largest[j] > 0 ? Math.min(smallest, natural[j]) : smallest;
    }
    return smallest == Double.MAX_VALUE ? 0 : smallest;
  }

  private double scaledSize(int entry, int column) {
    double size = Math.abs(values[entry] * scale[pattern.row()[entry]] * scale[column]);
    return Math.min(size, Double.MAX_VALUE);
  }

  /** Returns a diagonal entry, 0 if it is not stored. */
  double diagonal(int j) {
    int entry = pattern.find(j, j);
    return entry < 0 ? 0 : values[entry];
  }

  /** As {@link LinearSystem#subtractProduct}, with scratch of length n. */
  void subtractProduct(double[] x, double[] r, int offset, double[] sizes, double[] lost) {
    Arrays.fill(sizes, 0, scale.length, 0);
    if (hasLongRow) {
      Arrays.fill(lost, 0);
    }
    for (int j = 0; j < scale.length; j++) {
      if (hasLongRow) {
        subtractCompensated(j, x, r, offset, sizes, lost);
      } else {
        subtractPlainly(j, x, r, offset, sizes);
      }
    }
  }

  private void subtractCompensated(
      int j, double[] x, double[] r, int offset, double[] sizes, double[] lost) {
    int[] row = pattern.row();
    for (int p = pattern.start()[j], end = pattern.start()[j + 1]; p != end; p++) {
      int i = row[p];
      lost[j] += ExactSums.add(r, offset + j, -values[p] * x[i]);
      sizes[j] += Math.abs(values[p] * x[i]);
      if (i != j) {
        lost[i] += ExactSums.add(r, offset + i, -values[p] * x[j]);
        sizes[i] += Math.abs(values[p] * x[j]);
      }
    }
    r[offset + j] += lost[j];
  }

  private void subtractPlainly(int j, double[] x, double[] r, int offset, double[] sizes) {
    int[] row = pattern.row();
    double own = x[j];
    double sum = r[offset + j];
    double size = sizes[j];
    // The diagonal's second share goes to row j, which the sums then overwrite.
    for (int p = pattern.start()[j], end = pattern.start()[j + 1]; p != end; p++) {
      int i = row[p];
      double across = values[p] * x[i];
      double down = values[p] * own;
      sum -= across;
      size += Math.abs(across);
      r[offset + i] -= down;
      sizes[i] += Math.abs(down);
    }
    r[offset + j] = sum;
    sizes[j] = size;
  }
}
