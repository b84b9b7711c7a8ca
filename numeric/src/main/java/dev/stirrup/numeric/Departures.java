package dev.stirrup.numeric;

import dev.stirrup.memory.Raw;
import dev.stirrup.symbolic.assembly.CostModel;
import dev.stirrup.symbolic.assembly.Fronts;
import dev.stirrup.symbolic.pairing.PivotOrder;
import java.util.Arrays;

/** How a whole factorization departed from its plan. */
public final class Departures {
  /** The work of taking a front off the planned path, beyond that of its larger size. */
  private static final double DETOUR = 3000;

  /** The work that a plan for the real order would save, in the units of {@link CostModel#work}. */
  public double detours;

  /** The work of the larger fronts, which such a plan would keep. */
  public double fill;

  /** Measures both, given how many pivots were delayed. */
  public void measure(Factors factors, long delayed) {
    Fronts fronts = factors.plan.fronts();
    detours = 0;
    fill = 0;
    for (int s = 0; delayed > 0 && s < fronts.count(); s++) {
      int failed = factors.candidates[s] - factors.eliminated[s];
      if (failed > 0 || factors.rows[s] != fronts.rows()[s]) {
        detours += DETOUR + FrontFactorizer.FAILED_ENTRY * factors.rows[s] * failed;
        fill +=
            CostModel.work(factors.rows[s], factors.eliminated[s])
                - CostModel.work(fronts.rows()[s], fronts.pivots(s));
      }
    }
  }

  /** Returns the order in which the pivots were taken, in the caller's indices. */
  public static PivotOrder order(Factors factors) {
    int[] planned = factors.plan.fronts().permutation();
    int[] permutation = planned.clone();
    int[] follower = new int[planned.length];
    Arrays.fill(follower, -1);
    int next = 0;
    for (int s = 0; s < factors.rows.length; s++) {
      for (int j = 0; j < factors.eliminated[s]; j++) {
        int variable = Raw.getInt(factors.index[s] + 4L * j);
        permutation[next++] = planned[variable];
        if (factors.mate(variable) >= 0) {
          follower[planned[variable]] = planned[factors.mate(variable)];
        }
      }
    }
    return new PivotOrder(permutation, follower);
  }
}
