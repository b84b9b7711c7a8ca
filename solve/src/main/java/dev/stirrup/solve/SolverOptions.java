package dev.stirrup.solve;

import dev.stirrup.kernels.Arithmetic;
import dev.stirrup.kernels.jit.Platform;
import dev.stirrup.matrix.ScalingMethod;
import dev.stirrup.matrix.ScalingOptions;
import dev.stirrup.symbolic.OrderingMethod;
import dev.stirrup.symbolic.OrderingOptions;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ForkJoinPool;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** Everything that a {@link Solver} can be told. Immutable. */
public final class SolverOptions {
  private static final int MOST_THREADS = 1024;
  private static final SolverOptions DEFAULTS = builder().build();

  private final Builder values;

  private SolverOptions(Builder values) {
    this.values = values;
  }

  /**
   * Returns the defaults.
   *
   * @return the options that an untouched builder gives
   */
  public static SolverOptions defaults() {
    return DEFAULTS;
  }

  /**
   * Starts from the defaults.
   *
   * @return a new builder
   */
  public static Builder builder() {
    return new Builder();
  }

  /**
   * Starts from these options.
   *
   * @return a new builder
   */
  public Builder toBuilder() {
    return values.copy();
  }

  /**
   * Starts from a preset for interior-point methods, which refine their solutions and call {@link
   * Solver#increaseQuality} when that fails: the defaults with u = 10⁻⁸.
   *
   * @return a new builder
   */
  public static Builder interiorPoint() {
    return builder().pivotThreshold(1e-8);
  }

  /** {@return how the unknowns are ordered} */
  public OrderingOptions ordering() {
    return values.ordering;
  }

  /** {@return how the matrix is scaled} */
  public ScalingOptions scaling() {
    return values.scaling;
  }

  /** {@return how pivots are chosen} */
  public PivotOptions pivoting() {
    return values.pivoting;
  }

  /** {@return the number of pivots under which two fronts are always merged} */
  public int nemin() {
    return values.nemin;
  }

  /** {@return the work up to which a subtree is one task} */
  public long smallSubtreeFlops() {
    return values.smallSubtreeFlops;
  }

  /** {@return whether small sibling subtrees share a task} */
  public boolean leafBatching() {
    return values.leafBatching;
  }

  /** {@return whether the solver learns from earlier values} */
  public boolean reanalyse() {
    return values.reanalyse;
  }

  /** {@return how products are added} */
  public Arithmetic arithmetic() {
    return values.arithmetic == null ? Platform.preferredArithmetic() : values.arithmetic;
  }

  /** {@return the most threads that work at once, the caller's included} */
  public int threads() {
    if (values.threads > 0 || values.strict) {
      return Math.max(1, values.threads);
    }
    ForkJoinPool pool = values.pool;
    return Math.min(
        MOST_THREADS,
        pool == null ? Runtime.getRuntime().availableProcessors() : pool.getParallelism());
  }

  /** {@return the pool that helpers come from} */
  public Optional<ForkJoinPool> pool() {
    return Optional.ofNullable(values.pool);
  }

  /** {@return the least work, bookkeeping included, that leaves the caller's thread} */
  public long minParallelFlops() {
    return values.minParallelFlops;
  }

  /** {@return the most off-heap bytes that the solver may hold} */
  public long memoryLimit() {
    return values.memoryLimit;
  }

  /** {@return the delayed columns that every front has room for from the start} */
  public int reserveDelays() {
    return values.reserveDelays;
  }

  /** {@return whether a factorization that outgrows its reserve fails rather than allocates} */
  public boolean strict() {
    return values.strict;
  }

  /** {@return the time allowed for each factorization} */
  public Optional<Duration> timeLimit() {
    return Optional.ofNullable(values.timeLimit);
  }

  /** {@return the listener that is told the share of the predicted flops done} */
  public Optional<DoubleConsumer> progress() {
    return Optional.ofNullable(values.progress);
  }

  /** {@return whether fronts and locks are timed, for {@link Solver#profile}} */
  public boolean profile() {
    return values.profile;
  }

  /**
   * Returns these options without the listener and the time limit, for the solver that warms up.
   */
  SolverOptions silent() {
    Builder copy = values.copy();
    copy.progress = null;
    copy.timeLimit = null;
    return copy.build();
  }

