package dev.stirrup.solve;

import dev.stirrup.kernels.micro.Layout;
import dev.stirrup.kernels.pivoting.PairInverse;
import dev.stirrup.kernels.pivoting.TwoByTwo;
import dev.stirrup.matrix.DenseMatrix;
import dev.stirrup.matrix.SparseMatrix;
import dev.stirrup.matrix.internal.Checks;
import dev.stirrup.matrix.internal.Csc;
import dev.stirrup.matrix.internal.MatrixAccess;
import dev.stirrup.memory.Raw;
import dev.stirrup.numeric.Factors;
import dev.stirrup.numeric.PivotCounts;
import dev.stirrup.solve.sweep.Numbering;
import dev.stirrup.solve.sweep.Substitution;
import java.util.Arrays;

/**
 * The factors in the order in which the pivots were taken, which delays and swaps make differ from
 * the order of the variables. Call {@link #update} before anything else.
 */
final class OrderedFactors {
  final SparseFactorization sparse;

  private final int n;
  private final int pivots;

  /** The variable of each pivot. */
  private final int[] variable;

  private final Numbering inPivotOrder;
  private long factorization = -1;

  OrderedFactors(SparseFactorization sparse) {
    this.sparse = sparse;
    n = sparse.analysis.size();
    pivots = n - sparse.analysis.plan.fronts().held();
    variable = new int[n];
    double[] ones = new double[n];
    Arrays.fill(ones, 1);
    inPivotOrder = new Numbering(variable, ones);
  }

  /** Reads the pivot order, unless it has been read since the last factorization. */
  void update() {
    if (factorization != sparse.factorizations) {
      Factors factors = sparse.factors();
      int k = 0;
      for (int s = 0; s < factors.rows.length; s++) {
        for (int j = 0; j < factors.eliminated[s]; j++) {
          variable[k++] = rowVariable(s, j);
        }
      }
      factorization = sparse.factorizations;
    }
  }

  private int rowVariable(int front, int row) {
    int index = Raw.getInt(sparse.factors().index[front] + 4L * row);
    return sparse.analysis.plan.copies().variableOf(index);
  }

  void solve(PartialSolve part, int count, double[] b, int ldb, double[] x, int ldx) {
    Arguments.columns(n, count, b, ldb, x, ldx);
    boolean lower = part == PartialSolve.LOWER;
    boolean diagonal = part == PartialSolve.DIAGONAL || part == PartialSolve.DIAGONAL_UPPER;
    boolean upper = part == PartialSolve.UPPER || part == PartialSolve.DIAGONAL_UPPER;
    int steps =
        (lower ? Substitution.FORWARD : 0)
            | (diagonal ? Substitution.DIAGONAL : 0)
            | (upper ? Substitution.BACKWARD : 0);
    Numbering in = lower ? sparse.callers : inPivotOrder;
    sparse.solves.substitute(
        steps, count, b, ldb, in, x, ldx, upper ? sparse.callers : inPivotOrder);
  }

  int[] pivotOrder() {
    int[] order = new int[n];
    Arrays.setAll(order, k -> sparse.analysis.plan.fronts().permutation()[variable[k]]);
    return order;
  }

  double diagonal(int k) {
    return sparse.factors().diagonal(variable[k]);
  }

  boolean startsPair(int k) {
    return sparse.factors().mate(variable[k]) >= 0;
  }

  double subdiagonal(int k) {
    return startsPair(k) ? sparse.factors().subdiagonal(variable[k]) : 0;
  }

