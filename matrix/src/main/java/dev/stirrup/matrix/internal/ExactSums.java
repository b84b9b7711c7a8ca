package dev.stirrup.matrix.internal;

/** The rounding errors of sums and products. They need no FMA, so every machine agrees on them. */
public final class ExactSums {
  private ExactSums() {}

  /** Adds a term to an entry, and returns the rounding error. */
  public static double add(double[] sums, int at, double term) {
    double old = sums[at];
    sums[at] = old + term;
    return sumError(old, term);
  }

  /** Returns a + b less its rounded value (Knuth). */
  public static double sumError(double a, double b) {
    double sum = a + b;
    double taken = sum - a;
    return (a - (sum - taken)) + (b - taken);
  }

  /** Returns a·b less its rounded value (Dekker 1971). */
  public static double productError(double a, double b) {
    double aHead = head(a);
    double bHead = head(b);
    double aTail = a - aHead;
    double bTail = b - bHead;
    return aHead * bHead - a * b + aHead * bTail + aTail * bHead + aTail * bTail;
  }

  /** Rounds to 26 bits, so that the product of two heads or tails is exact. */
  private static double head(double value) {
    return Double.longBitsToDouble((Double.doubleToRawLongBits(value) + (1L << 26)) & (-1L << 27));
  }
}
