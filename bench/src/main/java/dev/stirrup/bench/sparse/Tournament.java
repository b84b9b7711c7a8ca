package dev.stirrup.bench.sparse;

import dev.stirrup.bench.Corpus.Case;
import dev.stirrup.bench.peer.Entrant;
import dev.stirrup.bench.process.ChildJvm;
import dev.stirrup.bench.report.Figures;
import dev.stirrup.bench.sparse.Worker.Step;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Option;

/** Lets the lanes take turns on each matrix, so that a drift in the machine's speed hits all. */
final class Tournament {
  /** A lane this many times slower than the fastest cannot decide a ratio, and sits out. */
  private static final double HOPELESS = 3;

  /** The same after the turn that warms up, whose time says less. */
  private static final double HOPELESS_WHEN_COLD = 8;

  /** Enough for the few loops of a Java peer, and for the calls into a native one. */
  private static final double PEER_WARM_UP_SECONDS = 0.4;

  /** The time that a peer's first turn may always take, however fast the others were. */
  private static final double LEAST_LIMIT_SECONDS = 1;

  /** Only a guard against a hang, for the steps that are not measured. */
  private static final double PREPARATION_SECONDS = 600;

  /** Takes the results after each matrix. */
  interface Listener {
    void accept(Results soFar) throws IOException;
  }

  @Option(
      names = "--analyses",
      description = "Timed analyses of Stirrup and PARDISO. Default: ${DEFAULT-VALUE}.")
  int analyses = 3;

  @Option(
      names = "--behind",
      paramLabel = "FACTOR",
      description =
          "A peer is stopped when its first factorization takes this multiple of the fastest peer's. Default: ${DEFAULT-VALUE}.")
  double behind = 10;

  @Option(
      names = "--rounds",
      description = "Timed turns of each solver on a matrix. Default: ${DEFAULT-VALUE}.")
  int rounds;

  @Option(
      names = "--turn",
      paramLabel = "SECONDS",
      description =
          "Length of a turn, which holds at least one factorization. Default: ${DEFAULT-VALUE}.")
  double turnSeconds = 0.06;

  @Option(
      names = "--budget",
      paramLabel = "SECONDS",
      description =
          "A solver whose timed turns on a matrix add up to this sits out the rest. Default: ${DEFAULT-VALUE}.")
  double budgetSeconds = 1.5;

  @Option(
      names = "--warm-up",
      paramLabel = "SECONDS",
      description =
          "Time on model problems when a Stirrup process starts. Default: ${DEFAULT-VALUE}.")
  double warmUpSeconds = 4;

  @Option(
      names = "--limit",
      paramLabel = "SECONDS",
      description = "Time limit of an analysis or a turn. Default: ${DEFAULT-VALUE}.")
  double limitSeconds = 60;

  @Option(
      names = "--java-limit",
      paramLabel = "SECONDS",
      description = "The same for ojAlgo and EJML. Default: ${DEFAULT-VALUE}.")
  double javaLimitSeconds = 3;

  private final Map<ThreadedEntrant, ChildJvm> workers = new HashMap<>();

  Tournament(int defaultRounds) {
    rounds = defaultRounds;
  }

  /** Runs every solver that can at every number of threads, on all the matrices. */
  Results run(List<Case> cases, List<Entrant> entrants, List<Integer> threads, Listener listener)
      throws IOException {
    if (threads.stream().anyMatch(count -> count < 1) || !(behind >= 1)) {
      throw new IllegalArgumentException("--threads and --behind must be at least 1");
    }
    List<ThreadedEntrant> lanes =
        threads.stream()
            .flatMap(
                t -> entrants.stream().map(e -> new ThreadedEntrant(e, e.isThreaded() ? t : 1)))
            .distinct()
            .toList();
    var all = new ArrayList<Result>();
    try {
      for (Case matrix : cases) {
        System.err.println(matrix.group() + "/" + matrix.name());
        all.addAll(play(matrix, lanes));
        listener.accept(new Results(lanes, all));
      }
    } finally {
      workers.values().forEach(ChildJvm::close);
      workers.clear();
    }
    return new Results(lanes, all);
  }

