package dev.stirrup.bench.peer;

/**
 * What a solver reports about a factorization. A count that it does not report is 0.
 *
 * @param version the library's name and version
 * @param positive positive eigenvalues
 * @param negative negative eigenvalues
 * @param entries entries stored in the factor
 * @param movedPivots pivots that were delayed or perturbed
 * @param peakBytes the most memory in use at one time
 */
public record Facts(
    String version, int positive, int negative, long entries, long movedPivots, long peakBytes) {

  /** Reads the inertia off the diagonal factor of an unpivoted LDLᵀ. */
  static Facts ofDiagonal(String version, double[] diagonal, long entries) {
    int positive = 0;
    int negative = 0;
    for (double pivot : diagonal) {
      positive += pivot > 0 ? 1 : 0;
      negative += pivot < 0 ? 1 : 0;
    }
    return new Facts(version, positive, negative, entries, 0, 0);
  }
}
