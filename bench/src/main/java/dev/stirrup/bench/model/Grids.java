package dev.stirrup.bench.model;

import java.util.function.IntConsumer;

/** Finite-difference problems on a square or cubic grid with a Dirichlet boundary. */
public final class Grids {
  /** A shift this close to an eigenvalue leaves its sign to rounding. */
  private static final double LEAST_GAP = 1e-10;

  private Grids() {}

  /**
   * Returns K − shift·I for the Laplacian K. The eigenvalues of K are the sums of one 2 − 2·cos(kπ
   * / (side + 1)) for each dimension, which gives the inertia.
   */
  public static ModelProblem laplacian(int dimensions, int side, double shift) {
    Triplets.requirePositive("dimensions", dimensions);
    Triplets.requirePositive("side", side);
    var entries = new Triplets(StrictMath.pow(side, dimensions));
    int points = Math.powExact(side, dimensions);
    double[] line = new double[side];
    for (int k = 0; k < side; k++) {
      line[k] = 2 - 2 * StrictMath.cos((k + 1) * Math.PI / (side + 1));
    }
    int negative = 0;
    for (int p = 0; p < points; p++) {
      int point = p;
      entries.add(point, point, 2 * dimensions - shift);
      forLaterNeighbours(dimensions, side, point, other -> entries.add(other, point, -1));
      double eigenvalue = -shift;
      for (int stride = 1, d = 0; d < dimensions; d++, stride *= side) {
        eigenvalue += line[point / stride % side];
      }
      if (!(Math.abs(eigenvalue) > LEAST_GAP) || Double.isInfinite(eigenvalue)) {
        throw new IllegalArgumentException("shift " + shift + " is an eigenvalue or not finite");
      }
      negative += eigenvalue < 0 ? 1 : 0;
    }
    String description = "Laplacian on a " + side + "^" + dimensions + " grid";
    return new ModelProblem(
        shift == 0 ? description : description + ", less " + shift + " on the diagonal",
        entries.toMatrix(),
        negative);
  }

  /** Returns the KKT system of {@link PoissonControl} for the Laplacian. */
  public static ModelProblem poissonControl(int dimensions, int side) {
    return PoissonControl.of(
        laplacian(dimensions, side, 0).matrix(), "a " + side + "^" + dimensions + " grid");
  }

  private static void forLaterNeighbours(int dimensions, int side, int point, IntConsumer action) {
    for (int stride = 1, d = 0; d < dimensions; d++, stride *= side) {
      if (point / stride % side < side - 1) {
        action.accept(point + stride);
      }
    }
  }
}
