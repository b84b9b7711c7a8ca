package dev.stirrup.solve;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.stirrup.matrix.ScalingOptions;
import dev.stirrup.matrix.SymmetricMatrix;
import dev.stirrup.symbolic.OrderingMethod;
import dev.stirrup.symbolic.OrderingOptions;
import java.lang.foreign.MemorySegment;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

/** A caller's mistake names its cause and costs nothing that the solver held. */
class BadInputTest {
  private final KnownMatrix known = KnownMatrix.indefinite(KnownMatrix.Regime.TINY, 1);
  private final int n = known.size();
  private final double[] b = known.rightHandSide(1);

  private static void refused(String cause, Executable call) {
    String message = assertThrows(IllegalArgumentException.class, call).getMessage();
    assertTrue(message.contains(cause), message);
  }

  private static void outOfTurn(String cause, Executable call) {
    String message = assertThrows(IllegalStateException.class, call).getMessage();
    assertTrue(message.contains(cause), message);
  }

  @Test
  void brokenMatrices() {
    int[] index = {0, 1};
    double[] values = {1, 1};
    refused("[1]", () -> SymmetricMatrix.fromTriplets(2, index, index, new double[] {1, 0d / 0}));
    refused("[1]", () -> SymmetricMatrix.fromTriplets(1, index, index, values));
    refused("start", () -> SymmetricMatrix.fromCsc(2, new int[] {0, 3, 2}, index, values));
  }

  @Test
  void refusedCallsKeepTheFactorizationAndTheOutput() {
    try (Solver solver = new Solver()) {
      solver.refactor(analysed(solver));
      double[] before = new double[n];
      solver.solve(b, before, new Refinement());
      double[] x = before.clone();
      for (double bad : new double[] {Double.NaN, Double.NEGATIVE_INFINITY}) {
        double[] values = known.values(5);
        values[values.length - 1] = bad;
        String last = "values[" + (values.length - 1) + "]";
        refused(last, () -> solver.refactor(values));
        refused(last, () -> solver.refactor(MemorySegment.ofArray(values)));
        double[] spoiled = b.clone();
        spoiled[3] = bad;
        refused("b[3]", () -> solver.solve(spoiled, x));
      }
      refused("values", () -> solver.refactor(new double[1]));
      refused("values", () -> solver.refactor(MemorySegment.ofArray(new byte[9])));
      refused("inertia", () -> solver.refactor(known.values(5), new Inertia(1, 1, 0)));
      refused("inertia", () -> solver.factor(known.matrix(), new Inertia(n, 1, 0)));
      refused("b has length", () -> solver.solve(new double[n + 1]));
      refused("x has length", () -> solver.solve(b, new double[n - 1]));
      refused("count", () -> solver.solve(-1, b, n, x, n));
      refused("ldb", () -> solver.solve(1, b, n - 1, x, n));
      refused("b has length", () -> solver.solve(3, b, Integer.MAX_VALUE, x, n));
      refused("x has length", () -> solver.solve(2, new double[2 * n], n, x, n));
      double[] both = new double[3 * n];
      refused("one array", () -> solver.solve(2, both, n, both, n + 1));
      assertThrows(NullPointerException.class, () -> solver.factor(null));
      assertThrows(NullPointerException.class, () -> solver.solve(b, null));
      assertArrayEquals(before, x);
      Arrays.fill(x, 0);
      solver.solve(b, x, new Refinement());
      assertArrayEquals(before, x);
    }
  }

  private double[] analysed(Solver solver) {
    solver.analyse(known.matrix());
    return known.values(0);
  }

