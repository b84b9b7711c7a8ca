package dev.stirrup.solve;

import dev.stirrup.kernels.jit.KernelCompiler;
import dev.stirrup.kernels.pivoting.PivotRule;
import dev.stirrup.matrix.ScalingOptions;
import dev.stirrup.matrix.internal.Passes;
import dev.stirrup.memory.Blocks;
import dev.stirrup.numeric.CallControl;
import dev.stirrup.numeric.Factors;
import dev.stirrup.numeric.MemoryPlan;
import dev.stirrup.numeric.Multifrontal;
import dev.stirrup.numeric.Outcome;
import dev.stirrup.numeric.PivotCounts;
import dev.stirrup.numeric.parallel.Threads;
import dev.stirrup.numeric.parallel.TreeExecutor;
import dev.stirrup.solve.attempt.AttemptReport;
import dev.stirrup.solve.attempt.AttemptReport.Ending;
import dev.stirrup.solve.attempt.RetryPolicy;
import dev.stirrup.solve.attempt.Verdict;
import dev.stirrup.solve.sweep.Numbering;
import dev.stirrup.solve.sweep.Substitution;
import dev.stirrup.symbolic.assembly.AssemblyPlan;
import dev.stirrup.symbolic.assembly.CostModel;
import org.jspecify.annotations.Nullable;

/** The factors of one analysis, and all that is kept to make them and to solve with them. */
final class SparseFactorization {
  /** A solve costs about this many flops of the factorization's kind for each entry of L. */
  private static final double SOLVE_WORK_PER_ENTRY = 40;

  final Analysis analysis;
  final FactoredMatrix matrix;
  final Multifrontal driver;
  final TreeExecutor executor;
  final PivotTolerances tolerances;
  final KernelCompiler compiler;

  /** From the caller's indices to scaled variables, and back. */
  final Numbering callers;

  final SparseSystem solves;
  final PivotCheck check;

  /** The counts of the last attempt. */
  PivotCounts counts = new PivotCounts();

  /** Whether the last attempt was shared among threads. */
  boolean parallel;

  /** The threshold of the last attempt. */
  double usedThreshold;

  /**
   * Its zero tolerance, if that is automatic and the pivots passed their tests; else the usual one.
   */
  double soundTolerance = PivotRule.USUAL_ZERO;

  /** The times of the last whole attempt, if the options ask for them. */
  @Nullable Profile profile;

  /** The time that the first scaling of the call took, if it was profiled. */
  long scaleNanos;

  /** How many attempts have been started. */
  long factorizations;

  private final SolverOptions options;
  private final MemoryPlan memoryPlan;
  private final Passes passes;
  private final double[] scaleByVariable;
  private final @Nullable Inertia[] inertias = new Inertia[64];

  SparseFactorization(
      Analysis analysis,
      FactoredMatrix matrix,
      SolverOptions options,
      Threads threads,
      Blocks memory,
      CallControl control) {
    this.analysis = analysis;
    this.options = options;
    AssemblyPlan plan = analysis.plan;
    this.matrix = matrix;
    tolerances = new PivotTolerances(options.pivoting(), plan.fronts().permutation());
    memoryPlan =
        options.reserveDelays() == 0
            ? analysis.memoryPlan
            : new MemoryPlan(plan, options.reserveDelays());
    compiler = KernelCompiler.of(options.arithmetic());
    executor = new TreeExecutor(plan.tasks(), threads, compiler.kernels(), memory);
    driver =
        new Multifrontal(
            plan, memoryPlan, tolerances.settings, executor, control, memory, options.strict());
    passes =
        passesGate(plan.tasks().work())
            ? SharedPasses.of(executor, analysis.size(), analysis.pattern.entries())
            : Passes.ALONE;
    scaleByVariable = new double[analysis.size()];
    callers = new Numbering(plan.inverse(), matrix.scale);
    solves = newSystem(executor, memory);
    check = new PivotCheck(solves);
    if (options.strict()) {
      reserve();
    }
  }

  /** Allocates the heap workspaces that only doubtful pivots and floods need. */
  void reserve() {
    matrix.scaler.reserve();
    matrix.deflation.reserve();
    check.reserve();
    solves.unscaled();
  }

  /** Makes a workspace for solves with these factors. */
  SparseSystem newSystem(TreeExecutor runner, Blocks memory) {
    return new SparseSystem(
        matrix,
        callers,
        new Substitution(factors(), runner, memory, compiler.kernels()),
        compiler,
        factors());
  }

  /** Returns how many variables are eliminated. */
  int pivots() {
    return analysis.size() - analysis.plan.fronts().held();
  }

  Factors factors() {
    return driver.factors();
  }

  int positive() {
    return pivots() - counts.negative - counts.zero;
  }

  /** Returns the inertia of D. Recent ones are remembered, so that a loop allocates none. */
  Inertia inertia() {
    int slot = (counts.negative + 17 * counts.zero) & (inertias.length - 1);
    Inertia known = inertias[slot];
    if (known == null || known.negative() != counts.negative || known.zero() != counts.zero) {
      known = new Inertia(positive(), counts.negative, counts.zero);
      inertias[slot] = known;
    }
    return known;
  }

  /** Returns the bytes that are planned for. */
  long plannedBytes() {
    return memoryPlan.peakBytes() + Substitution.scratchBytes(plannedLargestFront());
  }

  private int plannedLargestFront() {
    long rows =
        options.strict()
            ? analysis.size()
            : (long) analysis.plan.largestFront() + options.reserveDelays();
    return (int) Math.min(analysis.size(), rows);
  }

