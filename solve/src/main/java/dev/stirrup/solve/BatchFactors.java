package dev.stirrup.solve;

import static dev.stirrup.kernels.micro.Lanes.SYSTEMS;

import dev.stirrup.kernels.micro.Kernels;
import dev.stirrup.matrix.SymmetricMatrix;
import dev.stirrup.matrix.internal.MatrixAccess;
import dev.stirrup.matrix.internal.Passes;
import dev.stirrup.memory.Blocks;
import dev.stirrup.numeric.Factors;
import dev.stirrup.solve.batch.LanePlan;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * The factors of a batch. A group of systems shares the lanes of one {@link LanePlan} run, and each
 * that fails there gets a solver of its own. Different threads may take different groups.
 */
final class BatchFactors {
  final Analysis analysis;
  final FactorStatus[] status;

  /** The negative pivots of each system that stayed in its lane. */
  final int[] negatives;

  /** The solver of each system that dropped out. */
  final @Nullable Solver[] alone;

  /** Null if the pattern is too large for lanes. */
  final @Nullable LanePlan lanes;

  private final SymmetricMatrix typical;
  private final SolverOptions options;
  private final Kernels kernels;
  private final Blocks memory;

  /** The solvers that were ever needed at once; the first {@link #lent} are in use. */
  private final @Nullable Solver[] solvers;

  private final AtomicInteger lent = new AtomicInteger();
  private final long factors;

  /** Takes options that leave nothing to learn, and give a solver one thread. */
  BatchFactors(
      SymmetricMatrix typical,
      int capacity,
      SolverOptions options,
      Analysis analysis,
      Kernels kernels,
      Blocks memory) {
    this.typical = typical;
    this.options = options;
    this.analysis = analysis;
    this.kernels = kernels;
    this.memory = memory;
    status = new FactorStatus[capacity];
    negatives = new int[capacity];
    alone = new Solver[capacity];
    solvers = new Solver[capacity];
    lanes =
        LanePlan.suits(analysis.plan)
            ? LanePlan.of(analysis.plan, options.pivoting(), typicalMates())
            : null;
    factors =
        lanes == null ? 0 : memory.allocate(Math.ceilDiv(capacity, SYSTEMS) * lanes.factorBytes());
  }

  private int[] typicalMates() {
    int[] mates = new int[analysis.size()];
    try (Solver solver = new Solver(options, analysis)) {
      boolean whole = solver.factor(typical).factored();
      Arrays.setAll(
          mates, v -> whole ? solver.factorizer.factored().factors().mate(v) : Factors.ALONE);
    }
    return mates;
  }

  /** Starts on new values. */
  void begin() {
    lent.set(0);
  }

  int droppedOut() {
    return lent.get();
  }

  private Solver lend() {
    int number = lent.getAndIncrement();
    Solver solver = solvers[number];
    if (solver == null) {
      solver = new Solver(options, analysis);
      solver.analyse(typical);
      solvers[number] = solver;
    }
    return solver;
  }

  void close() {
    for (Solver solver : solvers) {
      if (solver != null) {
        solver.close();
      }
    }
  }

  /** What one thread needs to factor and solve groups. */
  final class Worker {
    final BatchValues values = new BatchValues(MatrixAccess.entryMap(typical));

    private final FactoredMatrix matrix =
        new FactoredMatrix(analysis.pattern, options.scaling(), analysis.scaling);
    private final double[] leastPivot = new double[SYSTEMS];
    private final double[] vector = new double[analysis.size()];
    private final long workspace;

    Worker() {
      workspace = lanes == null ? 0 : memory.allocate(lanes.workspaceBytes());
      if (lanes != null) {
        lanes.prepare(workspace);
      }
    }

    /** Factors the systems {@code first} to {@code end - 1}, which are one group. */
    void factor(int first, int end, double[] given, int stride, @Nullable Inertia expected) {
      if (lanes != null) {
        for (int lane = 0; lane < SYSTEMS; lane++) {
          // A lane without a system repeats the last, so that it computes with ordinary numbers.
          if (first + lane < end) {
            values.gather(given, (first + lane) * stride);
            matrix.load(values.stored, options.scaling(), Passes.ALONE);
            leastPivot[lane] = leastPivot();
          }
          lanes.loadMatrix(workspace, lane, values.stored, matrix.scale);
        }
        lanes.factor(kernels.systems(), workspace, groupFactors(lanes, first));
      }
      for (int system = first; system < end; system++) {
        int lane = system - first;
        int negative =
            lanes == null ? LanePlan.FAILED : lanes.negatives(workspace, lane, leastPivot[lane]);
        if (negative == LanePlan.FAILED) {
          values.copy(given, system * stride);
          factorAlone(system, expected);
        } else {
          boolean wrong =
              expected != null && (expected.negative() != negative || expected.zero() > 0);
          status[system] = wrong ? FactorStatus.WRONG_INERTIA : FactorStatus.SUCCESS;
          negatives[system] = negative;
          alone[system] = null;
        }
      }
    }

    /** Returns a size above which a solver would neither test a pivot, nor drop or lift it. */
    private double leastPivot() {
      PivotOptions pivoting = options.pivoting();
      boolean equilibrated = matrix.isEquilibrated();
      double norm = equilibrated && pivoting.staticThreshold() == 0 ? 1 : matrix.scaledNorm();
      double tested = pivoting.kind() == MatrixKind.QUASI_DEFINITE ? 0 : PivotCheck.DOUBTFUL;
      double least = Math.max(tested, pivoting.zeroTolerance()) * (equilibrated ? 1 : norm);
      return Math.max(Double.MIN_NORMAL, Math.max(least, 4 * pivoting.staticThreshold() * norm));
    }

    private long groupFactors(LanePlan plan, int first) {
      return factors + (first / SYSTEMS) * plan.factorBytes();
    }

    private void factorAlone(int system, @Nullable Inertia expected) {
      Solver solver = lend();
      alone[system] = solver;
      status[system] =
          expected == null
              ? solver.refactor(values.given)
              : solver.refactor(values.given, expected);
    }

    /** Solves for one group. The arrays may be one. */
    void solve(int first, int end, double[] b, int ldb, double[] x, int ldx) {
      boolean inLanes = false;
      for (int system = first; system < end; system++) {
        inLanes |= alone[system] == null;
      }
      if (lanes != null && inLanes) {
        for (int lane = 0; lane < SYSTEMS; lane++) {
          lanes.loadVector(workspace, lane, b, Math.min(first + lane, end - 1) * ldb);
        }
        lanes.solve(kernels.systems(), workspace, groupFactors(lanes, first));
      }
      for (int system = first; system < end; system++) {
        Solver solver = alone[system];
        if (solver == null) {
          Objects.requireNonNull(lanes).storeVector(workspace, system - first, x, system * ldx);
        } else if (status[system].factored()) {
          System.arraycopy(b, system * ldb, vector, 0, vector.length);
          solver.solve(vector, vector);
          System.arraycopy(vector, 0, x, system * ldx, vector.length);
        } else {
          Arrays.fill(x, system * ldx, system * ldx + vector.length, Double.NaN);
        }
      }
    }
  }
}