  /** Returns L with its unit diagonal and without zeros, which merged fronts are padded with. */
  SparseMatrix lower() {
    Factors factors = sparse.factors();
    int[] start = columnStarts();
    int[] row = new int[start[n]];
    double[] values = new double[start[n]];
    int[] position = new int[n];
    for (int k = 0; k < n; k++) {
      position[variable[k]] = k;
    }
    long[] sorted = new long[n];
    int p = 0;
    for (int s = 0; s < factors.rows.length; s++) {
      // A front's own pivots come first and ascend, so sorting leaves them in their places.
      for (int i = 0; i < factors.rows[s]; i++) {
        sorted[i] = ((long) position[rowVariable(s, i)] << 32) | i;
      }
      Arrays.sort(sorted, 0, factors.rows[s]);
      for (int j = 0; j < factors.eliminated[s]; j++) {
        for (int i = j; i < factors.rows[s]; i++) {
          double value = i == j ? 1 : entry(s, (int) sorted[i], j);
          if (value != 0) {
            row[p] = (int) (sorted[i] >> 32);
            values[p++] = value;
          }
        }
      }
    }
    requireFinite(values, "L");
    return MatrixAccess.general(new Csc(n, n, start, row), values);
  }

  private int[] columnStarts() {
    Factors factors = sparse.factors();
    int[] start = new int[n + 1];
    long entries = 0;
    int k = 0;
    for (int s = 0; s < factors.rows.length; s++) {
      for (int j = 0; j < factors.eliminated[s]; j++) {
        for (int i = j; i < factors.rows[s]; i++) {
          entries += i == j || entry(s, i, j) != 0 ? 1 : 0;
        }
        if (entries > Checks.MAX_LENGTH) {
          throw new IllegalStateException("L has more entries than an array can hold");
        }
        start[++k] = (int) entries;
      }
    }
    return start;
  }

  private double entry(int front, int row, int column) {
    Factors factors = sparse.factors();
    return Raw.getDouble(
        Layout.at(factors.values[front], Layout.packed(factors.rows[front]), row, column));
  }

  /** Guards the promise of the matrix types that their values are finite. */
  static void requireFinite(double[] values, String name) {
    for (double value : values) {
      if (!Double.isFinite(value)) {
        throw new IllegalStateException(name + " has an entry outside the range of doubles");
      }
    }
  }

  /** Replaces D, and brings the counts that the inertia is read from up to date. */
  void replace(double[] diagonal, double[] subdiagonal) {
    checkBlocks(diagonal, subdiagonal);
    if (sparse.matrix.deflation.isActive()) {
      throw new IllegalStateException(
          "D cannot be replaced: rows without a pivot were left out. Set zeroTolerance to keep them");
    }
    PivotCounts counts = sparse.counts;
    int changed = 0;
    boolean joinChanged = false;
    for (int k = 0; k < n; k++) {
      boolean below = subdiagonal[k] != subdiagonal(k);
      changed += joinChanged || below || diagonal[k] != diagonal(k) ? 1 : 0;
      joinChanged = below;
    }
    counts.perturbed += Math.min(changed, n - counts.perturbed);
    counts.negative = 0;
    counts.zero = 0;
    counts.pairs = 0;
    var inverse = new PairInverse();
    for (int k = 0; k < n; k++) {
      double a = diagonal[k];
      double b = subdiagonal[k];
      if (b == 0 || k == n - 1) {
        sparse.factors().setPivot(variable[k], a);
        counts.negative += a < 0 ? 1 : 0;
        counts.zero += a == 0 ? 1 : 0;
      } else {
        k++;
        sparse.factors().setPair(variable[k - 1], variable[k], a, b, diagonal[k], inverse);
        counts.negative += TwoByTwo.negatives(a, b, diagonal[k]);
        counts.pairs++;
      }
    }
  }

