package dev.stirrup.bench.sparse;

import dev.stirrup.bench.Corpus.Case;
import dev.stirrup.bench.model.Grids;
import dev.stirrup.bench.model.ModelProblem;
import dev.stirrup.bench.model.QuadraticPrograms;
import dev.stirrup.bench.peer.Entrant;
import dev.stirrup.bench.peer.Problem;
import dev.stirrup.bench.peer.StirrupContender;
import dev.stirrup.bench.process.ChildJvm;
import dev.stirrup.bench.process.Pollution;
import dev.stirrup.bench.process.ThisProcess;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The process of one lane. It lives through many matrices, so that its code stays compiled. */
final class Worker {
  /** How long each model problem runs before the warm-up moves to the next. */
  private static final double WARM_UP_TURN_SECONDS = 0.05;

  enum Step {
    WARM_UP,
    LOAD,
    ANALYSE,
    TURN,
    SOLVE_MANY
  }

  /**
   * A step to take. The answer is the result with that step added.
   *
   * @param step what to do
   * @param seconds for how long, where the step repeats
   * @param result the lane, the matrix and what is known so far
   */
  record Request(Step step, double seconds, Result result) {}

  private record Loaded(Problem problem, Result result, Trial trial) {}

  private @Nullable Loaded loaded;

  public static void main(String[] arguments) throws Exception {
    ChildJvm.serve(Request.class, new Worker()::answer);
  }

  private Result answer(Request request) throws IOException, InterruptedException {
    boolean fresh = request.step() == Step.WARM_UP || request.step() == Step.LOAD;
    Result result = fresh ? request.result() : loaded().result();
    try {
      switch (request.step()) {
        case WARM_UP -> warmUp(result.lane, request.seconds());
        case LOAD -> load(result);
        case ANALYSE -> analyse();
        case TURN -> turn(request.seconds());
        case SOLVE_MANY -> ThisProcess.untilCompiled(loaded().trial()::solveMany);
      }
    } catch (IllegalStateException e) {
      result.failure = (request.step() == Step.WARM_UP ? "warm-up: " : "") + e.getMessage();
    } catch (LinkageError e) {
      System.err.println(result.lane.label() + ": " + e.getMessage());
      result.failure = "missing";
    }
    ThisProcess.settle();
    return result;
  }

  private void load(Result result) throws IOException {
    if (loaded != null) {
      loaded.trial().close();
      loaded = null;
    }
    Problem problem = Problem.of(result.matrix.read());
    if (result.lane.isShifted()) {
      problem = problem.shifted();
    }
    loaded = new Loaded(problem, result, trial(problem, result));
  }

  /** The first analysis is the one that is used; later ones only add a time. */
  private void analyse() {
    Loaded now = loaded();
    if (now.result().analyses.isEmpty()) {
      now.trial().analyse();
    } else {
      try (Trial another = trial(now.problem(), now.result())) {
        another.analyse();
      }
    }
  }

  private void turn(double seconds) throws InterruptedException {
    Loaded now = loaded();
    if (now.result().factorTurns.isEmpty()) {
      ThisProcess.untilCompiled(
          () -> {
            now.result().factorTurns.clear();
            now.result().solveTurns.clear();
            now.trial().turn(seconds);
          });
    } else {
      now.trial().turn(seconds);
    }
  }

  private static void warmUp(ThreadedEntrant lane, double seconds) {
    if (lane.entrant() == Entrant.POLLUTED) {
      Pollution.run();
    }
    List<ModelProblem> models =
        lane.entrant().isOurs()
            ? List.of(
                Grids.laplacian(3, 24, 0.5),
                Grids.poissonControl(2, 60),
                QuadraticPrograms.predictiveControl(4, 2, 10, 1),
                QuadraticPrograms.predictiveControl(8, 3, 300, 1),
                QuadraticPrograms.portfolio(400, 15, 1))
            : List.of(Grids.laplacian(2, 30, 0));
    if (lane.entrant().isOurs() && seconds > 0) {
      Problem small = Problem.of(QuadraticPrograms.predictiveControl(6, 2, 20, 1).matrix());
      try (var ours = (StirrupContender) lane.entrant().open(small, lane.threads())) {
        ours.warmUp();
      }
    }
    long end = System.nanoTime() + (long) (1e9 * seconds);
    while (System.nanoTime() - end < 0) {
      for (ModelProblem model : models) {
        var known = new Case("model", model.description(), "", model.positive(), model.negative());
        try (Trial trial = trial(Problem.of(model.matrix()), new Result(known, lane))) {
          trial.analyse();
          trial.turn(WARM_UP_TURN_SECONDS);
          trial.solveMany();
        }
      }
    }
  }

  private static Trial trial(Problem problem, Result result) {
    return new Trial(result.lane.entrant().open(problem, result.lane.threads()), problem, result);
  }

  private Loaded loaded() {
    return Objects.requireNonNull(loaded, "no matrix is loaded");
  }
}
