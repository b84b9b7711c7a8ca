package dev.stirrup.solve;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Solves A·x = b with a factorization. Many right-hand sides lie column after column, a leading
 * dimension apart; b and x may be one array. Solving into the caller's array allocates nothing,
 * once that many columns have been solved before.
 *
 * <p>Each method throws {@link IllegalArgumentException} for a wrong length or an entry of b that
 * is not finite, and {@link IllegalStateException} if there is no factorization, or the object is
 * closed or in use by another thread. It then leaves x as it was.
 */
public abstract sealed class LinearSolves
    permits Solver, SolveWorkspace, KktSolver, DenseSolver, ChangedSystem {
  LinearSolves() {}

  /** Solves; {@code exact} demands arrays of exactly n entries and ignores the dimensions. */
  abstract void run(
      int count,
      double[] b,
      int ldb,
      double[] x,
      int ldx,
      @Nullable Refinement refinement,
      boolean exact);

  /** Checks and solves in the given state. */
  static void run(
      SparseSystem state,
      int count,
      double[] b,
      int ldb,
      double[] x,
      int ldx,
      @Nullable Refinement refinement,
      boolean exact) {
    int n = state.size();
    if (exact) {
      Arguments.length("b", b, n);
      Arguments.length("x", x, n);
    }
    state.solve(count, b, exact ? n : ldb, x, exact ? n : ldx, refinement);
  }

  /**
   * Solves without refinement.
   *
   * @param b the right-hand side
   * @return a new array with the solution
   */
  public final double[] solve(double[] b) {
    double[] x = new double[Objects.requireNonNull(b, "b").length];
    solve(b, x);
    return x;
  }

  /**
   * Solves without refinement.
   *
   * @param b the right-hand side
   * @param x takes the solution
   */
  public final void solve(double[] b, double[] x) {
    run(1, b, 0, x, 0, null, true);
  }

  /**
   * Solves and refines.
   *
   * @param b the right-hand side
   * @param x takes the solution
   * @param refinement sets the effort, and takes the steps and the backward error
   */
  public final void solve(double[] b, double[] x, Refinement refinement) {
    run(1, b, 0, x, 0, Objects.requireNonNull(refinement, "refinement"), true);
  }

  /**
   * Solves for many right-hand sides without refinement.
   *
   * @param count how many
   * @param b the right-hand sides
   * @param ldb the distance between columns of b, at least n
   * @param x takes the solutions
   * @param ldx the distance between columns of x, at least n
   */
  public final void solve(int count, double[] b, int ldb, double[] x, int ldx) {
    run(count, b, ldb, x, ldx, null, false);
  }

  /**
   * Solves for many right-hand sides and refines.
   *
   * @param count how many
   * @param b the right-hand sides
   * @param ldb the distance between columns of b, at least n
   * @param x takes the solutions
   * @param ldx the distance between columns of x, at least n
   * @param refinement sets the effort, and takes the steps and the backward errors
   */
  public final void solve(
      int count, double[] b, int ldb, double[] x, int ldx, Refinement refinement) {
    run(count, b, ldb, x, ldx, Objects.requireNonNull(refinement, "refinement"), false);
  }
}
