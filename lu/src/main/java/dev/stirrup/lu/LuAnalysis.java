package dev.stirrup.lu;

import dev.stirrup.lu.kept.PivotPlan;

/**
 * A pivot sequence for one pattern, with the scaling under which it was chosen and the structure of
 * its factors. It is immutable and on the heap, so any number of {@link SparseLu} objects and
 * threads can share it.
 */
public final class LuAnalysis {
  final PivotPlan plan;

  LuAnalysis(PivotPlan plan) {
    this.plan = plan;
  }

  /** {@return the number of rows and of columns} */
  public int dimension() {
    return plan.size();
  }

  /** {@return the entries of L and U, without the unit diagonal of L} */
  public long factorEntries() {
    return plan.entries();
  }

  @Override
  public String toString() {
    return "LuAnalysis[" + dimension() + ", " + factorEntries() + " entries]";
  }
}
