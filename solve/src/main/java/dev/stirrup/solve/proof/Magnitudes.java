package dev.stirrup.solve.proof;

/** Sums of absolute values over a range of an array. NaN spreads to the result. */
final class Magnitudes {
  private Magnitudes() {}

  /** Returns Σ|x|. Four partial sums hide the latency of addition. */
  static double sum(double[] x, int from, int to) {
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    int i = from;
    for (; i < to - 3; i += 4) {
      first += Math.abs(x[i]);
      second += Math.abs(x[i + 1]);
      third += Math.abs(x[i + 2]);
      fourth += Math.abs(x[i + 3]);
    }
    for (; i < to; i++) {
      first += Math.abs(x[i]);
    }
    return (first + second) + (third + fourth);
  }

  /** Y += factor·|x|. */
  static void add(double[] x, int from, int to, double factor, double[] y) {
    for (int i = from; i < to; i++) {
      y[i] += factor * Math.abs(x[i]);
    }
  }
}
