package dev.stirrup.solve;

/** How a factorization ended. After any of these the solver can factor again. */
public enum FactorStatus {
  /** No pivot is zero, and the inertia is the expected one if one was given. */
  SUCCESS,
  /** Some pivots are zero. Solves set those components to 0. It outranks {@link #WRONG_INERTIA}. */
  SINGULAR,
  /** The inertia is not the expected one. */
  WRONG_INERTIA,
  /** A pivot was zero under {@link ZeroPivotAction#FAIL}; see {@link Solver#failedColumn}. */
  ZERO_PIVOT,
  /** A matrix declared positive definite is not; see {@link Solver#failedColumn}. */
  NOT_POSITIVE_DEFINITE,
  /** A matrix declared quasi-definite is not; see {@link Solver#failedColumn}. */
  NOT_QUASI_DEFINITE,
  /** An entry left the range of doubles during elimination. */
  OVERFLOW,
  /** The memory limit or the system refused memory; see {@link Solver#bytesNeeded}. */
  MEMORY_LIMIT,
  /** In strict mode, delayed pivots needed more room than was reserved. */
  RESERVE_EXCEEDED,
  /** {@link Solver#cancel} was called. */
  CANCELLED,
  /** The time limit passed. */
  DEADLINE_PASSED;

  /**
   * Returns whether the factorization is whole, so that it has an inertia and can solve.
   *
   * @return true for {@link #SUCCESS}, {@link #SINGULAR} and {@link #WRONG_INERTIA}
   */
  public boolean factored() {
    // One comparison, so that a first rare status takes no branch that the compiler left out.
    return compareTo(WRONG_INERTIA) <= 0;
  }
}
