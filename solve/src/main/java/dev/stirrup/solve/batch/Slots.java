package dev.stirrup.solve.batch;

import dev.stirrup.symbolic.assembly.AssemblyPlan;
import dev.stirrup.symbolic.assembly.CostModel;
import dev.stirrup.symbolic.assembly.Fronts;

/**
 * Where the programs of one plan find their inputs and leave their outputs. In order:
 *
 * <ol>
 *   <li>constants, and the verdicts on a factorization;
 *   <li>the factors: the scaling in the caller's order, and each front's packed part of L;
 *   <li>the solution, in the caller's order;
 *   <li>the matrix's stored values or the right-hand side, which the program overwrites.
 * </ol>
 *
 * <p>A 1×1 pivot is on the diagonal of L. A 2×2 pivot's three places there hold its inverse.
 */
final class Slots {
  /** The pivot threshold, made a little larger than it is. */
  static final int THRESHOLD_ABOVE = Trace.CONSTANTS;

  /** The pivot threshold, made a little smaller. */
  static final int THRESHOLD_BELOW = THRESHOLD_ABOVE + 1;

  /** A little over one half. */
  static final int HALF = THRESHOLD_BELOW + 1;

  /** The least normal number. */
  static final int TINY = HALF + 1;

  /** The largest of the ratios that must be at most 1 for the pivots to be the general path's. */
  static final int WORST_RATIO = TINY + 1;

  /** The largest reciprocal of a pivot's size. */
  static final int WORST_RECIPROCAL = WORST_RATIO + 1;

  /** The negative eigenvalues less the positive ones, up to rounding. */
  static final int SIGNATURE = WORST_RECIPROCAL + 1;

  static final int SCALE = SIGNATURE + 1;

  /** The first slot of each front's part of L. */
  final int[] panel;

  final int solution;
  final int input;

  Slots(AssemblyPlan plan) {
    Fronts fronts = plan.fronts();
    panel = new int[fronts.count()];
    int next = SCALE + fronts.size();
    for (int s = 0; s < panel.length; s++) {
      panel[s] = next;
      next += (int) CostModel.entries(fronts.rows()[s], fronts.pivots(s));
    }
    solution = next;
    input = solution + fronts.size();
  }

  /** Returns the offset of an entry in a packed triangle of the given order. */
  static int at(int rows, int row, int column) {
    return (int) CostModel.entries(rows, column) + row - column;
  }
}
