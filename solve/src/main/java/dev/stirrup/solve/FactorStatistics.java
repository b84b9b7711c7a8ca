package dev.stirrup.solve;

import dev.stirrup.matrix.ScalingReport;

/**
 * Figures on one factorization.
 *
 * @param matrixEntries the entries stored for A's lower triangle
 * @param factorEntries the entries stored for L and D, padding and delays included
 * @param flops the sum of the squared lengths of the stored columns
 * @param supernodes the number of fronts
 * @param treeDepth the fronts on the longest path from a root
 * @param largestFront the most rows in a front, delays included
 * @param delayedPivots columns passed to a parent, counted at each front that passed them
 * @param twoByTwoPivots the 2×2 blocks in D
 * @param perturbedPivots pivots changed to reach a floor; if any, the inertia is that of A + Δ
 * @param smallestPivot the least magnitude of an eigenvalue of D
 * @param largestPivot the greatest magnitude of an eigenvalue of D
 * @param pivotThreshold the u that was used
 * @param factorBytes the off-heap bytes of L, D and their indices
 * @param peakBytes the most off-heap bytes that the solver has ever held
 * @param scaling what scaling was applied, and why
 * @param kernels the kernels that ran, such as {@code vector512-fused} or {@code scalar-unfused}
 * @param threads the threads that could take part
 * @param analyses the analyses that the solver has made
 * @param reanalyses how many of those replaced an earlier one of the same pattern
 * @param attempts the factorizations that the last call started
 * @param uncertainPivots pivots whose sign, or whose being zero, working precision could not settle
 */
public record FactorStatistics(
    int matrixEntries,
    long factorEntries,
    double flops,
    int supernodes,
    int treeDepth,
    int largestFront,
    long delayedPivots,
    int twoByTwoPivots,
    int perturbedPivots,
    double smallestPivot,
    double largestPivot,
    double pivotThreshold,
    long factorBytes,
    long peakBytes,
    ScalingReport scaling,
    String kernels,
    int threads,
    int analyses,
    int reanalyses,
    int attempts,
    int uncertainPivots) {
  /**
   * Makes the figures of a factorization that took one attempt, and has no uncertain pivot.
   *
   * @param matrixEntries as in the record
   * @param factorEntries as in the record
   * @param flops as in the record
   * @param supernodes as in the record
   * @param treeDepth as in the record
   * @param largestFront as in the record
   * @param delayedPivots as in the record
   * @param twoByTwoPivots as in the record
   * @param perturbedPivots as in the record
   * @param smallestPivot as in the record
   * @param largestPivot as in the record
   * @param pivotThreshold as in the record
   * @param factorBytes as in the record
   * @param peakBytes as in the record
   * @param scaling as in the record
   * @param kernels as in the record
   * @param threads as in the record
   * @param analyses as in the record
   * @param reanalyses as in the record
   */
  public FactorStatistics(
      int matrixEntries,
      long factorEntries,
      double flops,
      int supernodes,
      int treeDepth,
      int largestFront,
      long delayedPivots,
      int twoByTwoPivots,
      int perturbedPivots,
      double smallestPivot,
      double largestPivot,
      double pivotThreshold,
      long factorBytes,
      long peakBytes,
      ScalingReport scaling,
      String kernels,
      int threads,
      int analyses,
      int reanalyses) {
    this(
        matrixEntries,
        factorEntries,
        flops,
        supernodes,
        treeDepth,
        largestFront,
        delayedPivots,
        twoByTwoPivots,
        perturbedPivots,
        smallestPivot,
        largestPivot,
        pivotThreshold,
        factorBytes,
        peakBytes,
        scaling,
        kernels,
        threads,
        analyses,
        reanalyses,
        1,
        0);
  }

  /** {@return the entries of the factor for each entry of the matrix} */
  public double fillRatio() {
    return (double) factorEntries / Math.max(1, matrixEntries);
  }
}
