package dev.stirrup.bench.sparse;

import dev.stirrup.bench.peer.Contender;
import dev.stirrup.bench.peer.Facts;
import dev.stirrup.bench.peer.Problem;
import dev.stirrup.bench.peer.StirrupContender;
import dev.stirrup.bench.process.ThisProcess;
import dev.stirrup.bench.report.Figures;
import java.util.Arrays;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Times one solver on one problem and checks its answers. A wrong answer throws {@link
 * IllegalStateException}.
 */
final class Trial implements AutoCloseable {
  /** The right-hand sides that are solved together. */
  static final int COLUMNS = 64;

  private static final int LEAST_SOLVES = 3;
  private static final int MOST_CYCLES = 50_000;

  private final Contender contender;
  private final Problem problem;
  private final Result result;
  private final double[] factorTimes = new double[MOST_CYCLES];
  private final double[] solveTimes = new double[MOST_CYCLES];
  private int variant = -1;

  Trial(Contender contender, Problem problem, Result result) {
    this.contender = contender;
    this.problem = problem;
    this.result = result;
  }

  void analyse() {
    long start = System.nanoTime();
    contender.analyse();
    result.analyses.add(secondsSince(start));
  }

  /** Factors and solves with changing values for about this long, at least once. */
  void turn(double seconds) {
    long allocated = ThisProcess.allocatedBytes();
    long begin = System.nanoTime();
    int cycles = 0;
    do {
      variant = (variant + 1) % Problem.VARIANTS;
      long start = System.nanoTime();
      contender.factor(variant);
      factorTimes[cycles] = secondsSince(start);
      solveTimes[cycles++] = timeSolve();
    } while (cycles < MOST_CYCLES && secondsSince(begin) < seconds);
    long bytes = ThisProcess.allocatedBytes() - allocated;
    result.heapBytes = bytes + (result.isWarm() ? result.heapBytes : 0);
    result.cycles = cycles + (result.isWarm() ? result.cycles : 0);
    checkInertia();
    int solves = cycles;
    if (neededMoreRefinement()) {
      result.solveTurns.clear();
      solves = 0;
    }
    while (solves < LEAST_SOLVES) {
      solveTimes[solves++] = timeSolve();
    }
    result.factorTurns.add(StatUtils.percentile(factorTimes, 0, cycles, 50));
    result.solveTurns.add(StatUtils.percentile(solveTimes, 0, solves, 50));
  }

  /** Solves for many right-hand sides at once, if the solver is ours, and checks every column. */
  void solveMany() {
    if (contender instanceof StirrupContender ours) {
      int n = problem.size();
      double[] rightHandSide = problem.rightHandSides()[variant];
      double[] b = new double[n * COLUMNS];
      double[] x = new double[b.length];
      Arrays.setAll(b, i -> Math.scalb(rightHandSide[i % n], i / n));
      double[] times = new double[LEAST_SOLVES];
      for (int repeat = 0; repeat < times.length; repeat++) {
        long start = System.nanoTime();
        ours.solveMany(b, x, COLUMNS, result.refinementSteps);
        times[repeat] = secondsSince(start);
      }
      Arrays.setAll(x, i -> Math.scalb(x[i], -(i / n)));
      double[] checked = {};
      for (int column = 0; column < COLUMNS; column++) {
        double[] solution = Arrays.copyOfRange(x, column * n, (column + 1) * n);
        if (!Arrays.equals(solution, checked)) {
          accept(problem.backwardError(variant, solution));
          checked = solution;
        }
      }
      result.solvePerColumn = StatUtils.percentile(times, 50) / COLUMNS;
    }
  }

  @Override
  public void close() {
    contender.close();
  }

  private void checkInertia() {
    Facts facts = contender.facts();
    result.facts = facts;
    if (contender instanceof StirrupContender ours) {
      result.details = ours.details();
    }
    boolean right =
        result.lane.isShifted()
            ? facts.positive() == problem.size()
            : result.matrix.allows(facts.positive(), facts.negative());
    if (!right) {
      throw new IllegalStateException("wrong: " + facts.positive() + "+ " + facts.negative() + "−");
    }
  }

  private boolean neededMoreRefinement() {
    int before = result.refinementSteps;
    double error = problem.backwardError(variant, contender.solution());
    while (!(error <= Problem.TOLERANCE)
        && result.refinementSteps < Contender.MOST_REFINEMENT_STEPS) {
      contender.solve(variant, ++result.refinementSteps);
      error = problem.backwardError(variant, contender.solution());
    }
    accept(error);
    return result.refinementSteps > before;
  }

  private void accept(double error) {
    if (!(error <= Problem.TOLERANCE)) {
      throw new IllegalStateException("wrong: error " + Figures.error(error));
    }
    result.backwardError = Math.max(result.backwardError, error);
  }

  private double timeSolve() {
    long start = System.nanoTime();
    contender.solve(variant, result.refinementSteps);
    return secondsSince(start);
  }

  private static double secondsSince(long start) {
    return 1e-9 * (System.nanoTime() - start);
  }
}
