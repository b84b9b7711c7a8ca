package dev.stirrup.ojalgo;

import dev.stirrup.lu.LuOptions;
import dev.stirrup.lu.LuStatus;
import dev.stirrup.lu.SparseLu;
import dev.stirrup.matrix.SparseMatrix;
import dev.stirrup.matrix.SymmetricMatrix;
import dev.stirrup.solve.FactorStatistics;
import dev.stirrup.solve.FactorStatus;
import dev.stirrup.solve.MatrixKind;
import dev.stirrup.solve.Refinement;
import dev.stirrup.solve.Solver;
import dev.stirrup.solve.SolverOptions;

/**
 * Chooses and holds the factorization of a matrix with no more columns than rows. As in ojAlgo's
 * own decompositions, pivots under n·ε of the largest make it unsolvable: the active-set method
 * counts on that to notice constraints that depend on the others up to rounding.
 */
final class Factors implements AutoCloseable {
  private static final int CORRECTIONS = 3;
  private static final double TOLERANCE = 0x1p-50;

  private final Solver symmetric;
  private final SparseLu unsymmetric;
  private final Refinement refinement = new Refinement(CORRECTIONS, TOLERANCE);
  private final boolean definite;
  private boolean usesLu;
  private int rows;
  private int columns;

  Factors(SolverOptions options, boolean definite) {
    this.definite = definite;
    MatrixKind kind = definite ? MatrixKind.POSITIVE_DEFINITE : MatrixKind.INDEFINITE;
    symmetric =
        new Solver(
            options.toBuilder()
                .pivoting(options.pivoting().toBuilder().kind(kind).build())
                .build());
    unsymmetric =
        new SparseLu(
            LuOptions.builder()
                .memoryLimit(options.memoryLimit())
                .arithmetic(options.arithmetic())
                .build());
  }

  /** Factors a lower triangle, and tells whether it is solvable. */
  boolean factor(SymmetricMatrix a) {
    usesLu = false;
    rows = a.size();
    columns = rows;
    if (symmetric.factor(a) != FactorStatus.SUCCESS) {
      return false;
    }
    FactorStatistics statistics = symmetric.statistics();
    return rows == 0 || significant(statistics.smallestPivot() / statistics.largestPivot());
  }

  /** Factors a whole matrix, given in both forms, and tells whether it is solvable. */
  boolean factor(Nonzeros entries, SparseMatrix a) {
    if (a.rows() != a.columns()) {
      return a.rows() > a.columns() && factorTall(entries);
    }
    if (entries.mirroredIn(a)) {
      Nonzeros lower = new Nonzeros(a.rows(), a.rows());
      entries.copyLowerTo(lower, 0);
      return factor(lower.toSymmetric());
    }
    usesLu = true;
    rows = a.rows();
    columns = rows;
    return unsymmetric.factor(a) == LuStatus.OK && significant(unsymmetric.pivotRatio());
  }

  /** Returns the solutions for right-hand sides stored by columns, which it may overwrite. */
  double[] solve(boolean transposed, int count, double[] b) {
    if (usesLu) {
      solveByLu(transposed, count, b);
    } else if (rows != columns) {
      return solveTall(count, b);
    } else if (definite) {
      symmetric.solve(count, b, rows, b, rows);
    } else {
      symmetric.solve(count, b, rows, b, rows, refinement);
    }
    return b;
  }

  @Override
  public void close() {
    symmetric.close();
    unsymmetric.close();
  }

  private boolean significant(double pivotRatio) {
    return pivotRatio > rows * Math.ulp(1.0);
  }

  /** Least squares as [0 Aᵀ; A w·I]·[x; r/w] = [0; b], which is regular if A has full rank. */
  private boolean factorTall(Nonzeros a) {
    int size = Math.addExact(a.rows, a.columns);
    Nonzeros augmented = new Nonzeros(size, size);
    a.copyLowerTo(augmented, a.columns);
    double weight = a.largest();
    for (int i = a.columns; i < size; i++) {
      augmented.add(i, i, weight);
    }
    boolean solvable = factor(augmented.toSymmetric());
    rows = a.rows;
    columns = a.columns;
    return solvable;
  }

  private double[] solveTall(int count, double[] b) {
    double[] x = new double[count * columns];
    for (int c = 0; c < count; c++) {
      double[] both = new double[columns + rows];
      System.arraycopy(b, c * rows, both, columns, rows);
      symmetric.solve(both, both, refinement);
      System.arraycopy(both, 0, x, c * columns, columns);
    }
    return x;
  }

  private void solveByLu(boolean transposed, int count, double[] b) {
    double[] x = new double[rows];
    for (int c = 0; c < count; c++) {
      System.arraycopy(b, c * rows, x, 0, rows);
      if (transposed) {
        unsymmetric.solveTransposedRefined(x, CORRECTIONS, TOLERANCE);
      } else {
        unsymmetric.solveRefined(x, CORRECTIONS, TOLERANCE);
      }
      System.arraycopy(x, 0, b, c * rows, rows);
    }
  }
}
