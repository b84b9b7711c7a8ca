package dev.stirrup.lu;

import dev.stirrup.lu.basis.PackedVector;
import dev.stirrup.matrix.DenseMatrix;
import dev.stirrup.matrix.SparseMatrix;
import dev.stirrup.matrix.internal.MatrixAccess;
import dev.stirrup.memory.Blocks;
import dev.stirrup.memory.UseGuard;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Factors P·B·Q = L·U of a square matrix B whose columns are replaced one at a time, as in the
 * revised simplex method. The positions of the columns are called slots, and count from 0.
 *
 * <p>It keeps a copy of B, and holds the factors off the heap until it is closed. Once it has grown
 * to a problem, factoring, solving and updating allocate nothing.
 *
 * <p>A numerical outcome is a status. A wrong length, a bad index or a value that is not finite
 * throws {@link IllegalArgumentException} and changes nothing. A call that needs factors when there
 * are none, follows {@link #close} or overlaps another throws {@link IllegalStateException}.
 */
public final class BasisLu implements AutoCloseable {
  private final Blocks memory;
  private final UseGuard guard;
  private final Factorization state;
  private final BasisRefinement refinement;
  private final PackedVector packed = new PackedVector();
  private int[] chosen = new int[0];
  private boolean hasBasis;

  /** Makes an engine with the default options. */
  public BasisLu() {
    this(LuOptions.defaults());
  }

  /**
   * Makes an engine that has no basis yet.
   *
   * @param options its settings
   */
  public BasisLu(LuOptions options) {
    this(options, new Blocks(Objects.requireNonNull(options, "options").memoryLimit()));
  }

  BasisLu(LuOptions options, Blocks memory) {
    this.memory = memory;
    guard = new UseGuard("factorization", memory);
    state = new Factorization(options, true, memory);
    refinement =
        new BasisRefinement(state.basis, (transposed, x) -> state.solve(transposed, 1, x, 0));
  }

  /**
   * {@return the outcome of factoring a new basis}
   *
   * @param basis a square matrix
   */
  public LuStatus factor(SparseMatrix basis) {
    LuArguments.square("basis", basis);
    guard.enter();
    try {
      return factorChosen(basis, null);
    } finally {
      guard.exit();
    }
  }

  /**
   * {@return the outcome of factoring a new basis made of some columns of a matrix}
   *
   * @param constraints a matrix of any shape
   * @param basicColumns the column in each slot, from 0; one for each row of the matrix
   */
  public LuStatus factor(SparseMatrix constraints, int[] basicColumns) {
    int size = Objects.requireNonNull(constraints, "constraints").rows();
    guard.enter();
    try {
      chosen = LuArguments.columns(basicColumns, size, constraints.columns(), chosen);
      return factorChosen(constraints, chosen);
    } finally {
      guard.exit();
    }
  }

  /**
   * {@return the outcome of factoring a new basis}
   *
   * @param basis a square matrix
   */
  public LuStatus factor(DenseMatrix basis) {
    LuArguments.square(Objects.requireNonNull(basis, "basis").rows(), basis.columns());
    guard.enter();
    try {
      state.basis.load(basis.rows(), MatrixAccess.values(basis));
      hasBasis = true;
      return state.factor();
    } finally {
      guard.exit();
    }
  }

  /** {@return the outcome of factoring the current basis afresh} */
  public LuStatus refactor() {
    guard.enter();
    try {
      requireBasis();
      return state.factor();
    } finally {
      guard.exit();
    }
  }

  /**
   * Replaces a column and factors afresh: the answer to {@link UpdateStatus#NEEDS_REFACTOR}.
   *
   * @param slot the position of the leaving column
   * @param column the entering column, which is in the basis afterwards whatever the outcome
   * @return the outcome
   */
  public LuStatus refactor(int slot, SparseVector column) {
    guard.enter();
    try {
      LuArguments.index("slot", slot, requireBasis());
      state.basis.replace(slot, LuArguments.vector("column", column, requireBasis()));
      return state.factor();
    } finally {
      guard.exit();
    }
  }

  /**
   * {@return the outcome of {@link #refactor(int, SparseVector)} for a dense column}
   *
   * @param slot the position of the leaving column
   * @param column the entering column
   */
  public LuStatus refactor(int slot, double[] column) {
    guard.enter();
    try {
      LuArguments.index("slot", slot, requireBasis());
      state.basis.replace(slot, LuArguments.vector("column", column, requireBasis(), packed));
      return state.factor();
    } finally {
      guard.exit();
    }
  }

  /**
   * Solves B·x = a. With sparse factors, the cost follows the nonzeros met and not the dimension.
   *
   * @param x a by row on entry, and the solution by slot on return
   */
  public void ftran(SparseVector x) {
    guard.enter();
    try {
      state.ftran(LuArguments.vector("x", x, requireFactors()));
    } finally {
      guard.exit();
    }
  }

  /**
   * Solves B·x = a.
   *
   * @param x a by row on entry, and the solution by slot on return
   */
  public void ftran(double[] x) {
    guard.enter();
    try {
      state.ftran(LuArguments.vector("x", x, requireFactors(), packed));
      packed.expand(x, x.length);
    } finally {
      guard.exit();
    }
  }

  /**
   * Solves Bᵀ·x = a. With sparse factors, the cost follows the nonzeros met and not the dimension.
   *
   * @param x a by slot on entry, and the solution by row on return
   */
  public void btran(SparseVector x) {
    guard.enter();
    try {
      state.btran(LuArguments.vector("x", x, requireFactors()));
    } finally {
      guard.exit();
    }
  }

  /**
   * Solves Bᵀ·x = a.
   *
   * @param x a by slot on entry, and the solution by row on return
   */
  public void btran(double[] x) {
    guard.enter();
    try {
      state.btran(LuArguments.vector("x", x, requireFactors(), packed));
      packed.expand(x, x.length);
    } finally {
      guard.exit();
    }
  }

  /**
   * Solves B·X = A for dense columns, with one pass over sparse factors for several of them.
   *
   * @param count the number of columns
   * @param x A on entry and the solutions on return, column after column
   * @param ldx the distance between columns, at least the dimension
   */
  public void ftran(int count, double[] x, int ldx) {
    solveColumns(false, count, x, ldx);
  }

  /**
   * Solves Bᵀ·X = A for dense columns, with one pass over sparse factors for several of them.
   *
   * @param count the number of columns
   * @param x A on entry and the solutions on return, column after column
   * @param ldx the distance between columns, at least the dimension
   */
  public void btran(int count, double[] x, int ldx) {
    solveColumns(true, count, x, ldx);
  }

  /**
   * Solves B·x = a with iterative refinement. Each residual takes a pass over all of B.
   *
   * @param x a by row on entry, and the solution by slot on return
   * @param maxSteps the most corrections to make; one that does not help ends them and is dropped
   * @param tolerance the {@link #componentwiseError} at which to stop
   * @return the backward error ‖a - B·x‖ / (‖B‖·‖x‖ + ‖a‖) in the ∞-norm, or infinity on overflow
   */
  public double ftranRefined(double[] x, int maxSteps, double tolerance) {
    return refine(false, x, maxSteps, tolerance);
  }

  /**
   * {@return the backward error of {@link #ftranRefined(double[], int, double)} on a sparse vector}
   *
   * @param x a by row on entry, and the solution by slot on return
   * @param maxSteps the most corrections to make
   * @param tolerance the backward error at which to stop
   */
  public double ftranRefined(SparseVector x, int maxSteps, double tolerance) {
    return refine(false, x, maxSteps, tolerance);
  }

  /**
   * {@return the backward error of {@link #ftranRefined(double[], int, double)} with Bᵀ for B}
   *
   * @param x a by slot on entry, and the solution by row on return
   * @param maxSteps the most corrections to make
   * @param tolerance the backward error at which to stop
   */
  public double btranRefined(double[] x, int maxSteps, double tolerance) {
    return refine(true, x, maxSteps, tolerance);
  }

  /**
   * {@return the backward error of {@link #btranRefined(double[], int, double)} on a sparse vector}
   *
   * @param x a by slot on entry, and the solution by row on return
   * @param maxSteps the most corrections to make
   * @param tolerance the backward error at which to stop
   */
  public double btranRefined(SparseVector x, int maxSteps, double tolerance) {
    return refine(true, x, maxSteps, tolerance);
  }

  /**
   * Replaces a column. The work of the last {@code ftran} is reused if it was given the same
   * entries, and that of a {@code btran} of the slot's unit vector; neither is required.
   *
   * @param slot the position of the leaving column
   * @param column the entering column itself, not its solution
   * @return the outcome; unless it is {@link UpdateStatus#OK}, basis and factors are unchanged
   */
  public UpdateStatus update(int slot, SparseVector column) {
    guard.enter();
    try {
      int size = requireFactors();
      LuArguments.index("slot", slot, size);
      return state.update(slot, LuArguments.vector("column", column, size));
    } finally {
      guard.exit();
    }
  }

  /**
   * {@return the outcome of {@link #update(int, SparseVector)} for a dense column}
   *
   * @param slot the position of the leaving column
   * @param column the entering column itself, not its solution
   */
  public UpdateStatus update(int slot, double[] column) {
    guard.enter();
    try {
      int size = requireFactors();
      LuArguments.index("slot", slot, size);
      return state.update(slot, LuArguments.vector("column", column, size, packed));
    } finally {
      guard.exit();
    }
  }

  /**
   * Makes a singular basis usable without factoring again: slot {@code dependentSlots()[k]} gets
   * the unit vector of row {@code uncoveredRows()[k]}. Read both first, as they end up empty.
   */
  public void repairWithSlacks() {
    guard.enter();
    try {
      requireRank();
      state.repair();
    } finally {
      guard.exit();
    }
  }

  /** {@return a copy of the factors, which must have had no update since they were made} */
  public LuFactors factors() {
    guard.enter();
    try {
      requireFactors();
      return state.export();
    } finally {
      guard.exit();
    }
  }

  /** {@return the number of rows and of slots} */
  public int dimension() {
    return requireBasis();
  }

  /** {@return the number of independent columns, which is the dimension unless B is singular} */
  public int rank() {
    return requireRank();
  }

  /**
   * {@return the number of pivots in the last factorization that working precision cannot tell from
   * zero} Unless it is 0, the exact rank of the stored entries may differ from {@link #rank}.
   */
  public int uncertainPivots() {
    requireRank();
    return state.search.uncertain;
  }

  /** {@return the slots whose columns depend on the others, ascending} */
  public int[] dependentSlots() {
    requireRank();
    return state.slacks.slots();
  }

  /** {@return the rows that received no pivot, ascending} */
  public int[] uncoveredRows() {
    requireRank();
    return state.slacks.rows();
  }

  /** {@return the number of updates since the last factorization} */
  public int updateCount() {
    guard.requireOpen();
    return state.updates;
  }

  /** {@return whether refactoring now would save work, judged by counters and never by a clock} */
  public boolean refactorPays() {
    requireFactors();
    return state.refactorPays();
  }

  /** {@return the entries stored in L, U and their updates, without the unit diagonal of L} */
  public long factorEntries() {
    requireFactors();
    return state.entries();
  }

  /** {@return the method of the last factorization, never {@link LuMethod#AUTOMATIC}} */
  public LuMethod method() {
    requireRank();
    return state.method;
  }

  /** {@return the scaling of the last factorization, after any fallback} */
  public LuScaling scaling() {
    requireRank();
    return state.scaling.used();
  }

  /** {@return the number of corrections in the result of the last refined solve} */
  public int refinementSteps() {
    guard.requireOpen();
    return refinement.steps();
  }

  /**
   * {@return the componentwise backward error of the last refined solve, after Arioli, Demmel and
   * Duff; it is the one at which refinement stops}
   */
  public double componentwiseError() {
    guard.requireOpen();
    return refinement.componentwiseError();
  }

  /** {@return the bytes held off the heap} */
  public long offHeapBytes() {
    return memory.currentBytes();
  }

  /** Frees the factors. Closing again does nothing. */
  @Override
  public void close() {
    guard.close();
  }

  private LuStatus factorChosen(SparseMatrix matrix, int @Nullable [] columns) {
    state.basis.load(MatrixAccess.pattern(matrix), MatrixAccess.values(matrix), columns);
    hasBasis = true;
    return state.factor();
  }

  private void solveColumns(boolean transposed, int count, double[] x, int ldx) {
    guard.enter();
    try {
      LuArguments.columns(count, x, ldx, requireFactors());
      state.solve(transposed, count, x, ldx);
    } finally {
      guard.exit();
    }
  }

  private double refine(boolean transposed, double[] x, int maxSteps, double tolerance) {
    guard.enter();
    try {
      LuArguments.vector("x", x, requireFactors(), packed);
      return refinement.solve(transposed, x, maxSteps, tolerance);
    } finally {
      guard.exit();
    }
  }

  private double refine(boolean transposed, SparseVector x, int maxSteps, double tolerance) {
    guard.enter();
    try {
      PackedVector entries = LuArguments.vector("x", x, requireFactors());
      return refinement.solve(transposed, entries, maxSteps, tolerance);
    } finally {
      guard.exit();
    }
  }

  /** Returns the dimension. */
  private int requireBasis() {
    guard.requireOpen();
    if (!hasBasis) {
      throw new IllegalStateException("there is no basis; call factor first");
    }
    return state.basis.dimension();
  }

  /** Returns the rank. */
  private int requireRank() {
    if (state.status != LuStatus.SINGULAR) {
      return requireFactors();
    }
    guard.requireOpen();
    return state.basis.dimension() - state.slacks.count();
  }

  /** Returns the dimension. */
  private int requireFactors() {
    int size = requireBasis();
    LuArguments.usable(state.status);
    return size;
  }
}
