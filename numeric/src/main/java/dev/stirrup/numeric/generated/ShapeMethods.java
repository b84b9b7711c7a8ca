package dev.stirrup.numeric.generated;

/**
 * What a generated class implements. Each method passes on to that of a shape, numbered from 1, and
 * returns false for any other number. {@code variable} is the front's first.
 */
interface ShapeMethods {
  /**
   * Eliminates the front whose columns start at {@code work[at]}, and updates its targets. D stays
   * on the diagonal, and below it in a 2×2 pivot. If a test fails, it changes nothing and returns
   * false.
   */
  boolean factor(
      int shape, double[] work, int at, char[] target, int targets, PivotJudge judge, int variable);

  /** Applies L⁻¹, for the rows from {@code index[rows]} and the columns from {@code lower[at]}. */
  boolean forward(
      int shape, double[] lower, int at, int[] index, int rows, double[] x, int variable);

  /** As {@link #forward}, for L⁻ᵀ. */
  boolean backward(
      int shape, double[] lower, int at, int[] index, int rows, double[] x, int variable);
}
