package dev.stirrup.solve;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.stirrup.matrix.ScalingMethod;
import dev.stirrup.matrix.SymmetricMatrix;
import dev.stirrup.symbolic.OrderingMethod;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * A random sparse matrix whose inertia is known by construction.
 *
 * <p>It starts as D + E, where D has blocks 1, -1 and [[0, 1], [1, 0]] and ‖E‖∞ ≤ 0.9, so by Weyl's
 * inequality it has D's inertia and no eigenvalue under 0.1. The two halves of a block lie far
 * apart and have no diagonal, which forces delays. Each variable that repeats another adds a zero.
 */
record KnownMatrix(double[][] dense, SymmetricMatrix matrix, Inertia inertia) {
  /** Patterns of leaves around a border, sized for one kind of front each. */
  enum Regime {
    TINY(5, 4, 2, 0.4),
    MIDDLE(3, 22, 20, 0.3),
    LARGE(2, 90, 70, 0.3),
    /** Thin and wide: a deep tree of many tasks. */
    SPARSE(12, 30, 12, 0.04);

    final int leaves;
    final int leaf;
    final int border;
    final double density;

    Regime(int leaves, int leaf, int border, double density) {
      this.leaves = leaves;
      this.leaf = leaf;
      this.border = border;
      this.density = density;
    }
  }

  /** Half of the variables have no diagonal. */
  static KnownMatrix indefinite(Regime regime, long seed) {
    return random(regime, seed, 0.5, 0.5, 0);
  }

  /** Takes the shares of paired variables and of negative ones among the rest, and the nullity. */
  static KnownMatrix random(Regime regime, long seed, double paired, double negative, int zeros) {
    Random random = new Random(seed);
    int leaf = regime.leaf + random.nextInt(regime.leaf / 4 + 1);
    int inner = regime.leaves * leaf;
    int n = inner + regime.border;
    double[][] a = new double[n + zeros][n + zeros];
    double[] sums = new double[n];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < i; j++) {
        if ((i >= inner || i / leaf == j / leaf) && random.nextDouble() < regime.density) {
          a[i][j] = random.nextGaussian();
          sums[i] += Math.abs(a[i][j]);
          sums[j] += Math.abs(a[i][j]);
        }
      }
    }
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < i; j++) {
        a[i][j] *= 0.9 / Math.max(1, Math.max(sums[i], sums[j]));
      }
    }
    int negatives = 0;
    boolean[] used = new boolean[n];
    for (int j = 0; j < n; j++) {
      if (!used[j]) {
        boolean inBorder = j >= inner || random.nextInt(4) == 0;
        int mate = inBorder ? random.nextInt(inner, n) : j / leaf * leaf + random.nextInt(leaf);
        if (mate > j && !used[mate] && random.nextDouble() < 2 * paired) {
          used[mate] = true;
          a[mate][j] += 1;
        } else {
          a[j][j] = random.nextDouble() < negative ? -1 : 1;
        }
        negatives += a[j][j] == 1 ? 0 : 1;
      }
    }
    mirrorAndRepeat(a, n, random);
    return new KnownMatrix(a, sparse(a), new Inertia(n - negatives, negatives, zeros));
  }

  private static void mirrorAndRepeat(double[][] a, int n, Random random) {
    for (int i = 0; i < a.length; i++) {
      if (i >= n) {
        int original = random.nextInt(n);
        System.arraycopy(a[original], 0, a[i], 0, i);
        a[i][i] = a[original][original];
      }
      for (int j = 0; j < i; j++) {
        a[j][i] = a[i][j];
      }
    }
  }

  /** Stores the nonzeros of the lower triangle, and the whole diagonal. */
  static SymmetricMatrix sparse(double[][] a) {
    int n = a.length;
    int[] start = new int[n + 1];
    int[] row = new int[n * (n + 1) / 2];
    double[] values = new double[row.length];
    int count = 0;
    for (int j = 0; j < n; j++) {
      for (int i = j; i < n; i++) {
        if (i == j || a[i][j] != 0) {
          row[count] = i;
          values[count++] = a[i][j];
        }
      }
      start[j + 1] = count;
    }
    return SymmetricMatrix.fromCsc(
        n, start, Arrays.copyOf(row, count), Arrays.copyOf(values, count));
  }

  /** Options under which the leaves are fronts of their own, and nothing forestalls a delay. */
  static SolverOptions.Builder asGiven() {
    return SolverOptions.builder().ordering(OrderingMethod.NATURAL).scaling(ScalingMethod.NONE);
  }

  /** Shares even the smallest work among the threads. */
  static SolverOptions.Builder shared(int threads) {
    return asGiven().threads(threads).minParallelFlops(0).smallSubtreeFlops(5000);
  }

  int size() {
    return dense.length;
  }

  /** Returns the values in the order that the matrix was given in, with the diagonal shifted. */
  double[] values(double shift) {
    return IntStream.range(0, size())
        .boxed()
        .flatMapToDouble(
            j ->
                IntStream.range(j, size())
                    .filter(i -> i == j || dense[i][j] != 0)
                    .mapToDouble(i -> dense[i][j] + (i == j ? shift : 0)))
        .toArray();
  }

  /** Returns a right-hand side in the range of the matrix. */
  double[] rightHandSide(long seed) {
    return DenseOracle.multiply(dense, new Random(seed).doubles(size(), -1, 1).toArray());
  }

  /** Factors and solves, and checks the status, the inertia and the residual. */
  void assertSolvedBy(Solver solver) {
    FactorStatus status = inertia.zero() > 0 ? FactorStatus.SINGULAR : FactorStatus.SUCCESS;
    assertEquals(status, solver.factor(matrix, inertia));
    assertEquals(inertia, solver.inertia());
    double[] b = rightHandSide(1);
    double error = DenseOracle.backwardError(dense, solver.solve(b), b);
    assertTrue(error <= 1e-11, "unrefined backward error " + error);
  }
}
