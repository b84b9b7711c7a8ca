package dev.stirrup.solve;

import dev.stirrup.memory.MemoryLimitException;
import dev.stirrup.memory.UseGuard;
import dev.stirrup.solve.sweep.Numbering;
import dev.stirrup.solve.sweep.PathSweep;
import org.jspecify.annotations.Nullable;

/**
 * Parts of A⁻¹, and of A⁻¹·b, for less than whole solves would cost. Each call reads the
 * factorization that the solver holds at that moment, and uses the caller's indices and the
 * unscaled A. Once warm, the methods that fill the caller's arrays allocate nothing.
 *
 * <p>Methods throw {@link IllegalArgumentException} for an index out of range, an array that is too
 * short or a value that is not finite. They throw {@link IllegalStateException} if there is no
 * factorization, variables are held back, D has been replaced, or the solver is closed or in use by
 * another thread; entries of the inverse also need a matrix with no zero pivot, and room within the
 * memory limit. The caller's arrays then stay as they were.
 */
public final class InverseView {
  private final SparseFactorizer factorizer;
  private final FactorView factors;
  private final UseGuard guard;

  InverseView(SparseFactorizer factorizer, FactorView factors, UseGuard guard) {
    this.factorizer = factorizer;
    this.factors = factors;
    this.guard = guard;
  }

  /** {@return a new array with the diagonal of A⁻¹} */
  public double[] diagonal() {
    double[] diagonal;
    guard.enterShared();
    try {
      diagonal = new double[factorizer.factored().analysis.size()];
    } finally {
      guard.exitShared();
    }
    diagonal(diagonal);
    return diagonal;
  }

  /**
   * Computes the diagonal of A⁻¹, with about twice the flops of the factorization.
   *
   * @param diagonal takes the n entries
   */
  public void diagonal(double[] diagonal) {
    guard.enter();
    try {
      SparseFactorization sparse = factors.invertible();
      Arguments.length("diagonal", diagonal, sparse.analysis.size());
      sparse.compiler.announce(2 * sparse.analysis.plan.flops());
      sparse.solves.substitution.inverse().diagonal(sparse.callers, diagonal);
    } catch (MemoryLimitException refused) {
      throw noMemory(refused);
    } finally {
      guard.exit();
    }
  }

  /**
   * Computes entries of A⁻¹. All those on the pattern of L + Lᵀ, which includes that of A, together
   * cost no more than the diagonal. Each other one costs a solve on two paths of the tree.
   *
   * @param count how many
   * @param rows their rows
   * @param columns their columns, in either triangle
   * @param values takes the entries
   */
  public void entries(int count, int[] rows, int[] columns, double[] values) {
    guard.enter();
    try {
      SparseFactorization sparse = factors.invertible();
      SparseArguments.indices("rows", count, rows, sparse.analysis.size());
      SparseArguments.indices("columns", count, columns, sparse.analysis.size());
      SparseArguments.room("values", count, values);
      sparse.compiler.announce(sparse.analysis.plan.flops());
      sparse.solves.substitution.inverse().entries(sparse.callers, count, rows, columns, values);
      for (int k = 0; k < count; k++) {
        if (Double.isNaN(values[k])) {
          values[k] = solveForEntry(sparse, rows[k], columns[k]);
        }
      }
    } catch (MemoryLimitException refused) {
      throw noMemory(refused);
    } finally {
      guard.exit();
    }
  }

  private static IllegalStateException noMemory(MemoryLimitException refused) {
    return new IllegalStateException(
        "no memory for entries of the inverse: " + refused.getMessage(), refused);
  }

  private static double solveForEntry(SparseFactorization sparse, int row, int column) {
    PathSweep paths = sparse.solves.substitution.paths();
    Numbering callers = sparse.callers;
    try {
      paths.add(callers.variable()[column], callers.scale()[column]);
      paths.want(callers.variable()[row]);
      paths.solve();
      return paths.vector()[callers.variable()[row]] * callers.scale()[row];
    } finally {
      paths.clear();
    }
  }

  /**
   * Solves for a sparse right-hand side. The forward sweep visits only the fronts that it reaches.
   *
   * @param count the number of entries in b
   * @param indices their indices; repeated ones are summed
   * @param values their values
   * @param x takes all n components of the solution
   */
  public void solve(int count, int[] indices, double[] values, double[] x) {
    guard.enter();
    try {
      SparseFactorization sparse = factors.original();
      SparseArguments.vector(count, indices, values, sparse.analysis.size());
      Arguments.length("x", x, sparse.analysis.size());
      solve(sparse, count, indices, values, x.length, null, x);
    } finally {
      guard.exit();
    }
  }

  /**
   * Solves for some components. The backward sweep visits only the fronts that they depend on.
   *
   * @param b the right-hand side
   * @param wanted the number of components
   * @param components their indices
   * @param x takes them, in that order
   */
  public void solve(double[] b, int wanted, int[] components, double[] x) {
    guard.enter();
    try {
      SparseFactorization sparse = factors.original();
      Arguments.length("b", b, sparse.analysis.size());
      Arguments.finite("b", b, 0, b.length);
      checkWanted(sparse, wanted, components, x);
      solve(sparse, b.length, null, b, wanted, components, x);
    } finally {
      guard.exit();
    }
  }

  /**
   * Solves for a sparse right-hand side and some components, on few fronts in both sweeps.
   *
   * @param count the number of entries in b
   * @param indices their indices; repeated ones are summed
   * @param values their values
   * @param wanted the number of components
   * @param components their indices
   * @param x takes them, in that order
   */
  public void solve(
      int count, int[] indices, double[] values, int wanted, int[] components, double[] x) {
    guard.enter();
    try {
      SparseFactorization sparse = factors.original();
      SparseArguments.vector(count, indices, values, sparse.analysis.size());
      checkWanted(sparse, wanted, components, x);
      solve(sparse, count, indices, values, wanted, components, x);
    } finally {
      guard.exit();
    }
  }

  private static void checkWanted(
      SparseFactorization sparse, int wanted, int[] components, double[] x) {
    SparseArguments.indices("components", wanted, components, sparse.analysis.size());
    SparseArguments.room("x", wanted, x);
  }

  /** A list of indices that is null stands for all of them, in order. */
  private static void solve(
      SparseFactorization sparse,
      int count,
      int @Nullable [] indices,
      double[] values,
      int wanted,
      int @Nullable [] components,
      double[] x) {
    PathSweep paths = sparse.solves.substitution.paths();
    int[] variable = sparse.callers.variable();
    double[] scale = sparse.callers.scale();
    try {
      for (int k = 0; k < count; k++) {
        int i = indices == null ? k : indices[k];
        if (values[k] != 0) {
          paths.add(variable[i], values[k] * scale[i]);
        }
      }
      for (int k = 0; k < wanted; k++) {
        paths.want(variable[components == null ? k : components[k]]);
      }
      paths.solve();
      for (int k = 0; k < wanted; k++) {
        int i = components == null ? k : components[k];
        x[k] = paths.vector()[variable[i]] * scale[i];
      }
    } finally {
      paths.clear();
    }
  }
}
