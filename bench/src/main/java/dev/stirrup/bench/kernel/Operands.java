package dev.stirrup.bench.kernel;

import java.util.SplittableRandom;

/**
 * Three seeded random square matrices, stored by columns.
 *
 * @param order their rows and columns
 * @param a entries up to 1
 * @param b small entries
 * @param c entries up to 1
 */
record Operands(int order, double[] a, double[] b, double[] c) {
  /** Keeps the triangular factor so near the identity that repeated solves do not overflow. */
  private static final double SMALL = 1e-7;

  static Operands random(int order) {
    var random = new SplittableRandom(1);
    long entries = (long) order * order;
    return new Operands(
        order,
        random.doubles(entries, -1, 1).toArray(),
        random.doubles(entries, -SMALL, SMALL).toArray(),
        random.doubles(entries, -1, 1).toArray());
  }

  /** Tests an entry of C after one call, so that a wrong call is never timed. */
  void check(Operation operation, Routine called) {
    int i = order - 1;
    int j = order / 2;
    double expected = 0;
    for (int k = 0; k < order; k++) {
      expected +=
          switch (operation) {
            case GEMM -> a[i + k * order] * b[j + k * order];
            case SCHUR -> a[i + k * order] * a[j + k * order];
            case TRSM -> k < j ? called.entry(i, k) * b[j + k * order] : 0;
            case BUNCH_KAUFMAN -> 0; // It leaves C alone, and throws if it breaks down.
          };
    }
    double change = c[i + j * order] - called.entry(i, j);
    if (!(Math.abs(change - expected) <= 1e-6 * Math.abs(expected))) {
      throw new IllegalStateException(operation + " changed C by " + change + ", not " + expected);
    }
  }
}
