package dev.stirrup.solve;

/** What the caller promises about a matrix. A broken promise is a status, never a fallback. */
public enum MatrixKind {
  /** Nothing: pivots are searched for and tested. */
  INDEFINITE,
  /** Every eigenvalue is positive, so no pivoting is needed. */
  POSITIVE_DEFINITE,
  /**
   * Up to a permutation it is [[E, Bᵀ], [B, -F]] with E and F positive definite (Vanderbei). Then
   * every order of 1×1 pivots exists, and each has the sign of its diagonal entry.
   */
  QUASI_DEFINITE
}
