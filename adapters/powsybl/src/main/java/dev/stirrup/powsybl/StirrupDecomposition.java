package dev.stirrup.powsybl;

import com.powsybl.math.matrix.DenseMatrix;
import com.powsybl.math.matrix.LUDecomposition;
import com.powsybl.math.matrix.MatrixException;
import com.powsybl.math.matrix.SparseMatrix;
import dev.stirrup.lu.LuAnalysis;
import dev.stirrup.lu.LuStatus;
import dev.stirrup.lu.SparseLu;
import org.jspecify.annotations.Nullable;

/**
 * The LU of a matrix whose values may change, but not its pattern. Every failure is a {@link
 * MatrixException}, which is what a load flow catches.
 */
final class StirrupDecomposition implements LUDecomposition {
  /** The columns of a dense matrix that are copied out and solved at a time. */
  private static final int BATCH = 16;

  private final SparseMatrix matrix;
  private final Reuse reuse;
  private final Reuse.Pattern pattern;
  private final double[] values;
  private @Nullable SparseLu solver;
  private boolean factored;

  private StirrupDecomposition(SparseMatrix matrix, Reuse reuse) {
    this.matrix = matrix;
    this.reuse = reuse;
    values = new double[matrix.getValueCount()];
    // PowSyBl marks the start of an empty column with -1.
    int[] start = matrix.getColumnStart().clone();
    for (int j = start.length - 2; j >= 0; j--) {
      start[j] = start[j] < 0 ? start[j + 1] : start[j];
    }
    pattern = reuse.pattern(start, matrix.getRowIndices());
    solver = reuse.takeSolver();
  }

  static StirrupDecomposition of(SparseMatrix matrix, Reuse reuse) {
    if (matrix.getRowCount() != matrix.getColumnCount()) {
      throw new MatrixException(
          "the matrix is "
              + matrix.getRowCount()
              + " x "
              + matrix.getColumnCount()
              + ", not square");
    }
    StirrupDecomposition decomposition = new StirrupDecomposition(matrix, reuse);
    try {
      decomposition.update(true);
    } catch (MatrixException failure) {
      decomposition.close();
      throw failure;
    }
    return decomposition;
  }

  @Override
  public void update(boolean allowIncrementalUpdate) {
    SparseLu lu = open();
    if (matrix.getValueCount() != values.length) {
      throw new MatrixException("elements have been added to the matrix since it was decomposed");
    }
    boolean hasPivots = factored;
    factored = false;
    LuStatus status = factor(lu, allowIncrementalUpdate, hasPivots);
    if (status == LuStatus.SINGULAR) {
      throw new MatrixException(
          "the matrix is singular, with rank " + lu.rank() + " of " + matrix.getRowCount());
    }
    if (status != LuStatus.OK) {
      throw new MatrixException("the decomposition ended in " + status);
    }
    factored = true;
    // An analysis costs nothing once pivots have been kept, and otherwise only pays if it recurs.
    if (lu.keptPivots() || pattern.recurs) {
      pattern.analysis = lu.analysis().orElse(null);
    }
  }

  @Override
  public void solve(double[] b) {
    solve(false, b);
  }

  @Override
  public void solveTransposed(double[] b) {
    solve(true, b);
  }

  @Override
  public void solve(DenseMatrix b) {
    solve(false, b);
  }

  @Override
  public void solveTransposed(DenseMatrix b) {
    solve(true, b);
  }

  @Override
  public void close() {
    SparseLu lu = solver;
    solver = null;
    if (lu != null) {
      reuse.returnSolver(lu);
    }
  }

  private LuStatus factor(SparseLu lu, boolean incremental, boolean hasPivots) {
    System.arraycopy(matrix.getValues(), 0, values, 0, values.length);
    try {
      var a = pattern.template.withValues(values);
      if (incremental && hasPivots) {
        return lu.refactor(a);
      }
      LuAnalysis analysis = incremental ? pattern.analysis : null;
      return analysis == null ? lu.factor(a) : lu.refactor(a, analysis);
    } catch (IllegalArgumentException notFinite) {
      throw new MatrixException(notFinite);
    }
  }

  private void solve(boolean transposed, double[] b) {
    requireRows(b.length);
    solve(transposed, 1, b);
  }

  private void solve(boolean transposed, DenseMatrix b) {
    int size = requireRows(b.getRowCount());
    int width = b.getColumnCount();
    double[] work = new double[size * Math.min(BATCH, width)];
    for (int first = 0; first < width; first += BATCH) {
      int count = Math.min(BATCH, width - first);
      for (int c = 0; c < count; c++) {
        for (int i = 0; i < size; i++) {
          work[c * size + i] = b.get(i, first + c);
        }
      }
      solve(transposed, count, work);
      for (int c = 0; c < count; c++) {
        for (int i = 0; i < size; i++) {
          b.set(i, first + c, work[c * size + i]);
        }
      }
    }
  }

  private void solve(boolean transposed, int count, double[] x) {
    SparseLu lu = open();
    if (!factored) {
      throw new MatrixException("there are no factors, because the last update failed");
    }
    try {
      if (transposed) {
        lu.solveTransposed(count, x, matrix.getRowCount());
      } else {
        lu.solve(count, x, matrix.getRowCount());
      }
    } catch (IllegalArgumentException notFinite) {
      throw new MatrixException(notFinite);
    }
  }

  private int requireRows(int rows) {
    if (rows != matrix.getRowCount()) {
      throw new MatrixException("b has " + rows + " rows, but the matrix " + matrix.getRowCount());
    }
    return rows;
  }

  private SparseLu open() {
    if (solver == null) {
      throw new MatrixException("the decomposition is closed");
    }
    return solver;
  }
}
