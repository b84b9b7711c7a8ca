package dev.stirrup.solve;

/** What to do with a column that is as good as zero. */
public enum ZeroPivotAction {
  /** Count it; that component of the solution is 0, and the status is SINGULAR. */
  ACCEPT,
  /** Stop with {@link FactorStatus#ZERO_PIVOT}. */
  FAIL,
  /** Replace the pivot by {@link PivotOptions#perturbation}, and count it as perturbed. */
  PERTURB
}