  private List<Result> play(Case matrix, List<ThreadedEntrant> lanes) {
    var results = new ArrayList<Result>();
    lanes.forEach(lane -> results.add(start(new Result(matrix, lane), results)));
    for (int round = 0; round < rounds; round++) {
      results.replaceAll(r -> deservesTurn(r, results) ? take(Step.TURN, r) : r);
      results.replaceAll(r -> deservesAnalysis(r) ? take(Step.ANALYSE, r) : r);
    }
    results.replaceAll(r -> r.lane.entrant() == Entrant.STIRRUP ? take(Step.SOLVE_MANY, r) : r);
    return results;
  }

  /** Loads and analyses the matrix and takes the first turn, unless the lane cannot be the best. */
  private Result start(Result entering, List<Result> earlier) {
    ThreadedEntrant lane = entering.lane;
    if (lane.entrant().isOurs() || lane.isAnalysisCompared() || !lane.entrant().isThreaded()) {
      return take(Step.TURN, take(Step.ANALYSE, enter(entering)));
    }
    double best = fastestRival(lane, earlier);
    for (Result serial : earlier) {
      if (serial.lane.equals(new ThreadedEntrant(lane.entrant(), 1))
          && (!serial.isRight() || serial.factor() / lane.threads() > best)) {
        entering.failure = serial.isRight() ? "behind" : "–";
        return entering;
      }
    }
    // A turn also checks the answer and times three solves, which the least limit allows for.
    double limit = Figures.smallest(List.of(LEAST_LIMIT_SECONDS + behind * best, limitSeconds));
    Result analysed = take(Step.ANALYSE, enter(entering));
    return ask(Step.TURN, turnSeconds, analysed, limit + turnSeconds);
  }

  private static double fastestRival(ThreadedEntrant lane, List<Result> all) {
    return Figures.smallest(
        all.stream()
            .filter(r -> r.lane.threads() <= lane.threads())
            .filter(r -> !r.lane.entrant().isOurs() && !r.lane.isShifted())
            .map(Result::factor)
            .toList());
  }

  private Result enter(Result result) {
    Entrant entrant = result.lane.entrant();
    if (entrant == Entrant.EJML && result.matrix.leastNegative() > 0) {
      result.failure = "indefinite";
    } else if (!workers.containsKey(result.lane)) {
      double seconds = entrant.isOurs() ? warmUpSeconds : PEER_WARM_UP_SECONDS;
      return take(Step.LOAD, ask(Step.WARM_UP, seconds, result, seconds + PREPARATION_SECONDS));
    }
    return take(Step.LOAD, result);
  }

  private boolean deservesTurn(Result result, List<Result> all) {
    if ((result.factorTurns.size() - 1) * result.factor() >= budgetSeconds) {
      return false;
    }
    double best = fastestRival(result.lane, all);
    double hopeless =
        result.isWarm()
            ? Math.max(turnSeconds, HOPELESS * best)
            : Math.max(budgetSeconds, HOPELESS_WHEN_COLD * best);
    return result.lane.entrant().isOurs() || !(result.factor() > hopeless);
  }

  private boolean deservesAnalysis(Result result) {
    return result.lane.isAnalysisCompared() && result.analyses.size() < analyses;
  }

  private Result take(Step step, Result result) {
    double limit = result.lane.entrant().isJavaPeer() ? javaLimitSeconds : limitSeconds;
    return ask(
        step, turnSeconds, result, step == Step.LOAD ? PREPARATION_SECONDS : limit + turnSeconds);
  }

  private Result ask(Step step, double seconds, Result result, double limit) {
    if (!result.isRight()) {
      return result;
    }
    ChildJvm worker =
        workers.computeIfAbsent(result.lane, _ -> result.lane.entrant().start(Worker.class));
    try {
      return worker.ask(new Worker.Request(step, seconds, result), Result.class, limit);
    } catch (ChildJvm.Lost e) {
      workers.remove(result.lane);
      result.failure = e.getMessage();
      return result;
    }
  }
}