  /** Takes new values, which must stay unchanged while their factors are used, and scales them. */
  void scale(double[] values, ScalingOptions scaling) {
    long start = options.profile() ? System.nanoTime() : 0;
    matrix.load(values, scaling, passes);
    scaleNanos = options.profile() ? System.nanoTime() - start : 0;
  }

  /** Factors the scaled matrix once. */
  void factor(double threshold, RetryPolicy policy, AttemptReport report) {
    AssemblyPlan plan = analysis.plan;
    if (Math.max(counts.largestFront, plan.largestFront()) > CostModel.TINY) {
      compiler.announce(plan.flops()); // Tiny fronts run no kernel.
    }
    parallel = passesGate(plan.tasks().work());
    factorizations++;
    usedThreshold = policy.threshold(threshold);
    int[] permutation = plan.fronts().permutation();
    for (int v = 0; v < permutation.length; v++) {
      scaleByVariable[v] = matrix.scale[permutation[v]];
    }
    tolerances.configure(matrix, usedThreshold, policy);
    counts = driver.factor(matrix.values(), scaleByVariable, parallel, options.profile());
    Outcome outcome = counts.outcome;
    if (outcome == Outcome.COMPLETE) {
      profile = options.profile() ? Reports.measure(this) : null;
      prepareSolves(solves.substitution, true);
    }
    report.zeroPivots =
        outcome == Outcome.COMPLETE ? counts.zero : outcome == Outcome.ZERO_PIVOT ? 1 : 0;
    report.ending =
        outcome == Outcome.FLOODED
            ? Ending.FLOODED
            : outcome == Outcome.OVERFLOW ? Ending.OVERFLOWED : Ending.FINISHED;
    report.automatic = tolerances.automatic;
    report.lowThreshold = threshold < PivotRule.USUAL_THRESHOLD;
    report.mayDeflate =
        tolerances.automatic && tolerances.keepsZeros() && plan.fronts().held() == 0;
    report.deflated = matrix.deflation.isActive();
    check.begin(report);
    soundTolerance = PivotRule.USUAL_ZERO;
    // Perturbed factors are those of another matrix, and a quasi-definite one has its signs by
    // promise.
    if (outcome == Outcome.COMPLETE
        && counts.perturbed == 0
        && options.pivoting().kind() != MatrixKind.QUASI_DEFINITE) {
      check.judge(
          counts.smallestPivot,
          matrix.isEquilibrated() ? 1 : matrix.scaledNorm(),
          tolerances.toleranceUnit,
          report);
      if (report.verdict == Verdict.SOUND && tolerances.automatic) {
        soundTolerance = policy.zeroTolerance();
      }
      if (policy.wantsMending()
          && report.verdict == Verdict.PIVOT_DROPPED
          && counts.zero == 1
          && report.mayDeflate) {
        mend(check.droppedPivot);
      }
    }
  }

  /** Gives the only zero pivot its true value. */
  private void mend(double pivot) {
    if (Math.abs(pivot) >= Double.MIN_NORMAL && Double.isFinite(pivot)) {
      factors().setPivot(factors().firstZeroPivot(), pivot);
      counts.zero = 0;
      counts.negative += pivot < 0 ? 1 : 0;
      check.uncertain = 0;
      matrix.singular = false;
    }
  }

  /** Returns the status of an attempt that was not cut off as a flood. */
  FactorStatus status(@Nullable Inertia expected) {
    if (counts.outcome == Outcome.ZERO_PIVOT || failsOnZeros()) {
      return FactorStatus.ZERO_PIVOT;
    } else if (counts.outcome == Outcome.WRONG_SIGN) {
      return options.pivoting().kind() == MatrixKind.POSITIVE_DEFINITE
          ? FactorStatus.NOT_POSITIVE_DEFINITE
          : FactorStatus.NOT_QUASI_DEFINITE;
    } else if (counts.outcome != Outcome.COMPLETE) {
      return FactorStatus.OVERFLOW;
    } else if (counts.zero > 0) {
      return FactorStatus.SINGULAR;
    }
    boolean wrong =
        expected != null
            && (expected.negative() != counts.negative || expected.positive() != positive());
    return wrong ? FactorStatus.WRONG_INERTIA : FactorStatus.SUCCESS;
  }

  /** Returns the caller's index of the pivot that ended the attempt, or -1. */
  int failedColumn() {
    int variable = failsOnZeros() ? factors().firstZeroPivot() : counts.failedVariable;
    return variable < 0 ? -1 : analysis.plan.fronts().permutation()[variable];
  }

  private boolean failsOnZeros() {
    return counts.outcome == Outcome.COMPLETE
        && counts.zero > 0
        && options.pivoting().onZeroPivot() == ZeroPivotAction.FAIL;
  }

  /** Readies a substitution for the current factors. */
  void prepareSolves(Substitution substitution, boolean mayShare) {
    boolean shared =
        mayShare
            && analysis.plan.tasks().count() > 1
            && passesGate(SOLVE_WORK_PER_ENTRY * (double) analysis.plan.storedEntries());
    int largest = Math.max(counts.largestFront, plannedLargestFront());
    substitution.prepare(shared, largest);
  }

  private boolean passesGate(double work) {
    long gate = options.minParallelFlops();
    return executor.size() > 1 && gate < Long.MAX_VALUE && work >= (double) gate;
  }

  /** Frees all off-heap memory; it can factor again. */
  void release() {
    driver.release();
    solves.substitution.release();
    executor.release();
  }
}
