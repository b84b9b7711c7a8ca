package dev.stirrup.solve;

import dev.stirrup.kernels.jit.KernelCompiler;
import dev.stirrup.kernels.pivoting.TwoByTwo;
import dev.stirrup.memory.MemoryLimitException;
import dev.stirrup.numeric.Factors;
import dev.stirrup.solve.sweep.Numbering;
import dev.stirrup.solve.sweep.Substitution;
import dev.stirrup.symbolic.assembly.Fronts;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One thread's workspace for solves against a factorization's factors, behind checked arguments.
 */
final class SparseSystem extends FactoredSystem {
  final Substitution substitution;

  private final Numbering callers;
  private final KernelCompiler compiler;

  private final Factors factors;

  /** Numberings for {@link #applyInverse}, kept so that it allocates nothing. */
  private @Nullable Numbering weighted;

  private @Nullable Numbering plain;

  SparseSystem(
      FactoredMatrix matrix,
      Numbering callers,
      Substitution substitution,
      KernelCompiler compiler,
      Factors factors) {
    super(matrix);
    this.factors = factors;
    this.compiler = compiler;
    this.callers = callers;
    this.substitution = substitution;
  }

  void solve(int count, double[] b, int ldb, double[] x, int ldx, @Nullable Refinement refinement) {
    Arguments.columns(size(), count, b, ldb, x, ldx);
    Events.Span event = Events.solve();
    if (refinement == null) {
      substitute(Substitution.ALL, count, b, ldb, callers, x, ldx, callers);
    } else {
      refinement.run(refiner, count, b, ldb, x, ldx);
    }
    Events.end(event, size(), count);
  }

  /** Runs {@link Substitution#run}, and turns a refusal of memory into a public exception. */
  void substitute(
      int steps, int count, double[] b, int ldb, Numbering in, double[] x, int ldx, Numbering out) {
    if (count >= Substitution.NARROWEST) {
      compiler.announce(4.0 * count * (double) factors.plan.storedEntries());
    }
    try {
      substitution.run(steps, count, b, ldb, in, x, ldx, out);
    } catch (MemoryLimitException refused) {
      throw new IllegalStateException(
          "no memory for " + count + " right-hand sides at once: " + refused.getMessage(), refused);
    }
  }

  @Override
  public void solveInPlace(int count, double[] columns) {
    substitute(Substitution.ALL, count, columns, size(), callers, columns, size(), callers);
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // The caller keeps one array of factors.
  void applyInverse(double[] x, double[] factor, boolean halfway) {
    int n = size();
    Fronts fronts = factors.plan.fronts();
    if (weighted == null || weighted.scale() != factor) {
      weighted = new Numbering(callers.variable(), factor);
    }
    if (!halfway && fronts.held() == 0) {
      substitute(Substitution.ALL, 1, x, n, weighted, x, n, weighted);
      return;
    }
    substitute(Substitution.FORWARD | Substitution.DIAGONAL, 1, x, n, weighted, x, n, unscaled());
    for (int v = n - fronts.held(); v < n; v++) {
      x[fronts.permutation()[v]] = 0;
    }
    if (!halfway) {
      substitute(Substitution.BACKWARD, 1, x, n, unscaled(), x, n, weighted);
    }
  }

  /** Returns the caller's order without the scaling. */
  Numbering unscaled() {
    if (plain == null) {
      double[] ones = new double[size()];
      Arrays.fill(ones, 1);
      plain = new Numbering(callers.variable(), ones);
    }
    return plain;
  }

  @Override
  boolean holdsVariables() {
    return factors.plan.fronts().held() > 0;
  }

  @Override
  void pivotSizes(double[] sizes) {
    Fronts fronts = factors.plan.fronts();
    for (int v = 0; v < size(); v++) {
      pivotSize(v, fronts.permutation(), sizes, v >= size() - fronts.held());
    }
  }

  private void pivotSize(int v, int[] permutation, double[] sizes, boolean held) {
    int mate = held ? Factors.ALONE : factors.mate(v);
    if (mate == Factors.ALONE) {
      sizes[permutation[v]] = held ? Double.NaN : Math.abs(factors.diagonal(v));
    } else if (mate >= 0) {
      sizes[permutation[v]] =
          TwoByTwo.size(factors.diagonal(v), factors.subdiagonal(v), factors.diagonal(mate));
      sizes[permutation[mate]] = sizes[permutation[v]];
    }
  }
}
