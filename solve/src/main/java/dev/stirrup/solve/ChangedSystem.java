package dev.stirrup.solve;

import dev.stirrup.matrix.internal.Checks;
import dev.stirrup.matrix.internal.Refiner;
import dev.stirrup.memory.Blocks;
import dev.stirrup.memory.MemoryLimitException;
import dev.stirrup.memory.UseGuard;
import dev.stirrup.solve.change.Border;
import dev.stirrup.solve.change.BorderedSystem;
import org.jspecify.annotations.Nullable;

/**
 * A solver's matrix with rows added and removed, and with terms of low rank added, solved without a
 * new factorization. The solver's own solves and inertia stay those of its matrix.
 *
 * {@snippet :
 * try (ChangedSystem system = solver.newChangedSystem(4, 16)) {
 *   system.add(n, 2, new int[] {0, 5}, new double[] {1, -1}); // the constraint x₀ - x₅ = b[n]
 *   system.remove(3);                                         // x₃ = 0
 *   if (system.apply() == ChangeStatus.APPLIED) {
 *     system.solve(b, x);
 *   }
 * }
 * }
 *
 * <p>Indices never move. The first n are those of the matrix, and the extra ones start absent.
 * Vectors have an entry for every index; for an absent one, b must be finite and is ignored, and x
 * is 0. A row always comes and goes with its column.
 *
 * <p>Changes are pending until {@link #apply} takes or refuses them together. After the solver has
 * factored again, all changes wait to be applied to the new matrix, or to be {@link #clear
 * cleared}. While any change waits, solves and {@link #inertia} throw {@link
 * IllegalStateException}. So do they and {@code apply} if the solver has no factorization, or one
 * that is singular, has another order, holds variables back or has had its D replaced.
 *
 * <p>It serves one thread at a time, and uses the solver during its calls. Its memory is its own,
 * outside the solver's limit. Once warm, nothing here allocates.
 */
public final class ChangedSystem extends LinearSolves implements AutoCloseable {
  /** The dense block for more changes costs more to factor than most sparse matrices do. */
  private static final int MOST_CHANGES = 2048;

  private final Blocks memory = new Blocks();
  private final UseGuard guard = new UseGuard("changed system", memory);
  private final Inertias inertias = new Inertias();
  private final Solver solver;
  private final int n;
  private final Border border;
  private final BorderedSystem system;
  private final Refiner refiner;
  private @Nullable Bound bound;
  private long factorization;

  private record Bound(SparseFactorization sparse, BorderedSystem.Base base) {}

  ChangedSystem(Solver solver, int n, int extraRows, int capacity) {
    this.solver = solver;
    this.n = n;
    Arguments.inRange("extraRows", extraRows, 0, Checks.MAX_LENGTH - n);
    border = new Border(n, extraRows, Arguments.inRange("capacity", capacity, 1, MOST_CHANGES));
    try {
      system = new BorderedSystem(border, solver.factorizer.options.arithmetic(), memory);
    } catch (MemoryLimitException refused) {
      throw new IllegalStateException("no memory for " + capacity + " changes", refused);
    }
    refiner = new Refiner(system, border.size());
  }

  /** {@return the length of vectors: the order of the matrix plus the extra rows} */
  public int size() {
    return border.size();
  }

  /**
   * Tells whether an index is in the system, counting the pending changes.
   *
   * @param index from 0 to {@code size() - 1}
   * @return whether it is present
   */
  public boolean contains(int index) {
    guard.enterShared();
    try {
      return border.contains(Arguments.inRange("index", index, 0, size() - 1));
    } finally {
      guard.exitShared();
    }
  }

  /** {@return how much of the capacity the applied rows, removals and terms take} */
  public int changes() {
    guard.enterShared();
    try {
      return border.committed();
    } finally {
      guard.exitShared();
    }
  }

  /**
   * Adds a row and its column: a constraint or a variable.
   *
   * @param index an extra index that is absent
   * @param count the number of entries
   * @param indices their columns: the matrix's own, present extra ones, or {@code index} for the
   *     diagonal; repeated ones are summed
   * @param values their values; copied
   */
  public void add(int index, int count, int[] indices, double[] values) {
    guard.enter();
    try {
      require(Arguments.inRange("index", index, n, size() - 1), false);
      checkEntries(count, indices, values, index);
      border.add(index, count, indices, values);
    } finally {
      guard.exit();
    }
  }

  /**
   * Removes a row and its column. Removing one that was added frees its share of the capacity.
   *
   * @param index any index that is present
   */
  public void remove(int index) {
    toggle(index, size(), true);
  }

  /**
   * Brings back a removed row of the matrix, with its entries in the added rows and terms, and
   * frees its share of the capacity.
   *
   * @param index one of the matrix's own indices that is absent
   */
  public void restore(int index) {
    toggle(index, n, false);
  }

  private void toggle(int index, int limit, boolean present) {
    guard.enter();
    try {
      require(Arguments.inRange("index", index, 0, limit - 1), present);
      border.toggle(index);
    } finally {
      guard.exit();
    }
  }

