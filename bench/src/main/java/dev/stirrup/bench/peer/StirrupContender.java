package dev.stirrup.bench.peer;

import dev.stirrup.matrix.SymmetricMatrix;
import dev.stirrup.solve.Analysis;
import dev.stirrup.solve.FactorStatistics;
import dev.stirrup.solve.FactorStatus;
import dev.stirrup.solve.Inertia;
import dev.stirrup.solve.Profile;
import dev.stirrup.solve.Refinement;
import dev.stirrup.solve.Solver;
import dev.stirrup.solve.SolverOptions;
import java.util.stream.IntStream;

/** Stirrup through its public API, as a loop would use it. */
public final class StirrupContender implements Contender {
  /**
   * What only Stirrup reports.
   *
   * @param flops those of the ordering, without padding or delays
   * @param factorBytes the factor's own memory
   * @param predictedPeakBytes what the analysis expects on one thread
   */
  public record Details(double flops, long factorBytes, long predictedPeakBytes) {}

  private final Problem problem;
  private final SymmetricMatrix matrix;
  private final Solver solver;
  private final double[] x;

  /** Entry k takes up to k steps. */
  private final Refinement[] refinements =
      IntStream.rangeClosed(0, MOST_REFINEMENT_STEPS)
          .mapToObj(steps -> new Refinement(steps, 0))
          .toArray(Refinement[]::new);

  private Inertia inertia = new Inertia(0, 0, 0);

  /** Uses the default options on so many threads. */
  public StirrupContender(Problem problem, int threads) {
    this(problem, SolverOptions.builder().threads(threads).build());
  }

  /** Uses the given options. */
  public StirrupContender(Problem problem, SolverOptions options) {
    this.problem = problem;
    matrix = problem.matrix(0);
    solver = new Solver(options);
    x = new double[problem.size()];
  }

  @Override
  public void analyse() {
    solver.analyse(matrix);
  }

  /** Runs the solver's own warm-up. */
  public void warmUp() {
    requireFactored(solver.warmUp(matrix));
  }

  @Override
  public void factor(int variant) {
    factor(problem.values()[variant]);
  }

  /** Factors any values for the pattern, and reads the inertia. */
  public void factor(double[] values) {
    requireFactored(solver.refactor(values));
    inertia = solver.inertia();
  }

  @Override
  public void solve(int variant, int refinementSteps) {
    if (refinementSteps == 0) {
      solver.solve(problem.rightHandSides()[variant], x);
    } else {
      solver.solve(problem.rightHandSides()[variant], x, refinements[refinementSteps]);
    }
  }

  /** Solves for several right-hand sides, stored one after the other. */
  public void solveMany(double[] b, double[] solutions, int columns, int refinementSteps) {
    if (refinementSteps == 0) {
      solver.solve(columns, b, x.length, solutions, x.length);
    } else {
      solver.solve(columns, b, x.length, solutions, x.length, refinements[refinementSteps]);
    }
  }

  @Override
  public double[] solution() {
    return x;
  }

  /** Returns the inertia of the last factorization, without gathering its statistics. */
  public Inertia inertia() {
    return inertia;
  }

  /** Throws unless the last inertia and solution are right; returns the backward error. */
  public double requireRight(int variant, int leastPositive, int leastNegative) {
    double error = problem.backwardError(variant, x);
    if (inertia.positive() < leastPositive
        || inertia.negative() < leastNegative
        || !(error <= Problem.TOLERANCE)) {
      throw new IllegalStateException("wrong: inertia " + inertia + ", backward error " + error);
    }
    return error;
  }

  @Override
  public Facts facts() {
    FactorStatistics statistics = solver.statistics();
    return new Facts(
        "Stirrup on " + statistics.kernels(),
        inertia.positive(),
        inertia.negative(),
        statistics.factorEntries(),
        statistics.delayedPivots(),
        statistics.peakBytes());
  }

  /** Returns the figures that the peers do not have. */
  public Details details() {
    Analysis analysis = solver.analysis();
    return new Details(
        analysis.flops(), solver.statistics().factorBytes(), analysis.predictedPeakBytes());
  }

  /** Returns the times of the last factorization, which the options must have asked for. */
  public Profile profile() {
    return solver.profile().orElseThrow();
  }

  @Override
  public void close() {
    solver.close();
  }

  private static void requireFactored(FactorStatus status) {
    if (!status.factored()) {
      throw new IllegalStateException(status.toString());
    }
  }
}
