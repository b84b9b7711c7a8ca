package dev.stirrup.solve.sweep;

/** A factored matrix, as iterative refinement sees it. */
public interface LinearSystem {
  /** Returns the order of A. */
  int size();

  /** Returns ‖A‖∞. */
  double norm();

  /** r -= A·x, for the vectors that start at the given offsets. */
  void subtractProduct(double[] x, int xOffset, double[] r, int rOffset);

  /** Replaces consecutive columns by their solutions. */
  void solveInPlace(int count, double[] columns);
}
