package dev.stirrup.bench.sequence;

import dev.stirrup.bench.Reference;
import dev.stirrup.bench.peer.Contender;
import dev.stirrup.bench.peer.Facts;
import dev.stirrup.bench.peer.Problem;
import dev.stirrup.bench.peer.StirrupContender;
import dev.stirrup.solve.Inertia;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/**
 * The analysis of a sequence's first matrix, then every factorization with two solves each.
 *
 * @param seconds the time of all that; a lower bound if the pass was stopped
 * @param analyseSeconds the part up to the first factorization
 * @param refactorSeconds the part in the factorizations after the first
 * @param share of the matrices, how many were done
 * @param backwardError the largest after refinement
 * @param fingerprint a hash of every inertia and unrefined solution
 */
record Pass(
    double seconds,
    double analyseSeconds,
    double refactorSeconds,
    double share,
    double backwardError,
    long fingerprint) {

  /** Stands for a pass of which nothing is known but that it took longer than this. */
  static Pass over(double seconds) {
    return new Pass(seconds, 0, 0, 0, 0, 0);
  }

  /**
   * Runs a pass, and checks each answer while the clock is stopped. Opening a peer copies the
   * matrices, so only Stirrup's opening is timed.
   *
   * @param capSeconds no further matrix is begun after so long
   * @throws IllegalStateException if the solver fails or an answer is wrong
   */
  static Pass checked(
      Supplier<Contender> open, Problem problem, List<Reference> references, double capSeconds) {
    long opening = System.nanoTime();
    try (Contender solver = open.get()) {
      long begin = solver instanceof StirrupContender ? opening : System.nanoTime();
      solver.analyse();
      double analyse = since(begin);
      double seconds = analyse;
      double refactor = 0;
      double error = 0;
      long fingerprint = 0;
      int step = 0;
      for (; step < references.size() && seconds <= capSeconds; step++) {
        long start = System.nanoTime();
        solver.factor(step);
        refactor += step == 0 ? 0 : since(start);
        solver.solve(step, 0);
        solver.solve(step, 0);
        seconds += since(start);
        Facts facts = solver.facts();
        fingerprint = mix(fingerprint, facts.positive(), facts.negative(), solver.solution());
        error = Math.max(error, references.get(step).check(solver, problem, step));
      }
      double share = (double) step / references.size();
      return new Pass(seconds, analyse, refactor, share, error, fingerprint);
    }
  }

  /**
   * Runs a pass of Stirrup with no pause, since the JIT would get ahead during the checks. Its
   * answers are right if its fingerprint is that of a checked pass.
   */
  static Pass uninterrupted(Supplier<Contender> open, int steps) {
    var inertias = new Inertia[steps];
    double[][] solutions = new double[steps][];
    long begin = System.nanoTime();
    try (var solver = (StirrupContender) open.get()) {
      solver.analyse();
      double analyse = since(begin);
      for (int step = 0; step < steps; step++) {
        solver.factor(step);
        solver.solve(step, 0);
        solver.solve(step, 0);
        inertias[step] = solver.inertia();
        solutions[step] = solver.solution().clone();
      }
      double seconds = since(begin);
      long fingerprint = 0;
      for (int step = 0; step < steps; step++) {
        Inertia inertia = inertias[step];
        fingerprint = mix(fingerprint, inertia.positive(), inertia.negative(), solutions[step]);
      }
      return new Pass(seconds, analyse, Double.NaN, 1, 0, fingerprint);
    }
  }

  boolean finished() {
    return share == 1;
  }

  /** Estimates the time of the whole pass from the part that was done. */
  double projectedSeconds() {
    return share == 0 ? seconds : analyseSeconds + (seconds - analyseSeconds) / share;
  }

  private static long mix(long hash, int positive, int negative, double[] solution) {
    return ((hash * 31 + positive) * 31 + negative) * 31 + Arrays.hashCode(solution);
  }

  private static double since(long start) {
    return 1e-9 * (System.nanoTime() - start);
  }
}