  /** Collects solver options. A value out of range is refused at once. */
  public static final class Builder {
    private OrderingOptions ordering = OrderingOptions.defaults();
    private ScalingOptions scaling = ScalingOptions.defaults();
    private PivotOptions pivoting = PivotOptions.defaults();
    private int nemin = 1;
    private long smallSubtreeFlops;
    private boolean leafBatching = true;
    private boolean reanalyse = true;
    private @Nullable Arithmetic arithmetic;
    private int threads;
    private @Nullable ForkJoinPool pool;
    private long minParallelFlops = 20_000_000;
    private long memoryLimit = Long.MAX_VALUE;
    private int reserveDelays;
    private boolean strict;
    private @Nullable Duration timeLimit;
    private @Nullable DoubleConsumer progress;
    private boolean profile;

    private Builder() {}

    /**
     * Sets how the unknowns are ordered.
     *
     * @param ordering automatic by default
     * @return this builder
     */
    public Builder ordering(OrderingOptions ordering) {
      this.ordering = Objects.requireNonNull(ordering, "ordering");
      return this;
    }

    /**
     * Sets the ordering's method alone.
     *
     * @param method the method
     * @return this builder
     */
    public Builder ordering(OrderingMethod method) {
      return ordering(ordering.toBuilder().method(method).build());
    }

    /**
     * Sets how the matrix is scaled.
     *
     * @param scaling automatic by default
     * @return this builder
     */
    public Builder scaling(ScalingOptions scaling) {
      this.scaling = Objects.requireNonNull(scaling, "scaling");
      return this;
    }

    /**
     * Sets the scaling's method alone.
     *
     * @param method the method
     * @return this builder
     */
    public Builder scaling(ScalingMethod method) {
      return scaling(scaling.toBuilder().method(method).build());
    }

    /**
     * Sets how pivots are chosen.
     *
     * @param pivoting threshold pivoting with delays by default
     * @return this builder
     */
    public Builder pivoting(PivotOptions pivoting) {
      this.pivoting = Objects.requireNonNull(pivoting, "pivoting");
      return this;
    }

    /**
     * Sets the number of pivots under which two fronts are always merged.
     *
     * @param nemin at least 1, the default, which leaves merging to the cost model
     * @return this builder
     */
    public Builder nemin(int nemin) {
      this.nemin = (int) Arguments.atLeast("nemin", nemin, 1);
      return this;
    }

    /**
     * Sets the work up to which a subtree is one task.
     *
     * @param smallSubtreeFlops in flops, bookkeeping included; 0, the default, suits it to the tree
     * @return this builder
     */
    public Builder smallSubtreeFlops(long smallSubtreeFlops) {
      this.smallSubtreeFlops = Arguments.atLeast("smallSubtreeFlops", smallSubtreeFlops, 0);
      return this;
    }

    /**
     * Sets whether small sibling subtrees share a task.
     *
     * @param leafBatching true by default
     * @return this builder
     */
    public Builder leafBatching(boolean leafBatching) {
      this.leafBatching = leafBatching;
      return this;
    }

    /**
     * Sets whether the solver learns from earlier values: it follows its last scaling, and costly
     * delays lead to a new plan or analysis.
     *
     * @param reanalyse true by default; false makes the bits independent of every call but the one
     *     that analysed
     * @return this builder
     */
    public Builder reanalyse(boolean reanalyse) {
      this.reanalyse = reanalyse;
      return this;
    }

    /**
     * Sets how products are added.
     *
     * @param arithmetic by default, fused where the hardware has it
     * @return this builder
     */
    public Builder arithmetic(Arithmetic arithmetic) {
      this.arithmetic = Objects.requireNonNull(arithmetic, "arithmetic");
      return this;
    }

    /**
     * Sets the most threads that work at once, the caller's included.
     *
     * @param threads at most 1,024; 0, the default, is the number of processors, or the given
     *     pool's parallelism
     * @return this builder
     */
    public Builder threads(int threads) {
      this.threads = Arguments.inRange("threads", threads, 0, MOST_THREADS);
      return this;
    }

