package dev.stirrup.lu;

/** How a basis is factored and updated. */
public enum LuMethod {
  /** Picks {@link #DENSE} or {@link #MARKOWITZ} by size and density at each factorization. */
  AUTOMATIC,
  /** Blocked elimination with threshold partial pivoting, and Bartels-Golub updates. */
  DENSE,
  /**
   * Singletons, then threshold Markowitz pivots until the rest is dense, and Forrest-Tomlin
   * updates.
   */
  MARKOWITZ,
  /**
   * Singletons, then left-looking elimination in a column order that is kept while the pattern
   * stays the same, and Forrest-Tomlin updates. Ordering a new pattern allocates.
   */
  GILBERT_PEIERLS
}