  @Test
  void optionsThatDoNotFitTheMatrix() {
    var scaling = ScalingOptions.builder().userScaling(new double[] {1, 2}).build();
    var ordering = OrderingOptions.builder().permutation(new int[] {1, 0}).build();
    var fitting = KnownMatrix.sparse(new double[][] {{0, 2}, {2, 0}});
    for (var options :
        List.of(
            SolverOptions.builder().scaling(scaling), KnownMatrix.asGiven().ordering(ordering))) {
      try (Solver solver = new Solver(options.build())) {
        solver.factor(fitting);
        refused(Integer.toString(n), () -> solver.factor(known.matrix()));
        assertArrayEquals(new double[] {2, 1}, solver.solve(new double[] {2, 4}), 0);
      }
    }
  }

  @Test
  void callsOutOfTurn() {
    Solver solver = new Solver();
    SolveWorkspace workspace = solver.newWorkspace();
    outOfTurn("factor first", () -> solver.solve(b));
    outOfTurn("factor first", () -> workspace.solve(b));
    outOfTurn("factor first", () -> solver.refactor(known.values(0)));
    outOfTurn("factor first", solver::inertia);
    outOfTurn("factor first", solver::statistics);
    outOfTurn("factor first", solver::analysis);
    known.assertSolvedBy(solver);
    solver.close();
    solver.close();
    solver.cancel();
    assertEquals(0, solver.currentBytes());
    outOfTurn("closed", () -> solver.solve(b));
    outOfTurn("closed", () -> workspace.solve(b));
    outOfTurn("closed", () -> solver.factor(known.matrix()));
    outOfTurn("closed", () -> solver.warmUp(known.matrix()));
    outOfTurn("closed", solver::inertia);
    outOfTurn("closed", solver::newWorkspace);
    workspace.close();
    outOfTurn("workspace is closed", () -> workspace.solve(b));
  }

  @Test
  void valuesOutOfRange() {
    refused("threshold", () -> PivotOptions.builder().threshold(0.51));
    refused("threshold", () -> PivotOptions.builder().threshold(Double.NaN));
    refused("zeroTolerance", () -> PivotOptions.builder().zeroTolerance(-1));
    refused("perturbation", () -> PivotOptions.builder().perturbation(0));
    refused("staticThreshold", () -> PivotOptions.builder().staticThreshold(2));
    refused("blockSize", () -> PivotOptions.builder().blockSize(12));
    refused("blockSize", () -> PivotOptions.builder().blockSize(72));
    refused("ratio", () -> CascadeBreak.at(1.5));
    refused("nemin", () -> SolverOptions.builder().nemin(0));
    refused("threads is -1,", () -> SolverOptions.builder().threads(-1));
    refused("memoryLimit", () -> SolverOptions.builder().memoryLimit(-1));
    refused("reserveDelays", () -> SolverOptions.builder().reserveDelays(-1));
    refused("timeLimit", () -> SolverOptions.builder().timeLimit(Duration.ofSeconds(-1)));
    refused("maxSteps", () -> new Refinement(-1, 0));
    refused("target", () -> new Refinement(1, Double.NaN));
    refused("negative", () -> new Inertia(-1, 0, 0));
  }

  @Test
  void contradictions() {
    var definite = PivotOptions.builder().kind(MatrixKind.POSITIVE_DEFINITE).build();
    refused("rook", definite.toBuilder().rook(true)::build);
    refused("threshold", definite.toBuilder().threshold(0.1)::build);
    refused("PERTURB", definite.toBuilder().onZeroPivot(ZeroPivotAction.PERTURB)::build);
    refused("delays", PivotOptions.builder().delays(false).cascadeBreak(CascadeBreak.at(0))::build);
    var lifting = PivotOptions.builder().staticThreshold(1e-8).build();
    refused("zero pivot", lifting.toBuilder().onZeroPivot(ZeroPivotAction.FAIL)::build);
    refused("zeroTolerance", lifting.toBuilder().zeroTolerance(1e-7)::build);
    refused("one thread", SolverOptions.builder().strict(true).threads(2)::build);
    refused(
        "matching",
        SolverOptions.builder().pivoting(definite).ordering(OrderingMethod.MATCHING)::build);
  }
}
