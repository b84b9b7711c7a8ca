package dev.stirrup.solve.proof;

import dev.stirrup.numeric.Factors;
import dev.stirrup.numeric.MemoryPlan;
import dev.stirrup.symbolic.assembly.AssemblyPlan;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Proves lower bounds on the counts of positive and negative eigenvalues.
 *
 * <p>Let Â - Δ = L·D·Lᵀ + R with Δ diagonal, and let every δᵢ exceed the sum of row i of |R| by at
 * least g > 0. Then Â - L·D·Lᵀ ⪰ g·I by Gershgorin, so by Weyl and Sylvester Â has an eigenvalue of
 * at least g for each eigenvalue of D that is not negative. Â + Δ gives the other side.
 *
 * <p>Only {@code verify} makes claims. The rest chooses shifts, and can at worst fail to prove.
 */
public final class ShiftProof {
  /** Up to these flops the compensated residual takes a moment, and serves a partial result too. */
  private static final double CHEAP_FLOPS = 2e8;

  /** The share of a shift that the rounding bound may take, leaving room for the residual. */
  private static final double ROOM = 0.75;

  /** The pivot threshold of the factorization that only guides the choice of shifts. */
  private static final double GUIDE_THRESHOLD = 0.01;

  private final ShiftedFactorization shifted;
  private final int n;
  private final FrontArithmetic working = new KernelArithmetic();
  private final FrontArithmetic compensated = new CompensatedArithmetic();

  /** The best that is proven for the positive and for the negative side. */
  private final int[] counts = new int[2];

  private final double[] gaps = new double[2];
  private int factorizations;

  /** Prepares for the values of a planned pattern, scaled by the given powers of two. */
  public ShiftProof(
      AssemblyPlan plan,
      MemoryPlan memoryPlan,
      double[] values,
      int[] exponents,
      Resources resources) {
    this(
        new ShiftedFactorization(
            new ShiftedMatrix(plan, values, exponents), memoryPlan, resources));
  }

  ShiftProof(ShiftedFactorization shifted) {
    this.shifted = shifted;
    n = shifted.matrix.size();
  }

  /** Returns how many eigenvalues are proven positive. */
  public int positive() {
    return counts[0];
  }

  /** Returns how many eigenvalues are proven negative. */
  public int negative() {
    return counts[1];
  }

  /** Returns a lower bound on the smallest singular value of Â, which is 0 if any is undecided. */
  public double gap() {
    if (!complete()) {
      return 0;
    }
    return counts[0] == n ? gaps[0] : counts[1] == n ? gaps[1] : Math.min(gaps[0], gaps[1]);
  }

  /** Returns how many factorizations were started. */
  public int factorizations() {
    return factorizations;
  }

  private boolean complete() {
    return counts[0] + counts[1] == n;
  }

  /**
   * Proves what it can. What was proven before an exception stays valid.
   *
   * @param unshifted factors of Â that guide the choice of shifts, if there are any; only read
   */
  public void run(@Nullable Factors unshifted, int retries) {
    Factors guide = unshifted != null ? unshifted : factor(1, _ -> 0, GUIDE_THRESHOLD);
    if (guide == null) {
      return;
    }
    Shifts shifts;
    try (InverseIteration estimate = shifted.inverseIteration(guide)) {
      shifts = new Shifts(n, estimate);
    }
    // A definite matrix needs only its own side.
    int first = n > 0 && guide.diagonal(0) < 0 ? -1 : 1;
    boolean firstHolds = false;
    boolean secondHolds = false;
    for (int left = retries; left >= 0 && !complete(); left--) {
      if (firstHolds && secondHolds) {
        if (!shifts.lower()) {
          return;
        }
        firstHolds = false;
        secondHolds = false;
      }
      firstHolds = firstHolds || attempt(first, shifts, left);
      secondHolds = secondHolds || complete() || attempt(-first, shifts, left);
    }
  }

  private @Nullable Factors factor(int sign, IntToDoubleFunction shifts, double threshold) {
    factorizations++;
    return shifted.factor(sign, shifts, threshold);
  }

  /** Tries one side once. If the residual does not fit, it raises the shifts and returns false. */
  private boolean attempt(int sign, Shifts shifts, int retriesLeft) {
    Factors factors = factor(sign, shifts::of, shifts.threshold());
    if (factors == null) {
      return false;
    }
    FactorRows rows = new FactorRows(factors);
    RoundingBound rounding = new RoundingBound(shifted.matrix, rows);
    FrontArithmetic arithmetic = working;
    double[] bound = rounding.rowSums(working);
    if (!leavesRoom(rows, bound, shifts) && (!shifts.hopeless() || factors.flops() < CHEAP_FLOPS)) {
      arithmetic = compensated;
      bound = rounding.rowSums(compensated);
    }
    if (leavesRoom(rows, bound, shifts)) {
      shifted.addResidual(rows, arithmetic, bound);
      if (verify(sign, rows, bound)) {
        return true;
      }
    }
    for (int v = 0; v < n; v++) {
      // A shift under an ulp of the diagonal is lost.
      bound[rows.stepOf[v]] += Math.ulp(shifted.matrix.diagonal(v));
    }
    shifts.raise(rows, bound, retriesLeft == 1);
    return false;
  }

  private boolean leavesRoom(FactorRows rows, double[] bound, Shifts shifts) {
    for (int v = 0; v < n; v++) {
      if (!(bound[rows.stepOf[v]] <= ROOM * shifts.of(v))) {
        return false;
      }
    }
    return true;
  }

  /** Applies the theorem, given bounds on the residual's rows, and returns whether it applied. */
  boolean verify(int sign, FactorRows rows, double[] residuals) {
    double gap = shifted.matrix.gap(sign, rows.stepOf, residuals);
    if (!(gap > 0)) {
      return false;
    }
    int side = sign > 0 ? 0 : 1;
    int count = rows.notNegative(sign);
    if (count > counts[side] || (count == counts[side] && gap > gaps[side])) {
      counts[side] = count;
      gaps[side] = gap;
    }
    return true;
  }
}
