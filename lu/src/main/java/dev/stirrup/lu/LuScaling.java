package dev.stirrup.lu;

/** How rows and columns are scaled, by powers of two, before each factorization. */
public enum LuScaling {
  /** The basis is factored as given. */
  NONE,
  /** The largest entry of every row and column is brought near 1. */
  INFINITY_NORM,
  /**
   * The entries of a maximum-product matching (MC64) are brought near 1, with none far above. Falls
   * back on {@link #INFINITY_NORM} if there is no full matching or its factors spread too far.
   */
  MATCHING
}