  /**
   * Adds weight·v·vᵀ. A term of higher rank is several of these, applied together.
   *
   * @param weight any finite number; 0 changes nothing
   * @param count the number of entries in v
   * @param indices the matrix's own, or present extra ones; repeated ones are summed
   * @param values their values; copied
   */
  public void addTerm(double weight, int count, int[] indices, double[] values) {
    guard.enter();
    try {
      Arguments.inRange("weight", weight, -Double.MAX_VALUE, Double.MAX_VALUE);
      checkEntries(count, indices, values, -1);
      if (weight != 0) {
        border.addTerm(weight, count, indices, values);
      }
    } finally {
      guard.exit();
    }
  }

  private void require(int index, boolean present) {
    if (border.contains(index) != present) {
      throw new IllegalArgumentException(
          "index " + index + (present ? " is not in the system" : " is in the system already"));
    }
  }

  private void checkEntries(int count, int[] indices, double[] values, int own) {
    SparseArguments.vector(count, indices, values, size());
    for (int k = 0; k < count; k++) {
      if (indices[k] >= n && indices[k] != own && !border.contains(indices[k])) {
        throw new IllegalArgumentException(
            "indices[" + k + "] is " + indices[k] + ", an extra index that is not in the system");
      }
    }
  }

  /**
   * Puts all pending changes in force, or none. Only the result must be nonsingular, so changes
   * that are singular one by one can be made together.
   *
   * @return how it ended
   */
  public ChangeStatus apply() {
    enter();
    try {
      bind();
      return system.apply();
    } finally {
      exit();
    }
  }

  /** Drops the changes that were made since the last {@link #apply}. */
  public void discard() {
    drop(false);
  }

  /** Drops all changes, so that the system is the solver's matrix again. */
  public void clear() {
    drop(true);
  }

  private void drop(boolean all) {
    guard.enter();
    try {
      system.discard(all);
    } finally {
      guard.exit();
    }
  }

  /** {@return the inertia of the system on the indices that are present} */
  public Inertia inertia() {
    enter();
    try {
      SparseFactorization sparse = ready();
      return inertias.of(
          sparse.positive() + system.addedEigenvalues(false),
          sparse.counts.negative + system.addedEigenvalues(true));
    } finally {
      exit();
    }
  }

  /**
   * Tells whether to factor a matrix that has the changes in it, and to {@link #clear} them here.
   *
   * @return true if the capacity is used up, or carrying the changes through the calls since the
   *     last factorization has taken as many operations as another would
   */
  public boolean refactoringPays() {
    enter();
    try {
      bind();
      return system.refactoringPays();
    } finally {
      exit();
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
    enter();
    try {
      ready();
      if (exact) {
        Arguments.length("b", b, size());
        Arguments.length("x", x, size());
      }
      solveAll(count, b, exact ? size() : ldb, x, exact ? size() : ldx, refinement);
    } finally {
      exit();
    }
  }

  private void solveAll(
      int count, double[] b, int ldb, double[] x, int ldx, @Nullable Refinement refinement) {
    Arguments.columns(size(), count, b, ldb, x, ldx);
    for (int j = 0; j < count; j++) {
      System.arraycopy(b, j * ldb, x, j * ldx, size());
      system.mask(x, j * ldx);
      if (refinement == null) {
        system.solve(x, j * ldx);
      }
    }
    if (refinement != null) {
      refinement.run(refiner, count, x, ldx, x, ldx);
    }
  }

  private SparseFactorization ready() {
    SparseFactorization sparse = bind();
    if (!system.isReady()) {
      throw new IllegalStateException(
          "some changes have not been applied to the current factorization: call apply or clear");
    }
    return sparse;
  }

  /** Follows the solver to its current factorization. */
  @SuppressWarnings("ReferenceEquality")
  private SparseFactorization bind() {
    SparseFactorization sparse = solver.factors.invertible();
    if (sparse.analysis.size() != n) {
      throw new IllegalStateException(
          "the solver's matrix now has order " + sparse.analysis.size() + ", not " + n);
    }
    if (bound == null || bound.sparse() != sparse) {
      double work = sparse.analysis.plan.tasks().work();
      bound =
          new Bound(
              sparse,
              new BorderedSystem.Base(
                  sparse.solves, sparse.solves.substitution, sparse.callers, work));
      factorization = -1;
    }
    if (factorization != sparse.factorizations) {
      factorization = sparse.factorizations;
      system.rebase(bound.base());
    }
    return sparse;
  }

  private void enter() {
    guard.enter();
    try {
      solver.guard.enter();
    } catch (IllegalStateException refused) {
      guard.exit();
      throw refused;
    }
  }

  private void exit() {
    solver.guard.exit();
    guard.exit();
  }

  /** Frees the system's memory, and leaves the solver as it is. Closing again does nothing. */
  @Override
  public void close() {
    guard.close();
  }
}
