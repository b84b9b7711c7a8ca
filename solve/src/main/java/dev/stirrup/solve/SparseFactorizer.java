package dev.stirrup.solve;

import dev.stirrup.matrix.ScalingMethod;
import dev.stirrup.matrix.ScalingOptions;
import dev.stirrup.matrix.SymmetricMatrix;
import dev.stirrup.matrix.internal.Checkpoint;
import dev.stirrup.matrix.internal.EntryMap;
import dev.stirrup.matrix.internal.MatrixAccess;
import dev.stirrup.memory.Blocks;
import dev.stirrup.memory.MemoryLimitException;
import dev.stirrup.numeric.CallControl;
import dev.stirrup.numeric.parallel.Abandoned;
import dev.stirrup.solve.attempt.AttemptLoop;
import dev.stirrup.solve.attempt.AttemptReport;
import dev.stirrup.solve.attempt.AttemptReport.Ending;
import dev.stirrup.solve.attempt.RetryPolicy;
import dev.stirrup.solve.attempt.Step;
import dev.stirrup.symbolic.assembly.FactorTooLargeException;
import java.lang.foreign.MemorySegment;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Takes a solver's values to a status: it carries out the steps of the {@link AttemptLoop}, and
 * keeps the result. The public classes guard every call, and begin it on {@link #control}.
 */
final class SparseFactorizer implements AttemptLoop.Attempts {
  private static final double HIGHEST_THRESHOLD = 0.5;

  /** Where {@link #increaseQuality} starts from a threshold of 0, which no power would raise. */
  private static final double LEAST_THRESHOLD = 1e-8;

  final SolverOptions options;
  final AnalysisCache cache;
  final Blocks memory;
  final CallControl control;
  final AttemptLoop loop = new AttemptLoop();

  /** The time allowed for each matrix, or {@code Long.MAX_VALUE}. */
  long timeLimitNanos;

  /** False while calls must leave no trace in later results. */
  boolean learning = true;

  int failedColumn = -1;
  long bytesNeeded;
  @Nullable Profile profile;

  private final int held;
  private double threshold;
  private ScalingOptions scaling;
  private @Nullable FactorStatus status;

  // The running call.
  private double[] values = {};
  private @Nullable Inertia expected;
  private @Nullable InertiaCorrection correction;

  SparseFactorizer(SolverOptions options) {
    this.options = Objects.requireNonNull(options, "options");
    cache = new AnalysisCache(options);
    memory = cache.memory;
    control = cache.control;
    Duration limit = options.timeLimit().orElse(null);
    timeLimitNanos = limit == null ? Long.MAX_VALUE : TimeUnit.NANOSECONDS.convert(limit);
    threshold = options.pivoting().threshold();
    scaling = options.scaling();
    held = options.ordering().heldToEnd().length;
  }

  /** Analyses a matrix if its pattern is new, with no limit on the time. */
  Analysis analyse(SymmetricMatrix matrix) {
    Objects.requireNonNull(matrix, "matrix");
    if (!selectUnlessStopped(matrix, cache.matches(matrix), false)) {
      throw new CancellationException("the analysis was cancelled");
    }
    return cache.current().analysis;
  }

  /**
   * Makes a matrix's pattern the current one, or returns false and leaves the status that says why
   * not. The analysis is one that later calls need not improve.
   */
  boolean select(SymmetricMatrix matrix) {
    boolean known =
        cache.matches(matrix) && !(cache.mayLearn() && cache.current().analysis.provisional);
    return select(matrix, known, false);
  }

  /** As {@link #select(SymmetricMatrix)}, but a new analysis may be a provisional one. */
  boolean selectQuickly(SymmetricMatrix matrix) {
    return select(matrix, cache.matches(matrix), true);
  }

  private boolean select(SymmetricMatrix matrix, boolean known, boolean hurried) {
    try {
      return selectUnlessStopped(matrix, known, hurried);
    } catch (FactorTooLargeException refused) {
      invalidateAnalysis();
      status = FactorStatus.MEMORY_LIMIT;
      failedColumn = -1;
      bytesNeeded = refused.bytes;
      return false;
    }
  }

  private boolean selectUnlessStopped(SymmetricMatrix matrix, boolean known, boolean hurried) {
    Checkpoint outer = control.install();
    try {
      if (!known) {
        cache.analyse(matrix, hurried);
        status = null;
      }
      cache.takeEntryOrder(matrix);
      return true;
    } catch (Abandoned reason) {
      invalidateAnalysis();
      stop(reason);
      return false;
    } finally {
      outer.install();
    }
  }

  FactorStatus factor(SymmetricMatrix matrix, @Nullable Inertia wanted) {
    control.startClock(timeLimitNanos);
    boolean known = cache.matches(Objects.requireNonNull(matrix, "matrix"));
    checkExpected(wanted, known ? cache.current().pivots() : matrix.size() - held);
    return select(matrix, known, true)
        ? run(MatrixAccess.values(matrix), wanted, null)
        : Objects.requireNonNull(status);
  }

  FactorStatus refactor(double[] given, @Nullable Inertia wanted) {
    prepareRefactor(wanted).gather(Objects.requireNonNull(given, "values"), cache.ownValues());
    return run(cache.ownValues(), wanted, null);
  }

  FactorStatus refactor(MemorySegment given, @Nullable Inertia wanted) {
    prepareRefactor(wanted).gather(Objects.requireNonNull(given, "values"), cache.ownValues());
    return run(cache.ownValues(), wanted, null);
  }

  EntryMap prepareRefactor(@Nullable Inertia wanted) {
    control.startClock(timeLimitNanos);
    EntryMap order = cache.entryOrder();
    checkExpected(wanted, cache.current().pivots());
    return order;
  }

  private static void checkExpected(@Nullable Inertia expected, int count) {
    if (expected != null
        && (long) expected.positive() + expected.negative() + expected.zero() != count) {
      throw new IllegalArgumentException(
          "the expected inertia " + expected + " does not add up to " + count);
    }
  }

  /** Factors values in the stored order, with the shifts of a correction if one is given. */
  FactorStatus run(double[] stored, @Nullable Inertia wanted, @Nullable InertiaCorrection shifts) {
    values = stored;
    expected = wanted;
    correction = shifts;
    status = null;
    failedColumn = -1;
    bytesNeeded = 0;
    cache.current().executor.confine(false);
    Events.Span event = Events.factor();
    Checkpoint outer = control.install();
    FactorStatus result;
    try {
      boolean stale = learning && cache.isStale(stored);
      if (learning && !stale) {
        cache.replan();
      }
      loop.startFrom(cache.current().matrix.knownTolerance);
      result = loop.run(this, stale) ? accept() : refuse();
    } catch (MemoryLimitException refused) {
      bytesNeeded = refused.bytesNeeded();
      result = refuse();
    } catch (FactorTooLargeException refused) {
      bytesNeeded = refused.bytes;
      result = refuse();
    } catch (Abandoned reason) {
      result = stop(reason);
    } finally {
      outer.install();
      cache.endCall();
    }
    status = result;
    SparseFactorization last = cache.current();
    Events.end(event, last.analysis.size(), result.factored() ? last.counts.delayed : 0);
    return result;
  }

  @Override
  public boolean prepare(Step step) {
    control.check();
    SparseFactorization current = cache.current();
    switch (step) {
      case REANALYSE -> {
        cache.reanalyse(values);
        cache.current().scale(values, scaling);
      }
      case SHIFT -> {
        FactorStatus unshifted = accept();
        control.check();
        values =
            Objects.requireNonNull(correction).shiftFurther(unshifted, current.counts.negative);
        control.startClock(timeLimitNanos);
        current.scale(values, scaling);
      }
      case SHED_MEMORY, SHED_HELPERS -> {
        current.release();
        current.executor.confine(step == Step.SHED_HELPERS);
      }
      case SCALE -> current.scale(values, scaling);
      case READMIT -> {
        return current.matrix.deflation.readmit(current.check.unexplained(), current.matrix.scale);
      }
      default -> {
        return current.matrix.rescale(step);
      }
    }
    return true;
  }

  @Override
  public void attempt(RetryPolicy policy, AttemptReport report) {
    SparseFactorization current = cache.current();
    report.scaling = current.matrix.scaler.origin();
    report.heldMemory = memory.currentBytes() > 0;
    report.hadHelpers = current.executor.size() > 1;
    // An order that counted on a shifted diagonal would flood the unshifted attempts.
    report.analysisCost =
        learning && (correction == null || correction.attempts == 1)
            ? cache.reanalysisFlops(values) / current.analysis.plan.tasks().work()
            : Double.POSITIVE_INFINITY;
    report.ending = Ending.REFUSED;
    bytesNeeded = current.plannedBytes();
    if (bytesNeeded > memory.limit()) {
      return;
    }
    try {
      current.factor(threshold, policy, report);
    } catch (MemoryLimitException refused) {
      if (refused.bytesNeeded() <= memory.limit()) {
        throw refused; // It was the system that refused, and shedding would only hide that.
      }
      bytesNeeded = refused.bytesNeeded();
      return;
    }
    bytesNeeded = 0;
    report.shiftable =
        correction != null
            && report.ending == Ending.FINISHED
            && correction.canCure(current.status(expected), current.check.uncertain);
  }

  private FactorStatus accept() {
    SparseFactorization current = cache.current();
    FactorStatus result = current.status(expected);
    failedColumn = current.failedColumn();
    if (result.factored()) {
      if (learning) {
        cache.observe(current);
        current.tolerances.observe(current.counts.delayed);
      }
      profile = current.profile;
      control.finish();
    }
    return result;
  }

  private FactorStatus refuse() {
    cache.release();
    bytesNeeded = Math.max(bytesNeeded, cache.current().plannedBytes());
    return FactorStatus.MEMORY_LIMIT;
  }

  /** Ends a call that was stopped, and returns its status. */
  @SuppressWarnings("ReferenceEquality") // The reasons are constants.
  FactorStatus stop(Abandoned reason) {
    FactorStatus late =
        reason == Abandoned.LATE ? FactorStatus.DEADLINE_PASSED : FactorStatus.CANCELLED;
    status = reason == Abandoned.NO_ROOM ? FactorStatus.RESERVE_EXCEEDED : late;
    failedColumn = -1;
    bytesNeeded = 0;
    return status;
  }

  boolean increaseQuality() {
    if (scaling.method() == ScalingMethod.NONE) {
      scaling = ScalingOptions.defaults();
    } else if (threshold < HIGHEST_THRESHOLD
        && options.pivoting().kind() == MatrixKind.INDEFINITE) {
      threshold =
          threshold == 0
              ? LEAST_THRESHOLD
              : Math.min(HIGHEST_THRESHOLD, StrictMath.pow(threshold, 0.75));
    } else {
      return false;
    }
    return true;
  }

  void resetQuality() {
    threshold = options.pivoting().threshold();
    scaling = options.scaling();
  }

  void invalidateFactor() {
    status = null;
    cache.release();
  }

  void invalidateAnalysis() {
    status = null;
    cache.clear();
  }

  @Nullable FactorStatus status() {
    return status;
  }

  /** Returns the factorization, or throws unless it is whole. */
  SparseFactorization factored() {
    if (status == null) {
      throw new IllegalStateException("there is no factorization: call factor first");
    } else if (!status.factored()) {
      throw new IllegalStateException("there is no factorization: the last ended in " + status);
    }
    return cache.current();
  }

  /** Returns the factorization, or throws unless it is one of the whole matrix. */
  SparseFactorization solvable() {
    SparseFactorization current = factored();
    if (current.analysis.plan.fronts().held() > 0) {
      throw new IllegalStateException(
          "some variables are held back: solve through the Schur complement");
    }
    return current;
  }
}
