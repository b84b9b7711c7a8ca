package dev.stirrup.matrix;

/**
 * How the diagonal S of the scaled matrix S·A·S is found. Every computed factor is a power of two,
 * so scaling adds no rounding error.
 */
public enum ScalingMethod {
  /**
   * Keeps the scaling from the analysis while it fits the values, repairs it by {@link #RUIZ} when
   * they have moved a little, and turns to {@link #MC64} when they have moved far or a
   * factorization meets zero pivots.
   */
  AUTO,
  /** Leaves the matrix as it is. */
  NONE,
  /** Iterates until the largest entry of every row is near 1 (Knight, Ruiz and Uçar). */
  RUIZ,
  /** Brings the entries of a maximum-product matching near 1, and no entry far above it. */
  MC64,
  /** Like {@link #MC64}, from an approximate matching that an auction finds in bounded time. */
  AUCTION,
  /** Uses the scaling that the matching-based ordering found, or {@link #MC64} if there is none. */
  MATCHING,
  /** Uses the caller's vector as it is. */
  USER
}
