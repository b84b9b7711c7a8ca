package dev.stirrup.solve;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.stirrup.matrix.DenseMatrix;
import dev.stirrup.symbolic.OrderingMethod;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs of tiny fronts in which pivots fail, on an analysis that did not foresee it. */
class FailedRunTest {
  /** A random tree of variables, each also joined to some of its nearest ancestors. */
  private static double[][] tree(int n, int reach, int depth, Random random) {
    double[][] a = new double[n][n];
    int[] parent = new int[n];
    for (int j = n - 1; j >= 0; j--) {
      parent[j] = j == n - 1 ? -1 : Math.min(n - 1, j + 1 + random.nextInt(reach));
      a[j][j] = (random.nextBoolean() ? 1 : -1) * random.nextDouble(3, 4);
      for (int i = parent[j], step = 0; i >= 0 && step < depth; i = parent[i], step++) {
        a[i][j] = step == 0 || random.nextBoolean() ? random.nextDouble(0.2, 1) : 0;
        a[j][i] = a[i][j];
      }
    }
    return a;
  }

  /** The larger shares grow fronts beyond tiny, and send delays from one run to the next. */
  @ParameterizedTest
  @CsvSource({"4, 2, 0.05", "6, 3, 0.3", "30, 2, 0.6", "3, 8, 0.3", "12, 16, 0.5", "150, 3, 0.7"})
  void theFactorsMultiplyBack(int reach, int depth, double share) {
    Random random = new Random(reach);
    long delayed = 0;
    for (int round = 0; round < 4; round++) {
      double[][] a = tree(300, reach, depth, random);
      var options = KnownMatrix.asGiven().ordering(OrderingMethod.AMD).reanalyse(false).build();
      try (var solver = new Solver(options)) {
        solver.analyse(KnownMatrix.sparse(a));
        for (int j = 0; j < a.length; j++) {
          a[j][j] *= random.nextDouble() < share ? 1e-4 : 1;
        }
        assertTrue(solver.factor(KnownMatrix.sparse(a)).factored());
        delayed += solver.statistics().delayedPivots();
        DenseOracle.assertRebuilds(a, solver.factors(), 100);
      }
    }
    assertTrue(delayed > 0);
  }

  /** The run sums in another order than single fronts do, so its bits show that it was kept. */
  @Test
  void columnsThatDoNotDependOnTheFailureKeepTheirBits() {
    double[][] a = tree(120, 6, 3, new Random(1));
    try (var solver = new Solver(KnownMatrix.asGiven().reanalyse(false).build())) {
      solver.factor(KnownMatrix.sparse(a));
      int[] order = solver.factors().pivotOrder();
      double[] pivots = solver.factors().diagonal();
      DenseMatrix lower = solver.factors().lower().toDense();
      int failing = 100;
      a[order[failing]][order[failing]] -= pivots[failing];
      solver.factor(KnownMatrix.sparse(a));
      var statistics = solver.statistics();
      assertTrue(statistics.delayedPivots() + statistics.twoByTwoPivots() > 0);
      DenseOracle.assertRebuilds(a, solver.factors(), 100);
      int[] after = solver.factors().pivotOrder();
      double[] changed = solver.factors().diagonal();
      for (int k = 0; k < failing; k++) {
        assertEquals(order[k], after[k]);
        assertEquals(pivots[k], changed[k]);
      }
      DenseMatrix kept = solver.factors().lower().toDense();
      assertArrayEquals(corner(lower, failing), corner(kept, failing));
    }
  }

  private static double[] corner(DenseMatrix matrix, int order) {
    return IntStream.range(0, order * order)
        .mapToDouble(k -> matrix.get(k % order, k / order))
        .toArray();
  }
}
