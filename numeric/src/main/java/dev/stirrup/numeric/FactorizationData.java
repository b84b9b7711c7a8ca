package dev.stirrup.numeric;

import dev.stirrup.memory.Blocks;
import dev.stirrup.symbolic.assembly.AssemblyPlan;

/**
 * What the threads of one factorization share. Tasks write only the entries of their own fronts.
 */
final class FactorizationData {
  final AssemblyPlan plan;
  final MemoryPlan memoryPlan;
  final PivotSettings settings;
  final Factors factors;
  final SharedPool pool;

  /** Each front's contribution, as an offset in its task's stack. */
  final long[] contribution;

  /** Whether a child has delayed a column. Children in any task set it; the front clears it. */
  final boolean[] receivesDelays;

  /** The matrix's values, in its own order. */
  double[] values = {};

  /** The scaling, by variable. */
  double[] scale = {};

  FactorizationData(
      AssemblyPlan plan,
      MemoryPlan memoryPlan,
      PivotSettings settings,
      Blocks memory,
      boolean strict) {
    this.plan = plan;
    this.memoryPlan = memoryPlan;
    this.settings = settings;
    factors = new Factors(plan, memory);
    pool = new SharedPool(memory, plan.tasks(), memoryPlan.poolBytes(), strict);
    contribution = new long[plan.fronts().count()];
    receivesDelays = new boolean[plan.fronts().count()];
  }
}
