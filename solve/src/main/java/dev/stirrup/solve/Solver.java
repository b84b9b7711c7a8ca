package dev.stirrup.solve;

import dev.stirrup.matrix.SymmetricMatrix;
import dev.stirrup.memory.UseGuard;
import java.lang.foreign.MemorySegment;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Factors sparse symmetric matrices as P·S·A·S·Pᵀ = L·D·Lᵀ, and solves with the result.
 *
 * {@snippet :
 * try (var solver = new Solver()) {
 *   FactorStatus status = solver.factor(a);
 *   Inertia inertia = solver.inertia();
 *   double[] x = solver.solve(b);
 * }
 * }
 *
 * <p>The analysis and all memory are kept while the pattern stays exactly the same. A solver serves
 * one thread at a time, and throws {@link IllegalStateException} at a second; see {@link
 * #newWorkspace} for concurrent solves. Interrupting the caller has no effect; use {@link #cancel}.
 */
public final class Solver extends LinearSolves implements AutoCloseable {
  final SparseFactorizer factorizer;
  final UseGuard guard;

  final FactorView factors;

  /** What the last warm-up generated. */
  @Nullable GeneratedCode generated;

  private final SchurView schur;
  private final InverseView inverse;

  /** Makes a solver with the default options. */
  public Solver() {
    this(SolverOptions.defaults());
  }

  /**
   * Makes a solver.
   *
   * @param options the options
   */
  public Solver(SolverOptions options) {
    factorizer = new SparseFactorizer(options);
    guard = new UseGuard("solver", factorizer.memory);
    factors = new FactorView(factorizer, guard);
    schur = new SchurView(factorizer, guard);
    inverse = new InverseView(factorizer, factors, guard);
  }

  /**
   * Makes a solver that uses the given analysis for as long as the pattern is that one.
   *
   * @param options the options
   * @param analysis an analysis, which other solvers may use too
   * @throws IllegalArgumentException if the options hold variables back that the analysis does not
   */
  public Solver(SolverOptions options, Analysis analysis) {
    this(options);
    factorizer.cache.share(Objects.requireNonNull(analysis, "analysis"));
  }

  /**
   * Analyses a matrix, unless its pattern is the cached one.
   *
   * @param matrix the matrix
   * @return the analysis now cached
   * @throws java.util.concurrent.CancellationException if {@link #cancel} is called meanwhile; the
   *     time limit does not apply
   */
  public Analysis analyse(SymmetricMatrix matrix) {
    begin();
    try {
      return factorizer.analyse(matrix);
    } finally {
      guard.exit();
    }
  }

  /**
   * Factors a matrix, analysing it first if its pattern is new.
   *
   * @param matrix the matrix
   * @return how it ended
   */
  public FactorStatus factor(SymmetricMatrix matrix) {
    begin();
    try {
      return factorizer.factor(matrix, null);
    } finally {
      guard.exit();
    }
  }

  /**
   * Factors a matrix and compares its inertia with the expected one.
   *
   * @param matrix the matrix
   * @param expected the inertia that counts as success
   * @return how it ended
   */
  public FactorStatus factor(SymmetricMatrix matrix, Inertia expected) {
    begin();
    try {
      return factorizer.factor(matrix, Objects.requireNonNull(expected, "expected"));
    } finally {
      guard.exit();
    }
  }

  /**
   * Factors new values for the last matrix's pattern. Once warm it allocates nothing.
   *
   * <p>The order is not that of {@code lowerTriangle().values()}, which is sorted, unless the
   * entries were given sorted. {@link SymmetricMatrix#valuesAsGiven} has the right one.
   *
   * @param values in the order in which the entries of the last matrix were given; copied
   * @return how it ended
   */
  public FactorStatus refactor(double[] values) {
    begin();
    try {
      return factorizer.refactor(values, null);
    } finally {
      guard.exit();
    }
  }

  /**
   * Factors new values and compares the inertia with the expected one.
   *
   * @param values as for {@link #refactor(double[])}
   * @param expected the inertia that counts as success
   * @return how it ended
   */
  public FactorStatus refactor(double[] values, Inertia expected) {
    begin();
    try {
      return factorizer.refactor(values, Objects.requireNonNull(expected, "expected"));
    } finally {
      guard.exit();
    }
  }

  /**
   * Factors new values for the last matrix's pattern. Once warm it allocates nothing.
   *
   * @param values doubles in native byte order, ordered as for {@link #refactor(double[])}
   * @return how it ended
   */
  public FactorStatus refactor(MemorySegment values) {
    begin();
    try {
      return factorizer.refactor(values, null);
    } finally {
      guard.exit();
    }
  }

  /**
   * Factors new values and compares the inertia with the expected one.
   *
   * @param values as for {@link #refactor(MemorySegment)}
   * @param expected the inertia that counts as success
   * @return how it ended
   */
  public FactorStatus refactor(MemorySegment values, Inertia expected) {
    begin();
    try {
      return factorizer.refactor(values, Objects.requireNonNull(expected, "expected"));
    } finally {
      guard.exit();
    }
  }

  /** Starts a call that {@link #cancel} can end. */
  private void begin() {
    guard.enter();
    factorizer.control.begin();
    if (generated != null && !factorizer.options.strict()) {
      try {
        generated.follow(factorizer);
      } catch (OutOfMemoryError noRoom) {
        generated = null; // The loops give the same bits.
      }
    }
  }

  @Override
  void run(
      int count,
      double[] b,
      int ldb,
      double[] x,
      int ldx,
      @Nullable Refinement refinement,
      boolean exact) {
    guard.enter();
    try {
      run(factorizer.solvable().solves, count, b, ldb, x, ldx, refinement, exact);
    } finally {
      guard.exit();
    }
  }

  /**
   * Returns the inertia of D: that of A + Δ if {@link #perturbedPivots} is not 0, and that of the
   * eliminated block if variables are held back.
   *
   * @return the inertia
   */
  public Inertia inertia() {
    guard.enterShared();
    try {
      return factorizer.factored().inertia();
    } finally {
      guard.exitShared();
    }
  }

  /**
   * {@return the pivots changed to reach a floor that options set, or by {@link
   * FactorView#replaceD}}
   */
  public int perturbedPivots() {
    guard.enterShared();
    try {
      return factorizer.factored().counts.perturbed;
    } finally {
      guard.exitShared();
    }
  }

  /**
   * Returns the pivots whose sign, or whose being zero, working precision could not settle. If
   * there are any, the inertia may be wrong, and an {@link InertiaCertificate} can say more.
   *
   * @return the count, which the statistics give too
   */
  public int uncertainPivots() {
    guard.enterShared();
    try {
      return factorizer.factored().check.uncertain;
    } finally {
      guard.exitShared();
    }
  }

  /** {@return the column whose pivot ended the last factorization, or -1} */
  public int failedColumn() {
    guard.enterShared();
    try {
      return factorizer.failedColumn;
    } finally {
      guard.exitShared();
    }
  }

  /** {@return after {@link FactorStatus#MEMORY_LIMIT}, the bytes needed to go on; else 0} */
  public long bytesNeeded() {
    guard.enterShared();
    try {
      return factorizer.bytesNeeded;
    } finally {
      guard.exitShared();
    }
  }

  /** {@return the off-heap bytes held now; 0 once closed} */
  public long currentBytes() {
    return factorizer.memory.currentBytes();
  }

  /** {@return the cached analysis} */
  public Analysis analysis() {
    guard.enterShared();
    try {
      return factorizer.cache.current().analysis;
    } finally {
      guard.exitShared();
    }
  }

  /** {@return figures on the last factorization} */
  public FactorStatistics statistics() {
    guard.enterShared();
    try {
      return Reports.statistics(factorizer);
    } finally {
      guard.exitShared();
    }
  }

  /** {@return the times of the last factorization, if the options asked for them} */
  public Optional<Profile> profile() {
    guard.enterShared();
    try {
      return Reports.profile(factorizer);
    } finally {
      guard.exitShared();
    }
  }

  /**
   * {@return a view of L, D, P and S, which follows the solver from one factorization to the next}
   */
  public FactorView factors() {
    guard.requireOpen();
    return factors;
  }

  /**
   * {@return a view of the Schur complement on the held variables, which follows the solver too}
   */
  public SchurView schur() {
    guard.requireOpen();
    return schur;
  }

  /** {@return a view of parts of A⁻¹ and of A⁻¹·b, which follows the solver too} */
  public InverseView inverse() {
    guard.requireOpen();
    return inverse;
  }

  /** {@return a workspace with which one more thread can solve at the same time} */
  public SolveWorkspace newWorkspace() {
    guard.requireOpen();
    return new SolveWorkspace(this);
  }

  /**
   * Makes a system that starts as the factored matrix, and can gain and lose rows and terms of low
   * rank without a new factorization.
   *
   * @param extraRows how many indices it has after the matrix's own, for rows that are added
   * @param capacity the most changes that it holds at once, from 1 to 2,048
   * @return the system, which the caller closes
   * @throws IllegalStateException if nothing has been analysed
   */
  public ChangedSystem newChangedSystem(int extraRows, int capacity) {
    return new ChangedSystem(this, analysis().size(), extraRows, capacity);
  }

  /**
   * Makes later factorizations more stable: turns scaling on if it is off, and otherwise raises u
   * to u^0.75, up to 0.5.
   *
   * @return false if nothing is left to raise
   */
  public boolean increaseQuality() {
    guard.enter();
    try {
      return factorizer.increaseQuality();
    } finally {
      guard.exit();
    }
  }

  /** Undoes every {@link #increaseQuality}. */
  public void resetQuality() {
    guard.enter();
    try {
      factorizer.resetQuality();
    } finally {
      guard.exit();
    }
  }

  /** Drops the factorization and frees its memory; the analysis stays. */
  public void invalidateFactor() {
    guard.enter();
    try {
      factorizer.invalidateFactor();
    } finally {
      guard.exit();
    }
  }

  /** Drops the analysis and the factorization. */
  public void invalidateAnalysis() {
    guard.enter();
    try {
      factorizer.invalidateAnalysis();
    } finally {
      guard.exit();
    }
  }

  /**
   * Makes a running factorization or warm-up end in {@link FactorStatus#CANCELLED}. Any thread may
   * call it.
   */
  public void cancel() {
    factorizer.control.cancel();
  }

  /**
   * Runs {@link #warmUp(SymmetricMatrix, Duration)} with a budget of ten seconds.
   *
   * @param matrix a matrix with typical values
   * @return how its factorization ended
   */
  public FactorStatus warmUp(SymmetricMatrix matrix) {
    return warmUp(matrix, WarmUp.BUDGET);
  }

  /**
   * Drives the common and the rare paths that a pattern can take until they are compiled, and then
   * factors the matrix. For a small pattern it first generates code. Results are the same with and
   * without it.
   *
   * @param matrix a matrix with typical values
   * @param budget how long it may take, beyond the analysis and the one factorization; it ends
   *     sooner once the compiler is idle
   * @return how its factorization ended
   */
  public FactorStatus warmUp(SymmetricMatrix matrix, Duration budget) {
    begin();
    try {
      var warmUp = new WarmUp(factorizer, budget);
      FactorStatus stopped = warmUp.run(matrix, null);
      generated = warmUp.code;
      return stopped != null ? stopped : factorizer.factor(matrix, null);
    } finally {
      guard.exit();
    }
  }

  /** Frees all off-heap memory. Closing again does nothing; closing during a call throws. */
  @Override
  public void close() {
    guard.close();
    factorizer.cache.threads.close();
  }
}
