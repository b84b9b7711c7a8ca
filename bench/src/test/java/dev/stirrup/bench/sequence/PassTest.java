package dev.stirrup.bench.sequence;

import static dev.stirrup.bench.peer.Preset.DEFAULTS;
import static dev.stirrup.bench.peer.Preset.INTERIOR_POINT;
import static dev.stirrup.bench.sequence.Lane.Kind.WARM;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.stirrup.bench.Reference;
import dev.stirrup.bench.model.Grids;
import dev.stirrup.bench.peer.Contender;
import dev.stirrup.bench.peer.Entrant;
import dev.stirrup.bench.peer.Preset;
import dev.stirrup.bench.peer.Problem;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class PassTest {
  private static final Problem PROBLEM = Problem.of(Grids.poissonControl(2, 3).matrix());
  private static final List<Reference> RIGHT =
      Collections.nCopies(Problem.VARIANTS, new Reference(18, 9));

  private static Supplier<Contender> solverOf(Problem problem) {
    return () -> Entrant.STIRRUP.open(problem, 1, INTERIOR_POINT);
  }

  @Test
  void theFingerprintTellsTheCheckedAnswersFromOthers() {
    Pass checked = Pass.checked(solverOf(PROBLEM), PROBLEM, RIGHT, Double.MAX_VALUE);
    assertTrue(checked.finished());
    assertEquals(checked.fingerprint(), Pass.uninterrupted(solverOf(PROBLEM), 4).fingerprint());
    assertNotEquals(
        checked.fingerprint(), Pass.uninterrupted(solverOf(PROBLEM.repeating(3)), 4).fingerprint());
  }

  @Test
  void aWrongAnswerOnAnyMatrixIsCaught() {
    var references = new ArrayList<>(RIGHT);
    references.set(2, new Reference(17, 10));
    assertEquals("wrong inertia at 3", failure(solverOf(PROBLEM), references));
    assertTrue(failure(solverOf(withOtherRightHandSide()), RIGHT).matches("wrong by \\S+ at 4"));
  }

  private static Problem withOtherRightHandSide() {
    double[][] sides = PROBLEM.rightHandSides().clone();
    sides[3] = sides[0];
    return new Problem(PROBLEM.pattern(), PROBLEM.values(), sides);
  }

  private static String failure(Supplier<Contender> open, List<Reference> references) {
    return assertThrows(
            IllegalStateException.class,
            () -> Pass.checked(open, PROBLEM, references, Double.MAX_VALUE))
        .getMessage();
  }

  @Test
  void aPassStopsAtItsCap() {
    assertFalse(Pass.checked(solverOf(PROBLEM), PROBLEM, RIGHT, -1).finished());
  }

  @Test
  void ratiosAreOverTheFastestRightPeerWithTheSameThreshold() {
    Tally ours = tally(Entrant.STIRRUP, DEFAULTS, 2, 1);
    Tally wrong = tally(Entrant.PARDISO_PLAIN, DEFAULTS, 1, 1);
    wrong.failure = "wrong";
    List<Tally> tallies =
        List.of(
            ours,
            wrong,
            tally(Entrant.STIRRUP, INTERIOR_POINT, 1, 1),
            tally(Entrant.PARDISO, DEFAULTS, 8, 1),
            tally(Entrant.MUMPS, DEFAULTS, 16, 1),
            tally(Entrant.MUMPS, INTERIOR_POINT, 2, 0.5));
    var standings = new Standings("run", 1, 1, 1, tallies);
    assertEquals(0.25, standings.ratio(DEFAULTS, WARM));
    assertEquals(0.5, standings.ratio(INTERIOR_POINT, WARM));
    assertTrue(standings.fastestPeer(INTERIOR_POINT, WARM).orElseThrow().isBound());
    ours.failure = "over 60 s";
    assertEquals(Double.POSITIVE_INFINITY, standings.ratio(DEFAULTS, WARM));
  }

  private static Tally tally(Entrant entrant, Preset preset, double seconds, double share) {
    var tally = new Tally(new Lane(entrant, preset, WARM));
    tally.turns.add(new Pass(seconds, 0, 0, share, 0, 0));
    return tally;
  }
}
