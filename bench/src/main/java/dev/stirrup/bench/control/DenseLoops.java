package dev.stirrup.bench.control;

import dev.stirrup.bench.peer.Blasfeo;
import dev.stirrup.kernels.BunchKaufman;
import dev.stirrup.kernels.OffHeapMatrix;
import dev.stirrup.solve.DenseSolver;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** Small dense factorizations with pivoting, against BLASFEO's Cholesky. */
final class DenseLoops {
  static final List<Integer> ORDERS = List.of(8, 16, 24, 32, 48, 64, 96, 128);

  private DenseLoops() {}

  static Row measure(int n, Timing.Effort effort) {
    double[] a = new SplittableRandom(n).doubles((long) n * n, -1, 1).toArray();
    for (int j = 0; j < n; j++) {
      for (int i = j; i < n; i++) {
        a[j + i * n] = i == j ? n : a[i + j * n];
      }
    }
    try (var peer = new Blasfeo(n, a);
        var matrix = new OffHeapMatrix(n, n);
        var kernel = new BunchKaufman();
        var solver = new DenseSolver()) {
      matrix.copyFrom(a, n);
      Timing timing =
          Timing.of(
              effort,
              List.of(_ -> kernel.factor(matrix), _ -> solver.factor(n, a, n), _ -> peer.factor()));
      double logDeterminant = Arrays.stream(kernel.diagonal()).map(Math::log).sum();
      boolean right =
          Math.abs(logDeterminant - peer.logDeterminant()) <= 1e-12 * n
              && solver.inertia().positive() == n;
      return new Row(
          "n = " + n, timing.micros(), timing.of(0) / timing.of(2), timing.bytes(), right);
    }
  }
}
