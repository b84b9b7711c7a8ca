package dev.stirrup.solve;

/** How large fronts find their pivots. All three enforce the same threshold. */
public enum PivotMethod {
  /** Search within a diagonal block, and test the rows below after the fact. */
  BLOCK_A_POSTERIORI,
  /** Take the predicted order with no search, test after the fact, and search from a failure on. */
  AGGRESSIVE_A_POSTERIORI,
  /** Test each whole column before using it. */
  THRESHOLD_PARTIAL
}
