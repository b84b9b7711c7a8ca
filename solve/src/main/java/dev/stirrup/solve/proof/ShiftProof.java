package dev.stirrup.solve.proof;

import dev.stirrup.numeric.Factors;
import dev.stirrup.numeric.MemoryPlan;
import dev.stirrup.symbolic.assembly.AssemblyPlan;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Proves lower bounds on the counts of positive and negative eigenvalues.
 *
 * <p>Let Â - Δ = L·D·Lᵀ + R with Δ diagonal, and let every δᵢ exceed the sum of row i of |R| by at
 * least g > 0. Then Â - L·D·Lᵀ ⪰ g·I by Gershgorin, so by Weyl and Sylvester Â has an eigenvalue of
 * at least g for each eigenvalue of D that is not negative. Â + Δ gives the other side.
 *
 * <p>Only {@link #verify} makes claims. The rest chooses shifts, and can at worst fail to prove.
 */
public final class ShiftProof {
  /** The first shift over the estimated smallest singular value, which errs on the high side. */
  private static final double SHARE = 0.125;

  /** How far a shift is set above the error last seen in its row: the next factors will differ. */
  private static final double MARGIN = 4;

  /** The pivot threshold of the first round, and of later ones, which pay for less growth. */
  private static final double THRESHOLD = 0.01;

  private static final double CAREFUL_THRESHOLD = 0.25;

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
    n = exponents.length;
    ShiftedMatrix matrix = new ShiftedMatrix(plan, values, exponents);
    shifted = new ShiftedFactorization(matrix, memoryPlan, resources);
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
    Factors guide = unshifted != null ? unshifted : factor(1, new double[n], THRESHOLD);
    if (guide == null) {
      return;
    }
    FactorRows rows = new FactorRows(guide);
    double sigma = shifted.smallestSingularValue(rows);
    double[] shifts = new double[n];
    Arrays.fill(shifts, SHARE * sigma);
    for (int round = 0; round <= retries && !complete(); round++) {
      double[] next = new double[n];
      for (int sign = 1; sign >= -1 && !complete(); sign -= 2) {
        Factors factors = factor(sign, shifts, round == 0 ? THRESHOLD : CAREFUL_THRESHOLD);
        if (factors != null) {
          rows = new FactorRows(factors);
          RoundingBound rounding = new RoundingBound(shifted.matrix, rows);
          double[] errors =
              shifted.residualBound(rows, rounding, round == 0 ? working : compensated);
          verify(sign, rows, errors);
          for (int v = 0; v < n; v++) {
            next[v] =
                Math.max(
                    next[v],
                    MARGIN * errors[rows.stepOf[v]]
                        + 0x1p-51 * Math.abs(shifted.matrix.diagonal(v)));
          }
        }
      }
      for (int v = 0; v < n; v++) {
        shifts[v] = Math.max(next[v], SHARE * sigma / (4 << round));
      }
    }
  }

  private @Nullable Factors factor(int sign, double[] shifts, double threshold) {
    factorizations++;
    return shifted.factor(sign, shifts, threshold);
  }

  /** Applies the theorem, given bounds on the residual's rows, and returns whether it applied. */
  private boolean verify(int sign, FactorRows rows, double[] errors) {
    double gap = Double.MAX_VALUE;
    for (int v = 0; v < n; v++) {
      double shift = shifted.matrix.appliedShift(sign, v);
      gap = Math.min(gap, Math.nextDown(shift - errors[rows.stepOf[v]]));
    }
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
