package dev.stirrup.bench.sparse;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.stirrup.bench.Corpus.Case;
import dev.stirrup.bench.model.Grids;
import dev.stirrup.bench.model.ModelProblem;
import dev.stirrup.bench.peer.Contender;
import dev.stirrup.bench.peer.Entrant;
import dev.stirrup.bench.peer.Facts;
import dev.stirrup.bench.peer.Problem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The harness must pass right answers and catch wrong ones. */
class TrialTest {
  private static final ModelProblem MODEL = Grids.laplacian(2, 6, 0);
  private static final Problem PROBLEM = Problem.of(MODEL.matrix());
  private static final Case CASE = new Case("model", "grid", "", MODEL.positive(), 0);

  /** Answers 1 + error(steps) everywhere, where the solution is all ones. */
  private static final class Scripted implements Contender {
    private final int negative;
    private final IntToDoubleFunction error;
    private final double[] x = new double[PROBLEM.size()];

    Scripted(int negative, IntToDoubleFunction error) {
      this.negative = negative;
      this.error = error;
    }

    @Override
    public void analyse() {}

    @Override
    public void factor(int variant) {}

    @Override
    public void solve(int variant, int refinementSteps) {
      Arrays.fill(x, 1 + error.applyAsDouble(refinementSteps));
    }

    @Override
    public double[] solution() {
      return x;
    }

    @Override
    public Facts facts() {
      return new Facts("scripted", x.length - negative, negative, 0, 0, 0);
    }

    @Override
    public void close() {}
  }

  private static Result run(Contender contender) {
    var result = new Result(CASE, Results.OURS);
    try (var trial = new Trial(contender, PROBLEM, result)) {
      trial.analyse();
      for (int variant = 0; variant < Problem.VARIANTS; variant++) {
        trial.turn(0);
      }
      trial.solveMany();
    }
    return result;
  }

  @ParameterizedTest
  @EnumSource(names = {"STIRRUP", "UNFUSED", "OJALGO", "EJML"})
  void javaSolversAreRightOnEveryVariant(Entrant entrant) {
    Result result = run(entrant.open(PROBLEM, 1));
    assertEquals(0, result.refinementSteps);
    assertTrue(result.backwardError < 1e-14);
  }

  @Test
  void wrongAnswersAreCaught() {
    assertThrows(IllegalStateException.class, () -> run(new Scripted(1, _ -> 0)));
    assertThrows(IllegalStateException.class, () -> run(new Scripted(0, _ -> 1e-5)));
    assertThrows(IllegalStateException.class, () -> run(new Scripted(0, _ -> Double.NaN)));
  }

  @Test
  void garbageInOneTurnIsNotHiddenByTheOthers() {
    var kept = new ArrayList<byte[]>();
    var result = new Result(CASE, Results.OURS);
    IntToDoubleFunction allocatingOnce =
        _ -> {
          if (result.factorTurns.size() == 2 && kept.isEmpty()) {
            kept.add(new byte[3 << 20]);
          }
          return 0;
        };
    try (var trial = new Trial(new Scripted(0, allocatingOnce), PROBLEM, result)) {
      for (int turn = 0; turn < 4; turn++) {
        trial.turn(0);
      }
    }
    assertEquals(3, result.cycles);
    assertTrue(result.bytesPerCycle() >= 1 << 20);
  }

  @Test
  void refinesNoMoreThanNeeded() {
    assertEquals(0, run(new Scripted(0, _ -> 1e-12)).refinementSteps);
    assertEquals(2, run(new Scripted(0, steps -> steps < 2 ? 1e-3 : 0)).refinementSteps);
  }

  @Test
  void ratiosAreAgainstTheFastestRightPeerOnNoMoreThreads() {
    Result wrong = timed(Entrant.PARDISO, 1, 1);
    wrong.failure = "wrong";
    List<Result> all =
        List.of(
            timed(Entrant.STIRRUP, 1, 4),
            timed(Entrant.STIRRUP, 2, 3),
            wrong,
            timed(Entrant.LDL, 1, 1),
            timed(Entrant.MUMPS, 1, 8),
            timed(Entrant.MUMPS, 2, 2),
            timed(Entrant.OJALGO, 1, 16));
    var results = new Results(all.stream().map(result -> result.lane).toList(), all);
    assertEquals(0.5, results.overBestPeer(CASE, 1, Result::factor));
    assertEquals(1.5, results.overBestPeer(CASE, 2, Result::factor));
  }

  private static Result timed(Entrant entrant, int threads, double seconds) {
    var result = new Result(CASE, new ThreadedEntrant(entrant, threads));
    result.factorTurns.addAll(List.of(100 * seconds, seconds));
    return result;
  }
}
