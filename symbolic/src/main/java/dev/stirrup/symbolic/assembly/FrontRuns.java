package dev.stirrup.symbolic.assembly;

import org.jspecify.annotations.Nullable;

/**
 * Runs of consecutive tiny fronts, compiled for the case that every pivot passes in the predicted
 * order. Each update then goes straight to the entry where it would end up, so nothing within a run
 * is stacked or assembled.
 *
 * <p>A run works in one array. That holds its fronts' parts of L, in order, and then for each of
 * the two stacks the contributions that leave the run. All offsets here are into that array.
 *
 * @param startingAt the run that starts at each front, if any
 * @param pivots the pivots of each front
 * @param panel the offset of each front's part of L
 * @param leaving the offset of a front's contribution among those for its stack, or {@link #STAYS}
 * @param entryTarget the offset for each of the {@link FrontEntries}
 * @param targetStart where the targets of each front start
 * @param target for each front in turn, the offset for each entry after its first column
 * @param incomingTarget the offsets for the contributions that a run takes off the stacks
 */
public record FrontRuns(
    @Nullable FrontRun[] startingAt,
    int[] pivots,
    char[] panel,
    char[] leaving,
    char[] entryTarget,
    int[] targetStart,
    char[] target,
    char[] incomingTarget) {
  /** The most entries in a run's array: it stays in L1. */
  public static final int CAPACITY = 2048;

  /** Marks a front whose parent is in the same run. */
  public static final char STAYS = Character.MAX_VALUE;

  /**
   * One run.
   *
   * @param first its first front
   * @param end the front after its last
   * @param factorEntries the entries of L
   * @param leavingEven the entries for stack 0
   * @param leavingOdd the entries for stack 1
   * @param incomingStart where its incoming targets start: those for stack 0, then for stack 1
   * @param incomingEven the entries that it takes off stack 0
   * @param incomingOdd the entries that it takes off stack 1
   */
  public record FrontRun(
      int first,
      int end,
      int factorEntries,
      int leavingEven,
      int leavingOdd,
      int incomingStart,
      int incomingEven,
      int incomingOdd) {}
}
