package dev.stirrup.solve;

import dev.stirrup.matrix.DenseMatrix;
import dev.stirrup.matrix.SparseMatrix;
import dev.stirrup.memory.UseGuard;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The inside of a solver's factorization P·S·A·S·Pᵀ = L·D·Lᵀ. Each call reads the factorization
 * that the solver holds at that moment, and what it returns is a copy.
 *
 * <p>Methods throw {@link IllegalStateException} if there is no factorization, or the solver is
 * closed or in use by another thread. If variables are held back, the determinant and the rank are
 * those of the eliminated block, and the other methods throw. If pivots were perturbed, the factors
 * are those of A + Δ.
 */
public final class FactorView {
  private final SparseFactorizer factorizer;
  private final UseGuard guard;
  private @Nullable OrderedFactors ordered;

  /** Which factorization of {@link #ordered} had its D replaced, or -1. */
  private long replaced = -1;

  FactorView(SparseFactorizer factorizer, UseGuard guard) {
    this.factorizer = factorizer;
    this.guard = guard;
  }

  /**
   * Solves with a part of the factorization. Once warm it allocates nothing.
   *
   * @param part which part
   * @param b the right-hand side
   * @param x takes the solution; it may be b
   */
  public void solve(PartialSolve part, double[] b, double[] x) {
    guard.enter();
    try {
      SparseFactorization sparse = factorizer.solvable();
      int n = sparse.analysis.size();
      Arguments.length("b", b, n);
      Arguments.length("x", x, n);
      ordered(sparse).solve(Objects.requireNonNull(part, "part"), 1, b, n, x, n);
    } finally {
      guard.exit();
    }
  }

  /**
   * Solves with a part of the factorization for many right-hand sides.
   *
   * @param part which part
   * @param count how many
   * @param b the right-hand sides
   * @param ldb the distance between columns of b, at least n
   * @param x takes the solutions; it may be b
   * @param ldx the distance between columns of x, at least n
   */
  public void solve(PartialSolve part, int count, double[] b, int ldb, double[] x, int ldx) {
    guard.enter();
    try {
      ordered(factorizer.solvable())
          .solve(Objects.requireNonNull(part, "part"), count, b, ldb, x, ldx);
    } finally {
      guard.exit();
    }
  }

  /** {@return L in pivot order, with its unit diagonal stored and no stored zero} */
  public SparseMatrix lower() {
    return read(OrderedFactors::lower);
  }

  /** {@return the n entries D(k, k); exactly 0 for a zero pivot} */
  public double[] diagonal() {
    return read(
        factors -> {
          double[] band = new double[factors.sparse.analysis.size()];
          Arrays.setAll(band, factors::diagonal);
          return band;
        });
  }

  /** {@return the n entries D(k + 1, k), which are 0 unless a 2×2 pivot starts at k} */
  public double[] subdiagonal() {
    return read(
        factors -> {
          double[] band = new double[factors.sparse.analysis.size()];
          Arrays.setAll(band, factors::subdiagonal);
          return band;
        });
  }

  /** {@return P, as the caller's index of each pivot} */
  public int[] pivotOrder() {
    return read(OrderedFactors::pivotOrder);
  }

  /** {@return for each k, whether pivots k and k + 1 form a 2×2 block of D} */
  public boolean[] pairStarts() {
    return read(
        factors -> {
          boolean[] marks = new boolean[factors.sparse.analysis.size()];
          for (int k = 0; k < marks.length; k++) {
            marks[k] = factors.startsPair(k);
          }
          return marks;
        });
  }

  /**
   * {@return the diagonal of S, in the caller's order; 0 for a row that was left out because the
   * pattern lets it have no pivot}
   */
  public double[] scaling() {
    return read(factors -> factors.sparse.matrix.scale.clone());
  }

  /**
   * Replaces D until the next factorization, so that the factors are those of a modified matrix A +
   * Δ. Solves, the inertia and this view then describe A + Δ, and {@link Solver#perturbedPivots}
   * grows by the rows of D that changed. Refinement still measures and corrects against A: to get
   * the solution for A + Δ, solve without it.
   *
   * @param diagonal the n entries D(k, k); a 1×1 block of 0 is a zero pivot
   * @param subdiagonal the n entries D(k + 1, k), of which the last is 0, as is each that follows a
   *     nonzero; the 2×2 blocks need not be where they were
   * @throws IllegalArgumentException for a wrong length, an entry that is not finite, or a block
   *     other than 0 that cannot be inverted; D then stays as it was
   */
  public void replaceD(double[] diagonal, double[] subdiagonal) {
    guard.enter();
    try {
      SparseFactorization sparse = factorizer.solvable();
      ordered(sparse).replace(diagonal, subdiagonal);
      replaced = sparse.factorizations;
    } finally {
      guard.exit();
    }
  }

  /** {@return the sign of det A: 1, -1, or 0 if a pivot is zero} */
  public int determinantSign() {
    Inertia inertia = inertia();
    return inertia.zero() > 0 ? 0 : 1 - 2 * (inertia.negative() % 2);
  }

  /** {@return the natural logarithm of |det A|; -∞ if a pivot is zero} */
  public double logAbsDeterminant() {
    guard.enter();
    try {
      return ordered(factorizer.factored()).logAbsDeterminant();
    } finally {
      guard.exit();
    }
  }

  /** {@return the pivots that are not zero} */
  public int rank() {
    Inertia inertia = inertia();
    return inertia.positive() + inertia.negative();
  }

  /**
   * Returns a basis of the null space, in the caller's order. Its columns are not orthogonal.
   *
   * @return a column for each zero pivot, scaled so that its largest magnitude is 1
   */
  public DenseMatrix nullSpace() {
    return read(OrderedFactors::nullSpace);
  }

  /**
   * Estimates ‖A‖₁·‖A⁻¹‖₁ for the unscaled A by the method of Hager and Higham, in at most twelve
   * solves.
   *
   * @return a lower bound, up to rounding; infinite if a pivot is zero
   */
  public double conditionEstimate() {
    return read(factors -> ConditionEstimate.of(factors.sparse.solves, factors.sparse.counts.zero));
  }

  /** Returns the factorization, or throws if a replaced D may join pivots of different fronts. */
  @SuppressWarnings("ReferenceEquality")
  SparseFactorization original() {
    SparseFactorization sparse = factorizer.solvable();
    if (ordered != null && ordered.sparse == sparse && replaced == sparse.factorizations) {
      throw new IllegalStateException("D has been replaced: factor again first");
    }
    return sparse;
  }

  /** As {@link #original}, and throws if a pivot is zero. */
  SparseFactorization invertible() {
    SparseFactorization sparse = original();
    if (sparse.counts.zero > 0) {
      throw new IllegalStateException("the factored matrix is singular");
    }
    return sparse;
  }

  private Inertia inertia() {
    guard.enterShared();
    try {
      return factorizer.factored().inertia();
    } finally {
      guard.exitShared();
    }
  }

  private <T> T read(Function<OrderedFactors, T> reader) {
    guard.enter();
    try {
      return reader.apply(ordered(factorizer.solvable()));
    } finally {
      guard.exit();
    }
  }

  @SuppressWarnings("ReferenceEquality")
  private OrderedFactors ordered(SparseFactorization sparse) {
    if (ordered == null || ordered.sparse != sparse) {
      ordered = new OrderedFactors(sparse);
      replaced = -1;
    }
    ordered.update();
    return ordered;
  }
}
