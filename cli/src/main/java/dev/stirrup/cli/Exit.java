package dev.stirrup.cli;

/** The statuses with which the process ends. */
final class Exit {
  static final int OK = 0;

  /** A defect in Stirrup. */
  static final int INTERNAL = 1;

  /** Bad usage or input, output that cannot be written, or too small a heap. */
  static final int BAD_INPUT = 2;

  /** The input was good, but the factorization stopped or the solution overflowed. */
  static final int NO_ANSWER = 3;

  private Exit() {}
}
