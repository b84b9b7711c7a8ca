package dev.stirrup.solve;

import dev.stirrup.kernels.jit.KernelCompiler;
import dev.stirrup.matrix.SymmetricMatrix;
import dev.stirrup.matrix.internal.Csc;
import dev.stirrup.matrix.internal.Helpers;
import dev.stirrup.matrix.internal.MatrixAccess;
import dev.stirrup.matrix.scaling.SymmetricMatching;
import dev.stirrup.numeric.MemoryPlan;
import dev.stirrup.numeric.parallel.Threads;
import dev.stirrup.solve.sweep.Substitution;
import dev.stirrup.symbolic.OrderingMethod;
import dev.stirrup.symbolic.OrderingStatistics;
import dev.stirrup.symbolic.assembly.AssemblyPlan;
import dev.stirrup.symbolic.ordering.OrderedPattern;
import dev.stirrup.symbolic.pairing.PairedOrderer;
import dev.stirrup.symbolic.pairing.PairedOrdering;
import dev.stirrup.symbolic.pairing.PivotOrder;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The ordering and the plan for factoring one pattern. It is immutable and thread-safe, holds no
 * off-heap memory, and any number of solvers can share it. Predictions assume no delayed pivot.
 */
public final class Analysis {
  /** Smaller patterns are ordered before another thread could start. */
  private static final int LEAST_PARALLEL_ENTRIES = 20_000;

  final Csc pattern;
  final AssemblyPlan plan;
  final MemoryPlan memoryPlan;

  /** The scaling under which the pairs were chosen. */
  final double @Nullable [] scaling;

  /** Whether a dissection was left to a later analysis. */
  final boolean provisional;

  private final OrderedPattern ordered;

  Analysis(Csc pattern, double @Nullable [] values, SolverOptions options, Threads threads) {
    this(pattern, values, options, threads, false);
  }

  /** If {@code hurried}, it leaves out work that only several factorizations would repay. */
  Analysis(
      Csc pattern,
      double @Nullable [] values,
      SolverOptions options,
      Threads threads,
      boolean hurried) {
    this.pattern = pattern;
    Events.Span event = Events.analyse();
    long gate = options.minParallelFlops();
    boolean parallel =
        threads.count() > 1
            && gate < Long.MAX_VALUE
            && (gate == 0 || pattern.entries() >= LEAST_PARALLEL_ENTRIES);
    boolean definite = options.pivoting().kind() != MatrixKind.INDEFINITE;
    PairedOrdering paired =
        PairedOrderer.order(
            pattern,
            definite ? null : values,
            options.ordering(),
            parallel ? new Helpers(threads.pool(), threads.count() - 1) : null,
            new PairedOrderer.Request(
                options.pivoting().threshold(),
                hurried,
                new DoubleConsumer() {
                  @Override
                  public void accept(double flops) {
                    KernelCompiler.of(options.arithmetic()).foresee(flops);
                  }
                }));
    ordered = paired.pattern();
    provisional = paired.provisional();
    // Definite matrices need no pairs, but a scaling from here saves each factorization finding
    // one.
    scaling =
        definite && values != null
            ? new SymmetricMatching(pattern).scaling(values)
            : paired.scaling();
    plan = plan(pattern, ordered, options);
    memoryPlan = new MemoryPlan(plan, 0);
    Events.end(event, size(), pattern.entries());
  }

  /** Plans for the order that a factorization under another analysis really used. */
  Analysis(Analysis base, PivotOrder used, SolverOptions options) {
    pattern = base.pattern;
    scaling = base.scaling;
    provisional = base.provisional;
    ordered = used.pattern(pattern, base.ordered);
    plan = plan(pattern, ordered, options);
    memoryPlan = new MemoryPlan(plan, 0);
  }

  private static AssemblyPlan plan(Csc pattern, OrderedPattern ordered, SolverOptions options) {
    double smallSubtree = (double) options.smallSubtreeFlops();
    return AssemblyPlan.of(pattern, ordered, options.nemin(), smallSubtree, options.leafBatching());
  }

