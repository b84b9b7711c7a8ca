package dev.stirrup.solve;

import dev.stirrup.matrix.SymmetricMatrix;
import dev.stirrup.matrix.internal.Csc;
import dev.stirrup.matrix.internal.EntryMap;
import dev.stirrup.matrix.internal.MatrixAccess;
import dev.stirrup.memory.Blocks;
import dev.stirrup.numeric.CallControl;
import dev.stirrup.numeric.Departures;
import dev.stirrup.numeric.parallel.Threads;
import dev.stirrup.symbolic.OrderingMethod;
import dev.stirrup.symbolic.OrderingStatistics;
import dev.stirrup.symbolic.pairing.PivotOrder;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A solver's analysis, with the factorization that is built on it. A solver that may learn replaces
 * it, or its plan or its scaling, when the {@link Ledger} says so.
 */
final class AnalysisCache {
  final Blocks memory;
  final Threads threads;
  final CallControl control;
  int analyses;
  int reanalyses;

  private final SolverOptions options;
  private @Nullable SparseFactorization current;
  private @Nullable EntryMap entryOrder;
  private boolean shared;

  /** Room for values that come without a matrix. */
  private double[] ownValues = {};

  /** The values that the analysis saw, until a call has tried to factor any. */
  private double @Nullable [] analysed;

  private @Nullable Ledger ledger;

  /** The order of the last factorization, if the next is to be planned for it. */
  private @Nullable PivotOrder used;

  AnalysisCache(SolverOptions options) {
    this.options = options;
    memory = new Blocks(options.memoryLimit());
    threads = new Threads(options.threads(), options.pool().orElse(null));
    control = new CallControl(options.progress().orElse(null));
  }

  /** Takes an analysis that was made elsewhere, and is never replaced while the pattern stays. */
  void share(Analysis analysis) {
    int[] wanted = options.ordering().heldToEnd();
    if (wanted.length > 0 && !Arrays.equals(wanted, analysis.heldVariables())) {
      throw new IllegalArgumentException(
          "options name variables in heldToEnd, but the analysis holds "
              + (analysis.heldVariables().length == 0 ? "none" : "others")
              + ": make the analysis with these options");
    }
    adopt(analysis, null);
    shared = true;
  }

  /** Shares the other solver's analysis. This solver may replace it only if the other may. */
  void shareWith(AnalysisCache other) {
    share(other.current().analysis);
    shared = other.shared;
  }

  private void adopt(Analysis analysis, double @Nullable [] values) {
    var matrix = new FactoredMatrix(analysis.pattern, options.scaling(), analysis.scaling);
    replace(new SparseFactorization(analysis, matrix, options, threads, memory, control));
    shared = false;
    analysed = values;
    ledger = new Ledger(analysis, values);
  }

  private void replace(SparseFactorization next) {
    release();
    current = next;
    used = null;
  }

  private Ledger ledger() {
    return Objects.requireNonNull(ledger);
  }

  boolean matches(SymmetricMatrix matrix) {
    return current != null && current.analysis.matches(matrix);
  }

  /** Notes the order in which the entries of a matrix with the current pattern were given. */
  void takeEntryOrder(SymmetricMatrix matrix) {
    entryOrder = MatrixAccess.entryMap(matrix);
    if (ownValues.length != matrix.entries()) {
      ownValues = new double[matrix.entries()];
    }
  }

  /** Analyses a matrix, and if {@code hurried} only as well as a few factorizations repay. */
  void analyse(SymmetricMatrix matrix, boolean hurried) {
    analyse(MatrixAccess.pattern(matrix), MatrixAccess.values(matrix), hurried);
  }

  private void analyse(Csc pattern, double[] values, boolean hurried) {
    adopt(
        new Analysis(
            pattern, values, options, threads, hurried && options.reanalyse() && !options.strict()),
        values);
    analyses++;
  }

  void reanalyse(double[] values) {
    ledger().payForAnalysis();
    analyse(current().analysis.pattern, values, false);
    reanalyses++;
  }

  EntryMap entryOrder() {
    if (entryOrder == null) {
      throw new IllegalStateException("no pattern is known: call analyse or factor first");
    }
    return entryOrder;
  }

  double[] ownValues() {
    return ownValues;
  }

  /** Returns whether results may depend on the values of earlier calls. */
  boolean mayLearn() {
    return options.reanalyse() && !options.strict() && !shared;
  }

  /**
   * Returns the flops that a new analysis costs, or infinity if it is not allowed or cannot help.
   */
  double reanalysisFlops(double[] values) {
    return mayReorder() && (!wasMadeFor(values) || current().analysis.provisional)
        ? ledger().analysisPrice()
        : Double.POSITIVE_INFINITY;
  }

  private boolean mayReorder() {
    OrderingMethod method = options.ordering().method();
    return mayLearn()
        && (method == OrderingMethod.AUTO
            || method == OrderingMethod.RACE
            || method == OrderingMethod.MATCHING);
  }

  @SuppressWarnings("ReferenceEquality") // An array stands for the values that it holds.
  private boolean wasMadeFor(double[] values) {
    return values == analysed;
  }

  /**
   * Returns whether these values should be analysed first. That is also so if the plan exceeds the
   * memory limit, and the delays of the analysed values had made it costlier than a plain ordering.
   */
  boolean isStale(double[] values) {
    SparseFactorization kept = current();
    if (kept.plannedBytes() > memory.limit()) {
      double plainFlops = Double.POSITIVE_INFINITY;
      for (OrderingStatistics.Candidate candidate :
          kept.analysis.orderingStatistics().candidates()) {
        plainFlops = Math.min(plainFlops, candidate.flops());
      }
      return kept.analysis.flops() > plainFlops
          && reanalysisFlops(values) < Double.POSITIVE_INFINITY;
    }
    return ledger().isAnalysisDue() && reanalysisFlops(values) < Double.POSITIVE_INFINITY;
  }

  /** Learns from a whole factorization: its scaling, its order, and what its delays cost. */
  void observe(SparseFactorization done) {
    if (!mayLearn() || done.matrix.deflation.isActive()) {
      return;
    }
    done.matrix.knownTolerance = done.soundTolerance;
    Ledger books = ledger();
    books.enter(done, wasMadeFor(done.matrix.values()));
    done.matrix.scaler.learn(done.matrix.scale, books.isMatchingDue());
    // A matching comes first, because it may remove the delays without their fill.
    if (books.isPlanDue() && !books.isMatchingDue() && mayReorder() && done.counts.perturbed == 0) {
      books.payForPlan();
      used = Departures.order(done.factors());
    }
  }

  /** Plans for the order of the last factorization, if that is due and fits the memory limit. */
  void replan() {
    PivotOrder order = used;
    if (order != null) {
      used = null;
      var analysis = new Analysis(current().analysis, order, options);
      var next =
          new SparseFactorization(analysis, current().matrix, options, threads, memory, control);
      if (next.plannedBytes() <= memory.limit()) {
        replace(next);
      }
    }
  }

  /** Ends a call. The array that was analysed may hold other values in the next. */
  void endCall() {
    analysed = null;
  }

  SparseFactorization current() {
    if (current == null) {
      throw new IllegalStateException("nothing has been analysed: call analyse or factor first");
    }
    return current;
  }

  /** Frees all off-heap memory, and keeps the analysis. */
  void release() {
    if (current != null) {
      current.release();
    }
  }

  void clear() {
    release();
    current = null;
    entryOrder = null;
  }
}
