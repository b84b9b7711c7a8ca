package dev.stirrup.symbolic.assembly;

/** What a front costs, in units of one flop at the speed of the blocked kernels. */
public final class CostModel {
  /** Fronts up to this order are factored by scalar loops; larger ones repay packing. */
  public static final int TINY = 24;

  /** The bookkeeping of a tiny front. */
  private static final double TINY_OVERHEAD = 1500;

  /** The set-up of the blocked kernels. */
  private static final double BLOCKED_OVERHEAD = 15_000;

  /** How much slower a scalar flop is. */
  private static final double TINY_FLOP = 12;

  /** Writing an entry of a contribution block and adding it to the parent. */
  private static final double MOVED_ENTRY = 40;

  /** Clearing, testing and storing an entry of L, and reading it in a couple of solves. */
  private static final double STORED_ENTRY = 100;

  private CostModel() {}

  /** Returns the entries of L in a front, diagonal included. */
  public static long entries(int rows, int pivots) {
    return (pivots * (2L * rows - pivots + 1)) >> 1;
  }

  /** Returns the sum of the squared lengths of a front's columns. */
  public static double flops(int rows, int pivots) {
    double middle = rows - (pivots - 1) / 2.0;
    return pivots * middle * middle + pivots * ((double) pivots * pivots - 1) / 12;
  }

  /** Returns the whole cost of a front, with the addition of its contribution to the parent. */
  public static double work(int rows, int pivots) {
    double flops = flops(rows, pivots);
    double arithmetic = rows <= TINY ? TINY_OVERHEAD + TINY_FLOP * flops : BLOCKED_OVERHEAD + flops;
    return arithmetic
        + MOVED_ENTRY * entries(rows - pivots, rows - pivots)
        + STORED_ENTRY * entries(rows, pivots);
  }
}