    /**
     * Sets the pool that helpers come from.
     *
     * @param pool never shut down by the solver; by default it makes its own when needed
     * @return this builder
     */
    public Builder pool(ForkJoinPool pool) {
      this.pool = Objects.requireNonNull(pool, "pool");
      return this;
    }

    /**
     * Sets the least work, bookkeeping included, that leaves the caller's thread.
     *
     * @param minParallelFlops 0 always passes and {@code Long.MAX_VALUE} never; 2·10⁷ by default
     * @return this builder
     */
    public Builder minParallelFlops(long minParallelFlops) {
      this.minParallelFlops = Arguments.atLeast("minParallelFlops", minParallelFlops, 0);
      return this;
    }

    /**
     * Sets the most off-heap bytes that the solver may hold.
     *
     * @param memoryLimit unlimited by default
     * @return this builder
     */
    public Builder memoryLimit(long memoryLimit) {
      this.memoryLimit = Arguments.atLeast("memoryLimit", memoryLimit, 0);
      return this;
    }

    /**
     * Sets the delayed columns that every front has room for from the start.
     *
     * @param reserveDelays 0 by default
     * @return this builder
     */
    public Builder reserveDelays(int reserveDelays) {
      this.reserveDelays = (int) Arguments.atLeast("reserveDelays", reserveDelays, 0);
      return this;
    }

    /**
     * Sets whether a factorization that outgrows its reserve fails rather than allocates.
     *
     * @param strict false by default; a strict solver runs on one thread and never analyses again
     * @return this builder
     */
    public Builder strict(boolean strict) {
      this.strict = strict;
      return this;
    }

    /**
     * Sets the time allowed for each factorization.
     *
     * @param timeLimit not negative; unlimited by default
     * @return this builder
     */
    public Builder timeLimit(Duration timeLimit) {
      this.timeLimit = checkedTimeLimit(timeLimit);
      return this;
    }

    /**
     * Sets the listener that is told the share of the predicted flops done.
     *
     * @param progress called on the factoring thread with rising shares, and with 1 at the end
     * @return this builder
     */
    public Builder progress(DoubleConsumer progress) {
      this.progress = Objects.requireNonNull(progress, "progress");
      return this;
    }

    /**
     * Sets whether fronts and locks are timed, for {@link Solver#profile}.
     *
     * @param profile false by default
     * @return this builder
     */
    public Builder profile(boolean profile) {
      this.profile = profile;
      return this;
    }

    /**
     * Sets the pivot threshold alone.
     *
     * @param threshold u, in [0, 0.5]
     * @return this builder
     */
    public Builder pivotThreshold(double threshold) {
      return pivoting(pivoting.toBuilder().threshold(threshold).build());
    }

    private static Duration checkedTimeLimit(Duration limit) {
      if (Objects.requireNonNull(limit, "timeLimit").isNegative()) {
        throw new IllegalArgumentException("timeLimit is negative: " + limit);
      }
      return limit;
    }

    /**
     * Builds the options.
     *
     * @return the options
     * @throws IllegalArgumentException if two of them contradict each other
     */
    public SolverOptions build() {
      if (strict && threads > 1) {
        throw new IllegalArgumentException("a strict solver runs on one thread, not " + threads);
      }
      if (pivoting.kind() != MatrixKind.INDEFINITE
          && ordering.method() == OrderingMethod.MATCHING) {
        throw new IllegalArgumentException(
            pivoting.kind() + " has no 2×2 pivots for a matching to pair");
      }
      return new SolverOptions(copy());
    }

    private Builder copy() {
      Builder copy = new Builder();
      copy.ordering = ordering;
      copy.scaling = scaling;
      copy.pivoting = pivoting;
      copy.nemin = nemin;
      copy.smallSubtreeFlops = smallSubtreeFlops;
      copy.leafBatching = leafBatching;
      copy.reanalyse = reanalyse;
      copy.arithmetic = arithmetic;
      copy.threads = threads;
      copy.pool = pool;
      copy.minParallelFlops = minParallelFlops;
      copy.memoryLimit = memoryLimit;
      copy.reserveDelays = reserveDelays;
      copy.strict = strict;
      copy.timeLimit = timeLimit;
      copy.progress = progress;
      copy.profile = profile;
      return copy;
    }
  }
}
