package dev.stirrup.bench.loop;

import static dev.stirrup.bench.process.ThisProcess.seconds;

import dev.stirrup.bench.Corpus.Case;
import dev.stirrup.bench.peer.Problem;
import dev.stirrup.bench.peer.Stirrup;
import dev.stirrup.bench.process.ChildJvm;
import java.io.IOException;

/** The first factorization in a new JVM, and the fastest of the next few. */
final class FirstFactorProbe {
  /**
   * Times in seconds.
   *
   * @param analyse the analysis
   * @param first the first factorization
   * @param warm the fastest later one
   */
  record Answer(double analyse, double first, double warm) {}

  private FirstFactorProbe() {}

  public static void main(String[] arguments) throws Exception {
    ChildJvm.serve(Case.class, FirstFactorProbe::answer);
  }

  private static Answer answer(Case matrix) throws IOException {
    Problem problem = Problem.of(matrix.read());
    try (var solver = new Stirrup(problem, Runtime.getRuntime().availableProcessors())) {
      double analyse = seconds(solver::analyse);
      double first = seconds(() -> solver.factor(0));
      solver.solve(0, 1);
      solver.requireRight(0, matrix.leastPositive(), matrix.leastNegative());
      double warm = Double.POSITIVE_INFINITY;
      for (int k = 1; k < Problem.VARIANTS; k++) {
        int variant = k;
        warm = Math.min(warm, seconds(() -> solver.factor(variant)));
      }
      return new Answer(analyse, first, warm);
    }
  }
}
