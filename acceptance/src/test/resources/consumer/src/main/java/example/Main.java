package example;

import dev.stirrup.lu.BasisLu;
import dev.stirrup.matrix.DenseMatrix;
import dev.stirrup.matrix.SymmetricMatrix;
import dev.stirrup.solve.Solver;
import java.time.Duration;
import java.util.Arrays;
import java.util.Random;

/** Prints the kernels on one line, and then results that must not depend on them. */
public final class Main {
  /** Large enough that the solver waits for its vector kernels. */
  private static final int N = 1200;

  public static void main(String[] args) {
    var random = new Random(1);
    double[] values = new double[N * N];
    for (int j = 0; j < N; j++) {
      values[j + j * N] = j % 3 == 0 ? -N : N;
      for (int i = j + 1; i < N; i++) {
        values[i + j * N] = values[j + i * N] = random.nextDouble() - 0.5;
      }
    }
    try (var solver = new Solver();
        var lu = new BasisLu()) {
      solver.factor(SymmetricMatrix.fromDense(DenseMatrix.of(N, N, values)));
      System.out.println(solver.statistics().kernels());
      System.out.println(solver.inertia());
      System.out.println(Arrays.toString(solver.solve(random.doubles(N).toArray())));
      // A warm-up defines classes, which the module path must allow.
      var tiny = SymmetricMatrix.fromDense(DenseMatrix.fromRows(new double[][] {{2, 1}, {1, 3}}));
      solver.warmUp(tiny, Duration.ofSeconds(2));
      double[] x = {4, 7};
      lu.factor(DenseMatrix.fromRows(new double[][] {{2, 1}, {1, 3}}));
      lu.ftran(x);
      System.out.println(Arrays.toString(x));
    }
  }
}
