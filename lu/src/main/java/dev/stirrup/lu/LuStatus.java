package dev.stirrup.lu;

/** How a factorization ended. In every case the basis is kept, and can be changed or refactored. */
public enum LuStatus {
  /** The factors are ready for solves and updates. */
  OK,
  /** Some columns depend on the others. {@link BasisLu#repairWithSlacks} makes it usable. */
  SINGULAR,
  /** An entry overflowed, and there are no factors. Scaling may help. */
  OVERFLOW,
  /** The memory limit or the system refused memory. There are no factors, and none is held. */
  OUT_OF_MEMORY
}
