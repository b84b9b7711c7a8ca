package dev.stirrup.ojalgo;

import dev.stirrup.matrix.SparseMatrix;
import dev.stirrup.matrix.SymmetricMatrix;
import dev.stirrup.solve.SolverOptions;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.ojalgo.RecoverableCondition;
import org.ojalgo.matrix.decomposition.MatrixDecomposition;
import org.ojalgo.matrix.store.MatrixStore;
import org.ojalgo.matrix.store.PhysicalStore;
import org.ojalgo.matrix.store.R064Store;
import org.ojalgo.matrix.store.SparseStore;
import org.ojalgo.matrix.store.TransformableRegion;
import org.ojalgo.structure.Access2D;

/**
 * A sparse decomposition for ojAlgo. It changes neither a matrix nor a right-hand side and keeps no
 * reference to them. It is for one thread at a time.
 *
 * <p>The convex solver asks for solutions even after {@link #isSolvable} has said no, and passes on
 * whatever they hold. Such a solution, and one for a right-hand side that is not finite, is NaN.
 *
 * <p>The factors are off the heap. They are freed when the decomposition is collected, or at once
 * by {@link #close}.
 */
public final class OjAlgoDecomposition
    implements MatrixDecomposition.Solver<Double>, AutoCloseable {
  private final Factors factors;
  private final boolean definite;

  /** Gives the matrix that was decomposed, if one was. */
  private @Nullable Supplier<SparseMatrix> original;

  private boolean solvable;
  private int rows;
  private int columns;

  OjAlgoDecomposition(SolverOptions options, boolean definite) {
    this.definite = definite;
    factors = new Factors(options, definite);
  }

  /**
   * Decomposes a matrix.
   *
   * @return false if an entry is not finite, or a matrix that should be symmetric is not square
   */
  @Override
  public boolean decompose(
      Access2D.Collectable<Double, ? super TransformableRegion<Double>> matrix) {
    Nonzeros entries = Nonzeros.of(Objects.requireNonNull(matrix, "matrix"), definite);
    reset();
    rows = entries.rows;
    columns = entries.columns;
    if (!entries.finite || (definite && rows != columns)) {
      return false;
    }
    if (definite) {
      SymmetricMatrix a = entries.toSymmetric();
      solvable = factors.factor(a);
      original = a::toSparse;
    } else {
      SparseMatrix a = entries.toSparse();
      solvable = factors.factor(entries, a);
      original = () -> a;
    }
    return true;
  }

  @Override
  public boolean isComputed() {
    return original != null;
  }

  @Override
  public boolean isSolvable() {
    return solvable;
  }

  @Override
  public int getRowDim() {
    return rows;
  }

  @Override
  public int getColDim() {
    return columns;
  }

  @Override
  public MatrixStore<Double> getSolution(
      Access2D.Collectable<Double, ? super PhysicalStore<Double>> rhs,
      PhysicalStore<Double> preallocated) {
    R064Store b = R064Store.FACTORY.make(rhs.getRowDim(), rhs.getColDim());
    rhs.supplyTo(b);
    return solveInto(false, b, preallocated);
  }

  @Override
  public MatrixStore<Double> getInverse(PhysicalStore<Double> preallocated) {
    return solveInto(false, R064Store.FACTORY.makeEye(rows, rows), preallocated);
  }

  @Override
  public MatrixStore<Double> solve(
      Access2D<?> body, Access2D<?> rhs, PhysicalStore<Double> preallocated)
      throws RecoverableCondition {
    if (!compute(R064Store.FACTORY.makeWrapper(body))) {
      throw RecoverableCondition.newEquationSystemNotSolvable();
    }
    return solveInto(false, R064Store.FACTORY.copy(rhs), preallocated);
  }

  @Override
  public MatrixStore<Double> invert(Access2D<?> matrix, PhysicalStore<Double> preallocated)
      throws RecoverableCondition {
    if (!compute(R064Store.FACTORY.makeWrapper(matrix))) {
      throw RecoverableCondition.newMatrixNotInvertible();
    }
    return getInverse(preallocated);
  }

  @Override
  public void ftran(double[] arg) {
    ftran(R064Store.wrap(arg));
  }

  @Override
  public void ftran(PhysicalStore<Double> arg) {
    solveSquare(false, arg);
  }

  @Override
  public void btran(double[] arg) {
    btran(R064Store.wrap(arg));
  }

  @Override
  public void btran(PhysicalStore<Double> arg) {
    solveSquare(true, arg);
  }

  @Override
  public PhysicalStore<Double> preallocate(int equations, int variables, int solutions) {
    return R064Store.FACTORY.make(variables, solutions);
  }

  @Override
  public MatrixStore<Double> reconstruct() {
    if (original == null) {
      throw new IllegalStateException("no matrix has been decomposed");
    }
    SparseMatrix a = original.get();
    SparseStore<Double> copy = SparseStore.R064.make(rows, columns);
    int[] row = new int[rows];
    double[] value = new double[rows];
    for (int j = 0; j < columns; j++) {
      for (int k = 0, count = a.copyColumn(j, row, value); k < count; k++) {
        copy.set(row[k], j, value[k]);
      }
    }
    return copy;
  }

  @Override
  public void reset() {
    original = null;
    solvable = false;
  }

  /** Frees the factors. Closing again does nothing. */
  @Override
  public void close() {
    factors.close();
  }

  private void solveSquare(boolean transposed, PhysicalStore<Double> arg) {
    if (rows != columns) {
      throw new IllegalStateException("the matrix is " + rows + " x " + columns + ", not square");
    }
    solveInto(transposed, R064Store.FACTORY.copy(arg), arg);
  }

  /** Overwrites the right-hand sides. */
  private MatrixStore<Double> solveInto(
      boolean transposed, R064Store b, PhysicalStore<Double> target) {
    int count = b.getColDim();
    if (b.getRowDim() != rows) {
      throw new IllegalArgumentException(
          "rhs has " + b.getRowDim() + " rows, but the matrix has " + rows);
    }
    if (target.getRowDim() < columns || target.getColDim() < count) {
      throw new IllegalArgumentException("preallocated must hold " + columns + " x " + count);
    }
    boolean defined = solvable && Arrays.stream(b.data).allMatch(Double::isFinite);
    double[] x = defined ? factors.solve(transposed, count, b.data) : null;
    for (int c = 0; c < count; c++) {
      for (int i = 0; i < columns; i++) {
        target.set(i, c, x == null ? Double.NaN : x[c * columns + i]);
      }
    }
    boolean exact = target.getRowDim() == columns && target.getColDim() == count;
    return exact ? target : target.limits(columns, count);
  }
}
