package dev.stirrup.solve;

/**
 * Stops a flood of delays: a front in which too many of the pivots came as delays eliminates them
 * all, stable or not. That can change the inertia, so it is off unless asked for.
 *
 * @param ratio the share of delayed columns among a front's pivots past which it stops delaying
 * @param floor the least size of a forced pivot, relative to ‖S·A·S‖∞; 0 lifts only those that are
 *     as good as zero
 * @param minimumSize the least order of matrix for which it is armed
 * @param armAfter 0 to arm it at once; otherwise it is armed once an earlier factorization of the
 *     pattern has delayed more than this share of n
 */
public record CascadeBreak(double ratio, double floor, int minimumSize, double armAfter) {
  /** Below this order even a full cascade is quick. */
  private static final int LARGE = 5000;

  /** Refuses values out of range. */
  public CascadeBreak {
    Arguments.inRange("ratio", ratio, 0, 1);
    Arguments.inRange("floor", floor, 0, 1);
    Arguments.inRange("minimumSize", minimumSize, 0, Integer.MAX_VALUE);
    Arguments.inRange("armAfter", armAfter, 0, Double.MAX_VALUE);
  }

  /**
   * Returns a break without a floor that is armed from 5,000 unknowns up.
   *
   * @param ratio the share of delayed columns past which a front stops delaying
   * @return the break
   */
  public static CascadeBreak at(double ratio) {
    return new CascadeBreak(ratio, 0, LARGE, 0);
  }
}
