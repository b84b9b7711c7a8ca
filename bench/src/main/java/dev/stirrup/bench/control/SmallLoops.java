package dev.stirrup.bench.control;

import dev.stirrup.bench.Corpus.Case;
import dev.stirrup.bench.Sequence;
import dev.stirrup.bench.peer.Contender;
import dev.stirrup.bench.peer.Entrant;
import dev.stirrup.bench.peer.Problem;
import dev.stirrup.bench.peer.Qdldl;
import dev.stirrup.matrix.SymmetricMatrix;
import dev.stirrup.matrix.internal.MatrixAccess;
import dev.stirrup.solve.BatchSolver;
import dev.stirrup.solve.Refinement;
import dev.stirrup.solve.Solver;
import dev.stirrup.solve.SolverOptions;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;

/**
 * A factorization and a solve of small systems, against the solvers that do not pivot. Those get
 * the same pattern with a dominant diagonal, since they fail on a zero and their time does not
 * depend on the values.
 */
final class SmallLoops {
  static final int BATCH = 256;

  private static final SolverOptions ONE_THREAD = SolverOptions.builder().threads(1).build();

  private final Timing.Effort effort;
  private final Duration warmUp;

  SmallLoops(Timing.Effort effort, Duration warmUp) {
    this.effort = effort;
    this.warmUp = warmUp;
  }

  private static IntConsumer cycle(Contender peer) {
    return k -> {
      peer.factor(k % Problem.VARIANTS);
      peer.solve(k % Problem.VARIANTS, 0);
    };
  }

  private static IntConsumer cycle(Solver solver, Problem problem, double[] x) {
    return k -> {
      solver.refactor(problem.values()[k % Problem.VARIANTS]);
      solver.solve(problem.rightHandSides()[k % Problem.VARIANTS], x);
    };
  }

  /** Times Stirrup's cycles, then QDLDL's, then LDL's. */
  private Timing againstPeers(Problem problem, IntConsumer... ours) {
    Problem shifted = problem.shifted();
    try (Contender qdldl = new Qdldl(shifted);
        Contender ldl = Entrant.LDL.open(shifted, 1)) {
      List<IntConsumer> cycles = new ArrayList<>(List.of(ours));
      for (Contender peer : List.of(qdldl, ldl)) {
        peer.analyse();
        cycle(peer).accept(1);
        if (!(shifted.backwardError(1, peer.solution()) <= Problem.TOLERANCE)) {
          throw new IllegalStateException(peer.facts().version() + " gave a wrong answer");
        }
        cycles.add(cycle(peer));
      }
      return Timing.of(effort, cycles);
    }
  }

  private static SymmetricMatrix first(Problem problem) {
    return MatrixAccess.symmetric(problem.pattern(), problem.values()[0]);
  }

  /** A solver after {@code warmUp}, and beside it a strict one that never had that call. */
  Row single(Case matrix) throws IOException {
    Problem problem = Problem.of(matrix.read());
    double[] x = new double[problem.size()];
    try (var solver = new Solver(ONE_THREAD);
        var plain = new Solver(ONE_THREAD.toBuilder().strict(true).reserveDelays(16).build())) {
      solver.warmUp(first(problem), warmUp);
      plain.analyse(first(problem));
      IntConsumer ours = cycle(solver, problem, x);
      Timing timing = againstPeers(problem, ours, cycle(plain, problem, x));
      ours.accept(1);
      boolean right =
          problem.backwardError(1, x) <= Problem.TOLERANCE
              && matrix.allows(solver.inertia().positive(), solver.inertia().negative());
      double ratio = timing.of(0) / Math.min(timing.of(2), timing.of(3));
      return new Row(matrix.name(), timing.micros(), ratio, timing.bytes(), right);
    }
  }

  /** Replays a whole run again and again on one solver, and gives the time for each matrix. */
  Row sequence(String name, Sequence sequence) {
    int steps = sequence.values().length;
    double[][] b = new double[steps][sequence.size()];
    double[] x = new double[sequence.size()];
    Arrays.fill(x, 1);
    for (int step = 0; step < steps; step++) {
      sequence.matrix(step).multiply(x, b[step]);
    }
    try (var solver = new Solver(SolverOptions.interiorPoint().threads(1).build())) {
      solver.warmUp(sequence.matrix(0), warmUp);
      IntConsumer pass =
          _ -> {
            for (int step = 0; step < steps; step++) {
              solver.refactor(sequence.values()[step]);
              solver.solve(b[step], x);
            }
          };
      Timing timing = againstPeers(Problem.of(sequence.matrix(0)), pass);
      var refinement = new Refinement();
      boolean right = true;
      for (int step = 0; step < steps; step++) {
        solver.refactor(sequence.values()[step]);
        solver.solve(b[step], x, refinement);
        right &= refinement.backwardError() <= Problem.TOLERANCE;
      }
      double each = timing.of(0) / steps;
      List<Double> figures = List.of(each, timing.of(1), timing.of(2));
      return new Row(
          name, figures, each / Math.min(timing.of(1), timing.of(2)), timing.bytes(), right);
    }
  }

  Row batch(Case matrix) throws IOException {
    Problem problem = Problem.of(matrix.read());
    int n = problem.size();
    int entries = problem.pattern().entries();
    double[] values = new double[BATCH * entries];
    double[] b = new double[BATCH * n];
    double[] x = new double[b.length];
    for (int k = 0; k < BATCH; k++) {
      System.arraycopy(problem.values()[k % Problem.VARIANTS], 0, values, k * entries, entries);
      System.arraycopy(problem.rightHandSides()[k % Problem.VARIANTS], 0, b, k * n, n);
    }
    try (var batch = new BatchSolver(first(problem), BATCH, ONE_THREAD)) {
      batch.warmUp();
      IntConsumer call =
          _ -> {
            batch.factor(BATCH, values, entries);
            batch.solve(b, n, x, n);
          };
      Timing timing = againstPeers(problem, call);
      boolean right = true;
      for (int k = 0; k < BATCH; k++) {
        double[] solution = Arrays.copyOfRange(x, k * n, (k + 1) * n);
        right &= problem.backwardError(k % Problem.VARIANTS, solution) <= Problem.TOLERANCE;
        right &= matrix.allows(batch.inertia(k).positive(), batch.inertia(k).negative());
      }
      double each = timing.of(0) / BATCH;
      List<Double> figures = List.of(each, timing.of(1), (double) batch.droppedOut());
      return new Row(matrix.name(), figures, each / timing.of(1), timing.bytes(), right);
    }
  }
}
