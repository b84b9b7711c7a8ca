package dev.stirrup.solve;

import dev.stirrup.matrix.ScalingMethod;
import dev.stirrup.matrix.ScalingOptions;
import dev.stirrup.matrix.internal.Checkpoint;
import dev.stirrup.matrix.internal.ExactSums;
import dev.stirrup.matrix.internal.Magnitudes;
import dev.stirrup.matrix.scaling.Scaler;
import dev.stirrup.solve.attempt.AttemptReport;
import dev.stirrup.solve.attempt.Verdict;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Finds out whether the small pivots of a factorization are real, by tests against A itself.
 *
 * <p>Let A₁₁ be A without the rows and columns of the zero pivots, and M its computed
 * factorization.
 *
 * <ol>
 *   <li>If the iteration r ← r - A₁₁·M⁻¹·r takes a random r to zero, every eigenvalue of A₁₁·M⁻¹ is
 *       within 1 of 1. No matrix between M and A₁₁ is then singular, so both have one inertia.
 *   <li>The zero pivots are right if the Schur complement C of A₁₁ is zero. For a random g on their
 *       rows, take the v that equals g there and has A·v = 0 elsewhere. Then vᵀ·A·v = gᵀ·C·g, and
 *       an error in v changes that only to second order. So refining v in twice the precision tells
 *       an exact zero from one that a rounding of A's entries would explain, and from a real pivot.
 * </ol>
 *
 * <p>Both tests hold under any scaling and at any size. The random numbers are seeded.
 */
final class PivotCheck {
  /**
   * In an equilibrated matrix, rounding leaves about ε·‖v‖² in place of a zero pivot. Pivots above
   * this are trusted untested, which allows for a null vector v with ‖v‖² up to 10¹¹.
   */
  static final double DOUBTFUL = 0x1p-15;

  /** A random r shrinks this far by luck about once in 10⁸/√n tries. */
  private static final double VANISHED = 0x1p-26;

  /** An iteration goes on while two steps together gain this factor. */
  private static final double GAIN = 8;

  private static final int MOST_STEPS = 24;

  /** A dropped pivot is computed to one part in this, if the iteration gets so far. */
  private static final double PRECISE = 0x1p20;

  /** Times |v|ᵀ·|A|·|v|: what a few roundings in each entry of A can do to vᵀ·A·v. */
  private static final double ROUNDED_ENTRIES = 0x1p-50;

  /** Times |v|ᵀ·|A|·|v|: the error of computing vᵀ·A·v in twice the precision. */
  private static final double RESOLUTION = 0x1p-96;

  /** Times ‖v‖²: an error that is negligible even where the entries that v meets are all zero. */
  private static final double FLOOR = 0x1p-150;

  /** The pivots that the last verdict left in doubt. */
  int uncertain;

  /**
   * After a verdict that the only zero pivot is real: its value, in the factorization's scaling.
   */
  double droppedPivot;

  private final FactoredSystem system;
  private final FactoredMatrix matrix;
  private @Nullable WeightedProduct product;
  private @Nullable Scaler equilibration;

  /** The scaling of the factorization over the weights of the product. */
  private double[] factor = {};

  /** Filled only if the test needs it: for zero pivots, for held variables, or once it fails. */
  private double[] pivotSize = {};

  private double[] probe = {};
  private double[] residual = {};
  private double[] correction = {};
  private double[] head = {};
  private double[] tail = {};

  PivotCheck(FactoredSystem system) {
    this.system = system;
    matrix = system.matrix;
  }

  /** Allocates the workspace, which a matrix without doubtful pivots never needs. */
  WeightedProduct reserve() {
    if (equilibration == null && !matrix.isEquilibrated()) {
      var ruiz = ScalingOptions.builder().method(ScalingMethod.RUIZ).build();
      equilibration = new Scaler(matrix.pattern, ruiz, null);
    }
    if (product == null) {
      int n = system.size();
      factor = new double[n];
      pivotSize = new double[n];
      probe = new double[n];
      for (int i = 0; i < n; i++) {
        probe[i] = random(i);
      }
      residual = new double[n];
      correction = new double[n];
      head = new double[n];
      tail = new double[n];
      product = new WeightedProduct(matrix);
    }
    return product;
  }

  /** Starts on a new attempt, which counts as sound unless {@link #judge} finds otherwise. */
  void begin(AttemptReport report) {
    uncertain = 0;
    matrix.singular = report.zeroPivots > 0;
    report.verdict = Verdict.SOUND;
  }

  /**
   * Judges a whole factorization, whose zero pivots the report counts.
   *
   * @param smallestPivot the least size of a pivot that is not zero
   * @param norm the size of the scaled matrix's entries
   * @param toleranceUnit the size that a zero tolerance of 1 stands for
   */
  void judge(double smallestPivot, double norm, double toleranceUnit, AttemptReport report) {
    boolean doubtful = smallestPivot < DOUBTFUL * norm;
    if (!doubtful && report.zeroPivots == 0) {
      return;
    }
    WeightedProduct weighted = prepare();
    boolean restricted = report.zeroPivots > 0 || system.holdsVariables();
    if (restricted) {
      system.pivotSizes(pivotSize);
    }
    if (doubtful && !residualVanishes(weighted, restricted)) {
      system.pivotSizes(pivotSize);
      report.verdict = Verdict.NOISE_ACCEPTED;
      report.noise = loudestPivot() / toleranceUnit;
      for (double size : pivotSize) {
        uncertain += size < DOUBTFUL * norm ? 1 : 0;
      }
    } else if (report.zeroPivots > 0) {
      report.verdict = judgeZeros(weighted);
      uncertain = report.verdict == Verdict.SOUND ? 0 : report.zeroPivots;
    }
  }

