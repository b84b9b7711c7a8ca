package dev.stirrup.solve;

/**
 * Counts of eigenvalues by sign. What a solver reports is read off D in floating point: it is exact
 * for a nearby matrix, and is not a proof for this one.
 *
 * @param positive the positive eigenvalues
 * @param negative the negative eigenvalues
 * @param zero the eigenvalues that are zero, or too small to tell from it
 */
public record Inertia(int positive, int negative, int zero) {
  /** Refuses a negative count. */
  public Inertia {
    if (positive < 0 || negative < 0 || zero < 0) {
      throw new IllegalArgumentException(
          "an inertia has no negative count: (" + positive + ", " + negative + ", " + zero + ")");
    }
  }

  /** Returns the counts as {@code (positive, negative, zero)}. */
  @Override
  public String toString() {
    return "(" + positive + ", " + negative + ", " + zero + ")";
  }
}
