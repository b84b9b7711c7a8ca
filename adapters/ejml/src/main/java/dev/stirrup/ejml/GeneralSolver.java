package dev.stirrup.ejml;

import dev.stirrup.lu.LuOptions;
import dev.stirrup.lu.LuStatus;
import dev.stirrup.lu.SparseLu;
import dev.stirrup.matrix.SparseMatrix;
import org.jspecify.annotations.Nullable;

/** The sparse LU. Its solves are refined, to match the accuracy of EJML's partial pivoting. */
final class GeneralSolver extends EjmlSolver {
  private final SparseLu lu;
  private @Nullable SparseMatrix matrix;
  private double[] column = new double[0];

  GeneralSolver(LuOptions options) {
    super(false);
    lu = new SparseLu(options);
  }

  @Override
  boolean factor(Entries a, boolean samePattern) {
    int size = a.start.length - 1;
    if (samePattern && matrix != null) {
      matrix = matrix.withValues(a.value);
    } else {
      matrix = SparseMatrix.fromCsc(size, size, a.start, a.row, a.value);
      column = new double[size];
    }
    return (isStructureLocked() ? lu.refactor(matrix) : lu.factor(matrix)) == LuStatus.OK;
  }

  @Override
  void solveInPlace(int count, double[] x, int size) {
    for (int c = 0; c < count; c++) {
      System.arraycopy(x, c * size, column, 0, size);
      lu.solveRefined(column, CORRECTIONS, TOLERANCE);
      System.arraycopy(column, 0, x, c * size, size);
    }
  }

  @Override
  double pivotRatio() {
    return lu.pivotRatio();
  }

  @Override
  public void close() {
    lu.close();
  }
}
