package dev.stirrup.lu;

import dev.stirrup.lu.basis.ColumnBlock;
import dev.stirrup.lu.kept.KeptFactors;
import dev.stirrup.lu.kept.PivotPlan;
import dev.stirrup.matrix.SparseMatrix;
import dev.stirrup.matrix.internal.MatrixAccess;
import dev.stirrup.memory.Blocks;
import dev.stirrup.memory.UseGuard;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Solves square unsymmetric systems, and sequences of them with one pattern, as in Newton's method.
 * {@link #factor} chooses pivots as {@link BasisLu} does. {@link #refactor} keeps them for as long
 * as they suit the new values, and chooses again when they do not.
 *
 * <p>The factors are off the heap until it is closed or collected. A numerical outcome is a status.
 * A wrong length or a value that is not finite throws {@link IllegalArgumentException} and changes
 * nothing. A call that needs factors when there are none, follows {@link #close} or overlaps
 * another throws {@link IllegalStateException}.
 */
public final class SparseLu implements AutoCloseable {
  private final Blocks memory;
  private final UseGuard guard;
  private final Factorization fresh;
  private final KeptFactors kept;
  private final BasisRefinement refinement;
  private final ColumnBlock block = new ColumnBlock();

  /** The last matrix, and the outcome of factoring it. */
  private @Nullable SparseMatrix matrix;

  private @Nullable LuStatus status;

  /** What the factors follow, or has been derived from fresh ones. */
  private @Nullable LuAnalysis analysis;

  private boolean keptPivots;

  /** Whether the stored basis of {@link #fresh}, which gives the residuals, is the last matrix. */
  private boolean stored;

  /** Makes a solver with the default options. */
  public SparseLu() {
    this(LuOptions.defaults());
  }

  /**
   * Makes a solver that has no matrix yet.
   *
   * @param options its settings, of which {@code maxUpdates} has no effect
   */
  public SparseLu(LuOptions options) {
    this(options, new Blocks(Objects.requireNonNull(options, "options").memoryLimit()));
  }

  SparseLu(LuOptions options, Blocks memory) {
    this.memory = memory;
    guard = new UseGuard("factorization", memory);
    fresh = new Factorization(options, false, memory);
    kept =
        new KeptFactors(
            memory, options.pivotThreshold(), options.singularTolerance(), options.growthLimit());
    refinement = new BasisRefinement(fresh.basis, this::solveOne);
  }

  /**
   * {@return the outcome of choosing pivots for a matrix and factoring it}
   *
   * @param a a square matrix
   */
  public LuStatus factor(SparseMatrix a) {
    LuArguments.square("a", a);
    guard.enter();
    try {
      return factorWith(a, null);
    } finally {
      guard.exit();
    }
  }

  /**
   * Factors a matrix with the pivots of the last one. It does what {@link #factor} does instead if
   * there are none, the pattern differs, or they fail the tests of stability and rank.
   *
   * @param a a square matrix, such as {@link SparseMatrix#withValues} gives
   * @return the outcome
   */
  public LuStatus refactor(SparseMatrix a) {
    LuArguments.square("a", a);
    guard.enter();
    try {
      boolean same = matrix != null && MatrixAccess.pattern(matrix).sameAs(MatrixAccess.pattern(a));
      return factorWith(a, same && status == LuStatus.OK ? derive() : null);
    } finally {
      guard.exit();
    }
  }

  /**
   * Does what {@link #refactor(SparseMatrix)} does, with the pivots of an analysis. The bits then
   * depend on the matrix, the options and the analysis alone.
   *
   * @param a a matrix with the pattern of the analysis
   * @param pivots what any solver's {@link #analysis} gave
   * @return the outcome
   */
  public LuStatus refactor(SparseMatrix a, LuAnalysis pivots) {
    LuArguments.square("a", a);
    if (!Objects.requireNonNull(pivots, "pivots").plan.fits(MatrixAccess.pattern(a))) {
      throw new IllegalArgumentException("a does not have the pattern of the analysis");
    }
    guard.enter();
    try {
      return factorWith(a, pivots);
    } finally {
      guard.exit();
    }
  }

  /**
   * {@return the pivot sequence of the present factors, or nothing if keeping it would be slower
   * than choosing again} That is so for factors that are mostly dense, and where entries that were
   * stored as zeros would add much fill.
   */
  public Optional<LuAnalysis> analysis() {
    guard.enter();
    try {
      requireFactors();
      return Optional.ofNullable(derive());
    } finally {
      guard.exit();
    }
  }

  /**
   * Solves A·x = b.
   *
   * @param x b on entry, and the solution on return
   */
  public void solve(double[] x) {
    solve(false, 1, x, 0, true);
  }

  /**
   * Solves Aᵀ·x = b.
   *
   * @param x b on entry, and the solution on return
   */
  public void solveTransposed(double[] x) {
    solve(true, 1, x, 0, true);
  }

  /**
   * Solves A·X = B, with one pass over sparse factors for several columns.
   *
   * @param count the number of columns
   * @param x B on entry and the solutions on return, column after column
   * @param ldx the distance between columns, at least the dimension
   */
  public void solve(int count, double[] x, int ldx) {
    solve(false, count, x, ldx, false);
  }

  /**
   * Solves Aᵀ·X = B, with one pass over sparse factors for several columns.
   *
   * @param count the number of columns
   * @param x B on entry and the solutions on return, column after column
   * @param ldx the distance between columns, at least the dimension
   */
  public void solveTransposed(int count, double[] x, int ldx) {
    solve(true, count, x, ldx, false);
  }

  /**
   * Solves A·x = b with iterative refinement.
   *
   * @param x b on entry, and the solution on return
   * @param maxSteps the most corrections to make; one that does not help ends them and is dropped
   * @param tolerance the componentwise backward error at which to stop
   * @return the backward error ‖b - A·x‖ / (‖A‖·‖x‖ + ‖b‖) in the ∞-norm, or infinity on overflow
   */
  public double solveRefined(double[] x, int maxSteps, double tolerance) {
    return refine(false, x, maxSteps, tolerance);
  }

  /**
   * {@return the backward error of {@link #solveRefined} with Aᵀ for A}
   *
   * @param x b on entry, and the solution on return
   * @param maxSteps the most corrections to make
   * @param tolerance the componentwise backward error at which to stop
   */
  public double solveTransposedRefined(double[] x, int maxSteps, double tolerance) {
    return refine(true, x, maxSteps, tolerance);
  }

  /** {@return whether the last factorization kept earlier pivots} */
  public boolean keptPivots() {
    guard.requireOpen();
    return keptPivots;
  }

  /** {@return the number of independent columns, which is the dimension unless A is singular} */
  public int rank() {
    int size = requireRank();
    return keptPivots ? size : size - fresh.slacks.count();
  }

  /**
   * {@return the number of pivots in the last factorization that working precision cannot tell from
   * zero} Unless it is 0, the exact rank of the stored entries may differ from {@link #rank}.
   */
  public int uncertainPivots() {
    requireRank();
    return keptPivots ? 0 : fresh.search.uncertain;
  }

  /** {@return the entries stored in L and U, without the unit diagonal of L} */
  public long factorEntries() {
    requireFactors();
    return keptPivots ? Objects.requireNonNull(analysis).factorEntries() : fresh.entries();
  }

  /**
   * {@return the least magnitude of a pivot of the scaled matrix over the greatest} It is a cheap
   * sign of ill-conditioning, and not a bound on the condition number.
   */
  public double pivotRatio() {
    guard.enter();
    try {
      int size = requireFactors();
      double least = Double.POSITIVE_INFINITY;
      double greatest = 0;
      for (int step = 0; step < size; step++) {
        double pivot = Math.abs(keptPivots ? kept.pivot(step) : fresh.engine.pivot(step));
        least = Math.min(least, pivot);
        greatest = Math.max(greatest, pivot);
      }
      return size == 0 ? 1 : least / greatest;
    } finally {
      guard.exit();
    }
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

  private LuStatus factorWith(SparseMatrix a, @Nullable LuAnalysis pivots) {
    status = null;
    matrix = a;
    stored = false;
    keptPivots = pivots != null && kept.factor(pivots.plan, MatrixAccess.values(a));
    analysis = keptPivots ? pivots : null;
    LuStatus outcome = LuStatus.OK;
    if (!keptPivots) {
      store();
      outcome = fresh.factor();
      if (outcome == LuStatus.OUT_OF_MEMORY && kept.release()) {
        outcome = fresh.factor();
      }
    }
    status = outcome;
    return outcome;
  }

  /** Returns the analysis of usable factors, and makes it from fresh ones if that pays. */
  private @Nullable LuAnalysis derive() {
    if (analysis == null) {
      PivotPlan plan = fresh.plan(MatrixAccess.pattern(requireMatrix()));
      analysis = plan == null ? null : new LuAnalysis(plan);
    }
    return analysis;
  }

  private void store() {
    if (!stored) {
      SparseMatrix a = requireMatrix();
      fresh.basis.load(MatrixAccess.pattern(a), MatrixAccess.values(a), null);
      stored = true;
    }
  }

  private void solve(boolean transposed, int count, double[] x, int ldx, boolean exact) {
    guard.enter();
    try {
      int size = requireFactors();
      if (exact) {
        LuArguments.length("x", Objects.requireNonNull(x, "x").length, size);
      }
      int stride = exact ? size : ldx;
      LuArguments.columns(count, x, stride, size);
      if (!keptPivots) {
        fresh.solve(transposed, count, x, stride);
        return;
      }
      int done = 0;
      for (; count - done > 1; done += ColumnBlock.WIDTH) {
        block.select(x, done * stride, stride, Math.min(count - done, ColumnBlock.WIDTH));
        kept.solve(transposed, block);
        block.deselect();
      }
      if (done < count) {
        kept.solve(transposed, x, done * stride);
      }
    } finally {
      guard.exit();
    }
  }

  private void solveOne(boolean transposed, double[] x) {
    if (keptPivots) {
      kept.solve(transposed, x, 0);
    } else {
      fresh.solve(transposed, 1, x, 0);
    }
  }

  private double refine(boolean transposed, double[] x, int maxSteps, double tolerance) {
    guard.enter();
    try {
      int size = requireFactors();
      LuArguments.length("x", Objects.requireNonNull(x, "x").length, size);
      LuArguments.columns(1, x, size, size);
      store();
      return refinement.solve(transposed, x, maxSteps, tolerance);
    } finally {
      guard.exit();
    }
  }

  private SparseMatrix requireMatrix() {
    guard.requireOpen();
    if (matrix == null) {
      throw new IllegalStateException("there is no matrix; call factor first");
    }
    return matrix;
  }

  /** Returns the dimension. */
  private int requireRank() {
    return status == LuStatus.SINGULAR ? requireMatrix().rows() : requireFactors();
  }

  /** Returns the dimension. */
  private int requireFactors() {
    int size = requireMatrix().rows();
    LuArguments.usable(status);
    return size;
  }
}
