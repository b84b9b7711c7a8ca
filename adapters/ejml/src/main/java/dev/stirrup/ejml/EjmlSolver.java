package dev.stirrup.ejml;

import java.util.Arrays;
import java.util.Objects;
import org.ejml.UtilEjml;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.interfaces.decomposition.DecompositionInterface;
import org.ejml.interfaces.linsol.LinearSolverSparse;
import org.jspecify.annotations.Nullable;

/**
 * A sparse linear solver for EJML. It changes neither A nor B and keeps no reference to them, and B
 * and X may be one matrix. It is for one thread at a time.
 *
 * <p>The factors are off the heap. They are freed when the solver is collected, or at once by
 * {@link #close}.
 */
public abstract sealed class EjmlSolver
    implements LinearSolverSparse<DMatrixSparseCSC, DMatrixRMaj>, AutoCloseable
    permits SymmetricSolver, GeneralSolver {
  /** The most corrections of a refined solve. */
  static final int CORRECTIONS = 3;

  /** The componentwise backward error at which they stop. */
  static final double TOLERANCE = 0x1p-50;

  /** The columns that are solved together: passes over the factors against workspace. */
  private static final int BATCH = 16;

  private final Entries entries;
  private double[] columns = new double[0];
  private boolean factored;
  private boolean locked;

  EjmlSolver(boolean upperTriangle) {
    entries = new Entries(upperTriangle);
  }

  /** Factors finite entries, and tells whether they are regular. */
  abstract boolean factor(Entries a, boolean samePattern);

  abstract void solveInPlace(int count, double[] x, int size);

  abstract double pivotRatio();

  /**
   * Factors a matrix.
   *
   * @param a a square matrix; its rows need not be sorted
   * @return false if it is singular or has an entry that is not finite, or if the factorization
   *     overflowed or reached a limit
   */
  @Override
  public final boolean setA(DMatrixSparseCSC a) {
    if (Objects.requireNonNull(a, "a").numRows != a.numCols) {
      throw new IllegalArgumentException("a is " + a.numRows + " x " + a.numCols + ", not square");
    }
    factored = false;
    if (entries.read(a)) {
      boolean samePattern = entries.assembled;
      entries.assembled = false;
      factored = factor(entries, samePattern);
      entries.assembled = true;
    }
    return factored;
  }

  /** {@return the least magnitude of a pivot over the greatest, or 0 if there are no factors} */
  @Override
  public final double quality() {
    return factored ? pivotRatio() : 0;
  }

  @Override
  public final void solve(DMatrixRMaj b, DMatrixRMaj x) {
    int size = requireFactors();
    int width = b.numCols;
    for (int at = 0; at < b.getNumElements(); at++) {
      requireFinite(b.data[at], at / width, at % width);
    }
    UtilEjml.checkReshapeSolve(size, size, b, x);
    for (int first = 0; first < width; first += BATCH) {
      int count = Math.min(BATCH, width - first);
      double[] work = workspace(count, size);
      for (int i = 0; i < size; i++) {
        for (int c = 0; c < count; c++) {
          work[c * size + i] = b.data[i * width + first + c];
        }
      }
      solveInPlace(count, work, size);
      for (int i = 0; i < size; i++) {
        for (int c = 0; c < count; c++) {
          x.data[i * width + first + c] = work[c * size + i];
        }
      }
    }
  }

  @Override
  public final void solveSparse(DMatrixSparseCSC b, DMatrixSparseCSC x) {
    int size = requireFactors();
    if (b.numRows != size) {
      throw new IllegalArgumentException("b has " + b.numRows + " rows, but a has " + size);
    }
    DMatrixSparseCSC result = new DMatrixSparseCSC(size, b.numCols, b.nz_length);
    for (int first = 0; first < b.numCols; first += BATCH) {
      int count = Math.min(BATCH, b.numCols - first);
      double[] work = workspace(count, size);
      Arrays.fill(work, 0);
      for (int c = 0; c < count; c++) {
        for (int p = b.col_idx[first + c]; p < b.col_idx[first + c + 1]; p++) {
          requireFinite(b.nz_values[p], b.nz_rows[p], first + c);
          work[c * size + Objects.checkIndex(b.nz_rows[p], size)] += b.nz_values[p];
        }
      }
      solveInPlace(count, work, size);
      for (int c = 0; c < count; c++) {
        append(work, c * size, result, first + c);
      }
    }
    result.indicesSorted = true;
    x.setTo(result);
  }

  /**
   * Says that later matrices have the pattern of the last one. The general solver then keeps its
   * pivots while they stay stable; the symmetric one keeps its analysis with or without this. A
   * matrix with another pattern is still solved correctly.
   */
  @Override
  public final void setStructureLocked(boolean lock) {
    locked = lock;
  }

  @Override
  public final boolean isStructureLocked() {
    return locked;
  }

  @Override
  public final boolean modifiesA() {
    return false;
  }

  @Override
  public final boolean modifiesB() {
    return false;
  }

  /** {@return null, as the factors are in no class of EJML's} */
  @Override
  @SuppressWarnings({"rawtypes", "TypeParameterUnusedInFormals"}) // EJML's signature.
  public final <D extends DecompositionInterface> @Nullable D getDecomposition() {
    return null;
  }

  /** Frees the factors. Closing again does nothing. */
  @Override
  public abstract void close();

  private static void append(double[] work, int offset, DMatrixSparseCSC target, int column) {
    for (int i = 0; i < target.numRows; i++) {
      if (work[offset + i] != 0) {
        if (target.nz_length == target.nz_values.length) {
          target.growMaxLength(Math.addExact(target.nz_length, target.nz_length / 2 + 8), true);
        }
        target.nz_rows[target.nz_length] = i;
        target.nz_values[target.nz_length++] = work[offset + i];
      }
    }
    target.col_idx[column + 1] = target.nz_length;
  }

  private static void requireFinite(double value, int row, int column) {
    if (!Double.isFinite(value)) {
      throw new IllegalArgumentException(
          "b[" + row + ", " + column + "] is " + value + ", not finite");
    }
  }

  private double[] workspace(int count, int size) {
    if (columns.length < Math.multiplyExact(count, size)) {
      columns = new double[count * size];
    }
    return columns;
  }

  private int requireFactors() {
    if (!factored) {
      throw new IllegalStateException("there are no factors; setA must return true first");
    }
    return entries.start.length - 1;
  }
}
