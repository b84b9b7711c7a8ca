package dev.stirrup.solve;

import dev.stirrup.matrix.internal.LinearSystem;
import dev.stirrup.matrix.internal.Refiner;
import org.jspecify.annotations.Nullable;

/** A factored matrix, with one thread's workspace for refinement. */
abstract class FactoredSystem implements LinearSystem {
  final FactoredMatrix matrix;
  final Refiner refiner;
  private final double[] rowSums;
  private final double[] scratch;

  private @Nullable NullProjection projection;

  /** The version of the values whose rows have been summed. */
  private long summed = -1;

  FactoredSystem(FactoredMatrix matrix) {
    this.matrix = matrix;
    int n = matrix.pattern.columns();
    rowSums = new double[n];
    scratch = new double[n];
    refiner = new Refiner(this, n);
  }

  /**
   * Replaces x by F·L⁻ᵀ·D⁻¹·L⁻¹·F·x for a diagonal F, in the caller's numbering. Zero pivots and
   * held variables get 0. With {@code halfway} it gives D⁻¹·L⁻¹·F·x.
   */
  abstract void applyInverse(double[] x, double[] factor, boolean halfway);

  /** Writes the size of each variable's pivot: 0 for a zero pivot, and NaN for a held variable. */
  abstract void pivotSizes(double[] sizes);

  /** Returns whether some variables have no pivot because they are held back. */
  boolean holdsVariables() {
    return false;
  }

  @Override
  public final int size() {
    return rowSums.length;
  }

  @Override
  public final double[] rowSums() {
    if (summed != matrix.version) {
      matrix.sumRows(rowSums);
      summed = matrix.version;
    }
    return rowSums;
  }

  @Override
  public final void subtractProduct(double[] x, double[] r, int offset, double[] sizes) {
    matrix.subtractProduct(x, r, offset, sizes, scratch);
  }

  @Override
  public final void makeConsistent(double[] r, int offset) {
    if (matrix.singular) {
      if (projection == null) {
        projection = new NullProjection(this);
      }
      projection.apply(r, offset);
    }
  }
}
