package dev.stirrup.numeric;

/** How a factorization ended, unless it was abandoned. */
public enum Outcome {
  /** Every pivot was taken. */
  COMPLETE,
  /** An entry became infinite or NaN. */
  OVERFLOW,
  /** A pivot was zero, and that was not allowed. */
  ZERO_PIVOT,
  /** A pivot did not have the sign that was promised. */
  WRONG_SIGN,
  /** Delays made a task cost more than its budget. */
  FLOODED
}