  /**
   * Returns -A·v from the last test of zero pivots, which is large in rows that are not dependent.
   */
  double[] unexplained() {
    return residual;
  }

  private WeightedProduct prepare() {
    WeightedProduct weighted = reserve();
    double[] weight = weighted.weight;
    if (equilibration != null && !matrix.isEquilibrated()) {
      equilibration.scale(matrix.values(), weight);
    } else {
      System.arraycopy(matrix.scale, 0, weight, 0, weight.length);
      matrix.deflation.lift(weight);
    }
    for (int i = 0; i < weight.length; i++) {
      factor[i] = matrix.scale[i] / weight[i];
    }
    return weighted;
  }

  /** Returns a number whose magnitude is in [0.5, 1), and which follows no pattern in i. */
  private static double random(int i) {
    long bits = (i + 1) * 0x9E3779B97F4A7C15L;
    bits = (bits ^ (bits >>> 32)) * 0x9E3779B97F4A7C15L;
    bits ^= bits >>> 29;
    return Math.copySign(0.5 + (double) (bits << 1 >>> 11) * 0x1p-54, (double) bits);
  }

  private boolean residualVanishes(WeightedProduct weighted, boolean restricted) {
    System.arraycopy(probe, 0, residual, 0, probe.length);
    restrictResidual(restricted);
    double last = Double.POSITIVE_INFINITY;
    double beforeLast = last;
    boolean cheap = true;
    for (int step = 0; step < MOST_STEPS; step++) {
      solve();
      // Working precision will do for as long as every step gains much.
      cheap &= step == 0 || last < Math.min(1, beforeLast) / (GAIN * GAIN);
      if (cheap) {
        weighted.subtract(correction, residual);
      } else {
        Arrays.fill(tail, 0);
        weighted.subtractAccurately(correction, tail, residual);
      }
      restrictResidual(restricted);
      double size = Magnitudes.largest(residual, 0, residual.length);
      if (size <= VANISHED) {
        return true;
      } else if (!(size < beforeLast / GAIN)) {
        return false;
      }
      beforeLast = last;
      last = size;
    }
    return false;
  }

  private void solve() {
    Checkpoint.poll();
    System.arraycopy(residual, 0, correction, 0, residual.length);
    system.applyInverse(correction, factor, false);
  }

  /** Clears the residual outside A₁₁, if that is not all of A. */
  private void restrictResidual(boolean restricted) {
    for (int i = 0; restricted && i < residual.length; i++) {
      residual[i] = pivotSize[i] > 0 ? residual[i] : 0;
    }
  }

  /** Returns the size of the pivot that adds most to rᵀ·M⁻¹·r, for the r that would not vanish. */
  private double loudestPivot() {
    system.applyInverse(residual, factor, true);
    double loudest = 0;
    double size = 0;
    for (int i = 0; i < residual.length; i++) {
      double share = Math.abs(residual[i]) * Math.sqrt(pivotSize[i]);
      if (share > loudest) {
        loudest = share;
        size = pivotSize[i];
      }
    }
    return size;
  }

  private Verdict judgeZeros(WeightedProduct weighted) {
    double unit = 0;
    for (int i = 0; i < head.length; i++) {
      head[i] = pivotSize[i] == 0 ? probe[i] : 0;
      unit = pivotSize[i] == 0 ? factor[i] / head[i] : unit;
    }
    Arrays.fill(tail, 0);
    double last = Double.POSITIVE_INFINITY;
    double beforeLast = last;
    for (int step = 0; step < MOST_STEPS; step++) {
      Arrays.fill(residual, 0);
      double mass = weighted.subtractAccurately(head, tail, residual);
      solve();
      double form = 0;
      double error = 0;
      double length = 0;
      for (int i = 0; i < head.length; i++) {
        double term = head[i] * residual[i];
        form += term;
        error += Math.abs(correction[i] * residual[i]) + ROUNDED_ENTRIES * Math.abs(term);
        length += head[i] * head[i];
        // The sum is formed again so that the tail stays below the last digit of the head.
        double rest = tail[i] + ExactSums.add(head, i, correction[i]);
        tail[i] = ExactSums.add(head, i, rest);
      }
      droppedPivot = -form * unit * unit;
      boolean stalls = !(error < beforeLast / GAIN);
      if (Math.abs(form) > (stalls ? GAIN : PRECISE) * error + GAIN * RESOLUTION * mass) {
        return Math.abs(form) > ROUNDED_ENTRIES * mass
            ? Verdict.PIVOT_DROPPED
            : Verdict.NEARLY_SINGULAR;
      } else if (error <= RESOLUTION * mass + FLOOR * length) {
        return Verdict.SOUND;
      } else if (stalls) {
        break;
      }
      beforeLast = last;
      last = error;
    }
    return Verdict.UNDECIDED;
  }
}
