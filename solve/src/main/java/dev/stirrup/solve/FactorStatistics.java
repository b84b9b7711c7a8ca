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
 * @param reanalyses how many of those were made because of floods of delays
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
    int reanalyses) {
  /** {@return the entries of the factor for each entry of the matrix} */
  public double fillRatio() {
    return (double) factorEntries / Math.max(1, matrixEntries);
  }
}
