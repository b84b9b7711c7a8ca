package dev.stirrup.solve;

import dev.stirrup.matrix.SymmetricMatrix;
import dev.stirrup.symbolic.assembly.AssemblyPlan;

/** Gives the tests of other packages the plan inside an analysis. */
public final class Plans {
  private Plans() {}

  /** Returns the default plan for a matrix's pattern. */
  public static AssemblyPlan ofPattern(SymmetricMatrix matrix) {
    return Analysis.ofPattern(matrix, SolverOptions.defaults()).plan;
  }
}