  private void checkBlocks(double[] diagonal, double[] subdiagonal) {
    Arguments.length("diagonal", diagonal, n);
    Arguments.length("subdiagonal", subdiagonal, n);
    Arguments.finite("diagonal", diagonal, 0, n);
    Arguments.finite("subdiagonal", subdiagonal, 0, n);
    for (int k = 0; k < n; k++) {
      double a = diagonal[k];
      double b = subdiagonal[k];
      if (b == 0) {
        if (a != 0 && Double.isInfinite(1 / a)) {
          throw new IllegalArgumentException(
              "diagonal[" + k + "] is " + a + ", too small to invert");
        }
      } else if (k == n - 1 || subdiagonal[k + 1] != 0) {
        throw new IllegalArgumentException(
            "subdiagonal["
                + Math.min(k + 1, n - 1)
                + "] must be 0: no 2 x 2 block can start there");
      } else {
        k++;
        double c = diagonal[k];
        double determinant = TwoByTwo.determinant(a, b, c, TwoByTwo.scale(a, b, c));
        if (!Double.isFinite(determinant)
            || Double.isInfinite(1 / determinant)
            || (determinant < 0 ? -1 : 1) != TwoByTwo.determinantSign(a, b, c)) {
          throw new IllegalArgumentException(
              "the 2 x 2 block at subdiagonal[" + (k - 1) + "] is singular to working precision");
        }
      }
    }
  }

  /** Returns log |det D| - 2·log det S, over the pivots. */
  double logAbsDeterminant() {
    if (sparse.counts.zero > 0) {
      return Double.NEGATIVE_INFINITY;
    }
    int[] permutation = sparse.analysis.plan.fronts().permutation();
    double sum = 0;
    for (int k = 0; k < pivots; k++) {
      sum -= 2 * StrictMath.log(sparse.matrix.scale[permutation[variable[k]]]);
      if (startsPair(k)) {
        double scale = TwoByTwo.scale(diagonal(k), subdiagonal(k), diagonal(k + 1));
        double scaled = TwoByTwo.determinant(diagonal(k), subdiagonal(k), diagonal(k + 1), scale);
        sum += StrictMath.log(Math.abs(scaled)) - StrictMath.log(scale);
      } else if (isAlone(k)) {
        sum += StrictMath.log(Math.abs(diagonal(k)));
      }
    }
    return sum;
  }

  private boolean isAlone(int k) {
    return sparse.factors().mate(variable[k]) == Factors.ALONE;
  }

  /** Returns S·Pᵀ·L⁻ᵀ·eₖ for each zero pivot k; A maps it to S⁻¹·Pᵀ·L·D·eₖ = 0. */
  DenseMatrix nullSpace() {
    int count = sparse.counts.zero;
    if ((long) n * count > Checks.MAX_LENGTH) {
      throw new IllegalStateException("the null space has more entries than an array can hold");
    }
    double[] basis = new double[n * count];
    int found = 0;
    for (int k = 0; k < n; k++) {
      if (isAlone(k) && diagonal(k) == 0) {
        int row =
            sparse.matrix.deflation.isActive()
                ? sparse.analysis.plan.fronts().permutation()[variable[k]]
                : k;
        basis[found++ * n + row] = 1;
      }
    }
    if (sparse.matrix.deflation.isActive()) {
      completeNullVectors(count, basis);
    } else {
      solve(PartialSolve.UPPER, count, basis, n, basis, n);
    }
    for (int first = 0; first < basis.length; first += n) {
      double largest = 0;
      for (int i = first; i < first + n; i++) {
        largest = Math.max(largest, Math.abs(basis[i]));
      }
      for (int i = first; i < first + n; i++) {
        basis[i] /= largest;
      }
    }
    requireFinite(basis, "the null space");
    return MatrixAccess.dense(n, count, basis);
  }

  /** L has no rows for what was left out, so each unit vector e becomes e - A₁₁⁻¹·A·e instead. */
  private void completeNullVectors(int count, double[] basis) {
    double[] unit = new double[n];
    double[] rest = new double[n];
    double[] sizes = new double[n];
    for (int j = 0; j < count; j++) {
      System.arraycopy(basis, j * n, unit, 0, n);
      Arrays.fill(rest, 0);
      sparse.solves.subtractProduct(unit, rest, 0, sizes);
      sparse.solves.solveInPlace(1, rest);
      for (int i = 0; i < n; i++) {
        basis[j * n + i] += rest[i];
      }
    }
  }
}