  /**
   * Analyses a matrix. Its values decide which variables are ordered as pairs.
   *
   * @param matrix the matrix
   * @param options of which those on ordering, merging, tasks and threads matter, and the pivot
   *     threshold
   * @return the analysis
   */
  public static Analysis of(SymmetricMatrix matrix, SolverOptions options) {
    return of(matrix, MatrixAccess.values(Objects.requireNonNull(matrix, "matrix")), options);
  }

  private static Analysis of(
      SymmetricMatrix matrix, double @Nullable [] values, SolverOptions options) {
    Objects.requireNonNull(options, "options");
    try (Threads threads = new Threads(options.threads(), options.pool().orElse(null))) {
      return new Analysis(MatrixAccess.pattern(matrix), values, options, threads);
    }
  }

  /**
   * Analyses a pattern without looking at the values.
   *
   * @param matrix the matrix
   * @param options of which those on ordering, merging, tasks and threads matter
   * @return the analysis
   */
  public static Analysis ofPattern(SymmetricMatrix matrix, SolverOptions options) {
    return of(Objects.requireNonNull(matrix, "matrix"), null, options);
  }

  /**
   * Compares patterns entry by entry.
   *
   * @param matrix any matrix
   * @return whether it has exactly the pattern that was analysed
   */
  public boolean matches(SymmetricMatrix matrix) {
    return pattern.sameAs(MatrixAccess.pattern(Objects.requireNonNull(matrix, "matrix")));
  }

  /** {@return the order of the matrix} */
  public int size() {
    return pattern.columns();
  }

  /**
   * {@return the most entries of the pattern of which no two share a row or a column; stored zeros
   * count as entries, and no values can give the matrix a higher rank}
   */
  public int structuralRank() {
    double[] ones = new double[pattern.entries()];
    Arrays.fill(ones, 1);
    return new SymmetricMatching(pattern).structuralRank(ones);
  }

  int[] heldVariables() {
    return Arrays.copyOfRange(plan.fronts().permutation(), size() - plan.fronts().held(), size());
  }

  /** {@return the algorithm that gave the ordering} */
  public OrderingMethod ordering() {
    return ordered.method();
  }

  /** {@return what the ordering achieved and took} */
  public OrderingStatistics orderingStatistics() {
    return ordered.statistics();
  }

  /** {@return a new array of the caller's indices in the planned order of elimination} */
  public int[] permutation() {
    return plan.fronts().permutation().clone();
  }

  /** {@return a new array of each index's position in {@link #permutation}} */
  public int[] inversePermutation() {
    return plan.inverse().clone();
  }

  /** {@return a new array of each position's parent in the elimination tree, or -1} */
  public int[] parents() {
    int[] parents = new int[size()];
    for (int k = 0; k < parents.length; k++) {
      parents[position(k)] = ordered.parent()[k] < 0 ? -1 : position(ordered.parent()[k]);
    }
    return parents;
  }

  /** {@return a new array of the entries in each column of L, with its diagonal and no padding} */
  public int[] columnCounts() {
    int[] counts = new int[size()];
    for (int k = 0; k < counts.length; k++) {
      counts[position(k)] = ordered.columnCount()[k];
    }
    return counts;
  }

  /** Merging fronts reorders the tree's columns without changing the tree. */
  private int position(int ordering) {
    return plan.inverse()[ordered.permutation()[ordering]];
  }

  /** {@return the number of fronts} */
  public int supernodes() {
    return plan.fronts().count();
  }

  /** {@return the fronts on the longest path from a root} */
  public int treeDepth() {
    return plan.fronts().depth();
  }

  /** {@return the most rows in a front} */
  public int largestFront() {
    return plan.largestFront();
  }

  /** {@return the sum of the column counts} */
  public long entries() {
    return ordered.statistics().entries();
  }

  /** {@return the sum of the squared column counts} */
  public double flops() {
    return ordered.statistics().flops();
  }

  /** {@return the entries that will be stored, with the padding of merged fronts} */
  public long predictedEntries() {
    return plan.storedEntries();
  }

  /** {@return the flops that will be done, with the padding of merged fronts} */
  public double predictedFlops() {
    return plan.flops();
  }

  /** {@return the off-heap bytes for factoring, and solving single vectors, on one thread} */
  public long predictedPeakBytes() {
    return memoryPlan.peakBytes() + Substitution.scratchBytes(plan.largestFront());
  }
}
