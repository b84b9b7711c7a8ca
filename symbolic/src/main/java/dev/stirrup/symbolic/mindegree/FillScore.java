package dev.stirrup.symbolic.mindegree;

/** The approximate fill of a pivot, as a key for the {@link PivotQueue}. */
final class FillScore {
  /** Leading bits of a score that tell buckets apart: finer choices against more buckets. */
  private static final int PRECISION = 7;

  private FillScore() {}

  /**
   * Returns the key of a supervariable. Of the d(d-1)/2 pairs of its neighbours, c(c-1)/2 lie in
   * the newest element and are joined already.
   */
  static int key(int degree, int clique, int size) {
    long fill = (long) degree * (degree - 1) - (long) clique * (clique - 1);
    return bucket(size == 1 ? fill : fill / size);
  }

  /** Returns the largest key that a graph of this many variables can give. */
  static int maxKey(int variables) {
    return bucket((long) variables * variables);
  }

  /** Rounds a score down to its leading bits, as a floating-point number does, keeping order. */
  private static int bucket(long score) {
    int dropped = Math.max(0, Long.SIZE - 1 - PRECISION - Long.numberOfLeadingZeros(score));
    return (dropped << PRECISION) + (int) (score >>> dropped);
  }
}
