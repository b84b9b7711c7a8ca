package dev.stirrup.lu;

import dev.stirrup.lu.basis.Capacity;
import dev.stirrup.lu.basis.PackedVector;
import dev.stirrup.lu.basis.StoredBasis;
import dev.stirrup.matrix.internal.LinearSystem;
import dev.stirrup.matrix.internal.Refiner;
import java.util.Arrays;

/** The stored basis, or its transpose, as a system for the {@link Refiner}. */
final class BasisRefinement implements LinearSystem {
  /** Solves in place with the factors of the basis or of its transpose. */
  interface Factors {
    void solve(boolean transposed, double[] x);
  }

  private final StoredBasis basis;
  private final Factors factors;
  private final Refiner refiner = new Refiner(this, 0);
  private final Refiner.Results results = new Refiner.Results();
  private double[] dense = new double[0];
  private double[] rowSums = new double[0];
  private boolean transposed;

  BasisRefinement(StoredBasis basis, Factors factors) {
    this.basis = basis;
    this.factors = factors;
  }

  /** Solves in place and returns the normwise backward error. */
  double solve(boolean transpose, double[] x, int maxSteps, double tolerance) {
    LuArguments.refinement(maxSteps, tolerance);
    transposed = transpose;
    int size = size();
    rowSums = Capacity.atLeast(rowSums, size);
    refiner.solve(1, x, size, x, size, maxSteps, tolerance, results);
    return infiniteIfNaN(results.normwise[0]);
  }

  /** Does the same for a packed vector. */
  double solve(boolean transpose, PackedVector vector, int maxSteps, double tolerance) {
    int size = size();
    dense = Capacity.atLeast(dense, size);
    vector.expand(dense, size);
    double error = solve(transpose, dense, maxSteps, tolerance);
    vector.gather(dense, size);
    return error;
  }

  int steps() {
    return results.steps[0];
  }

  double componentwiseError() {
    return infiniteIfNaN(results.componentwise[0]);
  }

  private static double infiniteIfNaN(double error) {
    return Double.isNaN(error) ? Double.POSITIVE_INFINITY : error;
  }

  @Override
  public int size() {
    return basis.dimension();
  }

  /** The sums are those that the last product found. */
  @Override
  public double[] rowSums() {
    return rowSums;
  }

  @Override
  public void subtractProduct(double[] x, double[] r, int offset, double[] sizes) {
    Arrays.fill(rowSums, 0, size(), 0);
    Arrays.fill(sizes, 0, size(), 0);
    basis.subtractProduct(transposed, x, r, rowSums, sizes);
  }

  @Override
  public void solveInPlace(int count, double[] column) {
    factors.solve(transposed, column);
  }
}
