package dev.stirrup.numeric.generated;

import dev.stirrup.kernels.pivoting.PairInverse;
import dev.stirrup.kernels.pivoting.PivotRule;
import org.jspecify.annotations.Nullable;

/**
 * One thread's tests of pivots after the fact, for generated code. Each test is negative unless the
 * {@link PivotRule} would surely decide as the code assumes, so a front needs one branch for all.
 * Magnitudes order as their bits do, with NaN above infinity.
 */
public final class PivotJudge {
  private static final long LARGEST = Double.doubleToRawLongBits(Double.MAX_VALUE);

  /** More than the rounding by which an entry of L may differ from the rule's own ratio. */
  private static final double MARGIN = 0x1p-40;

  /** The inverse of the latest 2×2 pivot. */
  final PairInverse inverse = new PairInverse();

  /** The bits of the largest entry that L may have under a 1×1 pivot. */
  long limit;

  private final PivotRule rule;
  private long floor;
  private byte @Nullable [] signs;

  /** Makes a judge for a rule. */
  public PivotJudge(PivotRule rule) {
    this.rule = rule;
  }

  /** Reads the rule's current sizes, and takes the sign that each variable's pivot must have. */
  public void prepare(byte @Nullable [] required) {
    signs = required;
    limit = bits(Math.min(Double.MAX_VALUE, (1 - MARGIN) / rule.threshold));
    floor = bits(Math.max(rule.zero, rule.staticFloor)) + 1;
  }

  private static long bits(double value) {
    return Double.doubleToRawLongBits(value) & Long.MAX_VALUE;
  }

  /** Tests an entry of L. */
  static long entry(double value, long limit) {
    return limit - (Double.doubleToRawLongBits(value) & Long.MAX_VALUE);
  }

  /** Tests a 1×1 pivot itself. */
  long alone(double pivot, int variable) {
    long size = bits(pivot);
    return (size - floor) | (LARGEST - size) | sign(pivot, variable);
  }

  private long sign(double pivot, int variable) {
    return signs == null || pivot * signs[variable] > 0 ? 0 : -1;
  }

  /** Inverts and tests a 2×2 pivot, given the largest entries of its columns outside it. */
  long pair(double a, double b, double c, double first, double second) {
    inverse.set(a, b, c);
    boolean alone = rule.accepts(a, Math.max(Math.abs(b), first));
    return !alone && rule.acceptsPair(a, b, c, first, second) ? 0 : -1;
  }
}
