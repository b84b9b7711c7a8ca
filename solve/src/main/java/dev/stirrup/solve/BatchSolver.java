package dev.stirrup.solve;

import static dev.stirrup.kernels.micro.Lanes.SYSTEMS;

import dev.stirrup.kernels.blocked.KernelContext;
import dev.stirrup.kernels.jit.KernelCompiler;
import dev.stirrup.matrix.SymmetricMatrix;
import dev.stirrup.memory.Blocks;
import dev.stirrup.memory.MemoryLimitException;
import dev.stirrup.memory.UseGuard;
import dev.stirrup.numeric.parallel.Threads;
import dev.stirrup.numeric.parallel.TreeExecutor;
import dev.stirrup.numeric.parallel.TreeWorker;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Factors and solves many small systems of one pattern, with one system in each vector lane.
 *
 * {@snippet :
 * try (var batch = new BatchSolver(typical, 256)) {
 *   int failures = batch.factor(256, values, entries);
 *   batch.solve(b, n, x, n);
 * }
 * }
 *
 * <p>Each system gets the status, the inertia and the bits that {@code new Solver(options,
 * batch.analysis())} would give it. One that needs other pivots than the typical matrix, or has a
 * very small one, drops out to such a solver and leaves the others as they are.
 *
 * <p>A batch serves one thread at a time, and throws {@link IllegalStateException} at a second.
 */
public final class BatchSolver implements AutoCloseable {
  /** A solve costs about this share of a small factorization. */
  private static final double SOLVE_SHARE = 0.25;

  private final SolverOptions options;
  private final Blocks memory;
  private final UseGuard guard;
  private final Threads threads;
  private final KernelCompiler compiler;
  private final TreeExecutor executor;
  private final BatchFactors factors;
  private final BatchFactors.Worker[] workers;
  private final Call call = new Call();
  private final Inertias inertias = new Inertias();

  /** The systems of the last factorization, or -1. */
  private int count = -1;

  /**
   * Makes a batch with the default options.
   *
   * @param typical a matrix with the pattern, the order of entries and typical values
   * @param capacity the most systems in one call
   */
  public BatchSolver(SymmetricMatrix typical, int capacity) {
    this(typical, capacity, SolverOptions.defaults());
  }

  /**
   * Makes a batch, and analyses the typical matrix.
   *
   * @param typical a matrix with the pattern, the order of entries and typical values
   * @param capacity the most systems in one call
   * @param options the options, of which the time limit and the progress listener are not used
   */
  public BatchSolver(SymmetricMatrix typical, int capacity, SolverOptions options) {
    this(typical, capacity, options, Analysis.of(typical, options));
  }

  /**
   * Makes a batch on a given analysis.
   *
   * @param typical a matrix with the pattern, the order of entries and typical values
   * @param capacity the most systems in one call
   * @param options the options, of which the time limit and the progress listener are not used
   * @param analysis an analysis of that pattern
   * @throws IllegalArgumentException if the analysis is of another pattern, variables are held
   *     back, or the options make one system's result depend on another's
   * @throws IllegalStateException if the lanes do not fit the memory limit
   */
  public BatchSolver(
      SymmetricMatrix typical, int capacity, SolverOptions options, Analysis analysis) {
    this.options = Objects.requireNonNull(options, "options");
    Arguments.atLeast("capacity", capacity, 1);
    checkSuitable(typical, options, Objects.requireNonNull(analysis, "analysis"));
    memory = new Blocks(options.memoryLimit());
    guard = new UseGuard("batch", memory);
    threads = new Threads(options.threads(), options.pool().orElse(null));
    compiler = KernelCompiler.of(options.arithmetic());
    executor = new TreeExecutor(analysis.plan.tasks(), threads, compiler.kernels(), memory);
    SolverOptions single = options.silent().toBuilder().threads(1).build();
    try {
      factors = new BatchFactors(typical, capacity, single, analysis, compiler.kernels(), memory);
      boolean shared = isShared(capacity * analysis.plan.tasks().work());
      executor.reserve(shared);
      workers = new BatchFactors.Worker[shared ? executor.size() : 1];
      Arrays.setAll(workers, _ -> factors.new Worker());
    } catch (MemoryLimitException refused) {
      memory.close();
      throw new IllegalStateException(
          "no memory for " + capacity + " systems: " + refused.getMessage(), refused);
    }
    if (factors.lanes != null) {
      compiler.startLanes();
    }
  }

  private static void checkSuitable(
      SymmetricMatrix typical, SolverOptions options, Analysis analysis) {
    if (!analysis.matches(typical)) {
      throw new IllegalArgumentException("the analysis is not of the typical matrix's pattern");
    } else if (analysis.plan.fronts().held() > 0 || options.ordering().heldToEnd().length > 0) {
      throw new IllegalArgumentException("a batch cannot hold variables back");
    } else if (options.scaling().reuse()
        || options.pivoting().cascadeBreak().filter(rule -> rule.armAfter() > 0).isPresent()) {
      throw new IllegalArgumentException(
          "a batch can neither reuse a scaling nor arm a cascade break, since its systems have no"
              + " order");
    }
  }

  private boolean isShared(double work) {
    long gate = options.minParallelFlops();
    return executor.size() > 1 && gate < Long.MAX_VALUE && work >= (double) gate;
  }

  /** {@return the analysis that every system is factored on} */
  public Analysis analysis() {
    return factors.analysis;
  }

  /**
   * Waits until the vector kernels are compiled, or known not to be. Without it, the first calls
   * run scalar kernels that give the same bits.
   */
  public void warmUp() {
    guard.requireOpen();
    // A drill that was already running may not have known of the lanes.
    compiler.await();
    compiler.await();
  }

  /**
   * Factors systems. Once warm it allocates nothing, unless more drop out than ever before.
   *
   * @param count how many, up to the capacity
   * @param values each system's, in the order in which the typical matrix's entries were given
   * @param stride the distance from one system's values to the next's
   * @return how many systems have a status other than {@link FactorStatus#SUCCESS}
   * @throws IllegalArgumentException for a wrong size or a value that is not finite; the last
   *     factorization then stays
   */
  public int factor(int count, double[] values, int stride) {
    return factorAll(count, values, stride, null);
  }

  /**
   * Factors systems and compares each inertia with the expected one.
   *
   * @param count how many, up to the capacity
   * @param values as for {@link #factor(int, double[], int)}
   * @param stride the distance from one system's values to the next's
   * @param expected the inertia that counts as success
   * @return how many systems have a status other than {@link FactorStatus#SUCCESS}
   */
  public int factor(int count, double[] values, int stride, Inertia expected) {
    int n = factors.analysis.size();
    Objects.requireNonNull(expected, "expected");
    if ((long) expected.positive() + expected.negative() + expected.zero() != n) {
      throw new IllegalArgumentException(
          "the expected inertia " + expected + " does not add up to " + n);
    }
    return factorAll(count, values, stride, expected);
  }

  private int factorAll(int systems, double[] values, int stride, @Nullable Inertia expected) {
    guard.enter();
    try {
      Arguments.inRange("count", systems, 0, factors.status.length);
      workers[0].values.check(systems, values, stride);
      count = -1;
      compiler.announce(systems * factors.analysis.plan.flops());
      factors.begin();
      call.run(systems, values, stride, null, 0, expected);
      count = systems;
      int failures = 0;
      for (int system = 0; system < systems; system++) {
        failures += factors.status[system] == FactorStatus.SUCCESS ? 0 : 1;
      }
      return failures;
    } finally {
      guard.exit();
    }
  }

  /**
   * Solves each system of the last factorization for one right-hand side, without refinement.
   *
   * @param b the right-hand sides, system after system
   * @param ldb the distance between them, at least n
   * @param x takes the solutions, and NaN for a system that has no factorization; it may be b
   * @param ldx the distance between them, at least n
   */
  public void solve(double[] b, int ldb, double[] x, int ldx) {
    guard.enter();
    try {
      Arguments.columns(factors.analysis.size(), factored(), b, ldb, x, ldx);
      call.run(count, b, ldb, x, ldx, null);
    } finally {
      guard.exit();
    }
  }

  /**
   * Returns how one system's factorization ended.
   *
   * @param system its number in the last call of {@code factor}
   * @return its status
   */
  public FactorStatus status(int system) {
    guard.enterShared();
    try {
      return factors.status[Arguments.inRange("system", system, 0, factored() - 1)];
    } finally {
      guard.exitShared();
    }
  }

  /**
   * Returns one system's inertia.
   *
   * @param system its number in the last call of {@code factor}
   * @return the inertia of its D
   * @throws IllegalStateException unless its status is {@link FactorStatus#factored factored}
   */
  public Inertia inertia(int system) {
    guard.enterShared();
    try {
      Solver solver = factors.alone[Arguments.inRange("system", system, 0, factored() - 1)];
      int negative = factors.negatives[system];
      return solver == null
          ? inertias.of(factors.analysis.size() - negative, negative)
          : solver.inertia();
    } finally {
      guard.exitShared();
    }
  }

  /**
   * Returns the pivots of one system whose sign working precision could not settle, as {@link
   * Solver#uncertainPivots} does. If there are any, its inertia may be wrong.
   *
   * @param system its number in the last call of {@code factor}
   * @return the count, which is 0 for a system that stayed in its lane
   * @throws IllegalStateException unless its status is {@link FactorStatus#factored factored}
   */
  public int uncertainPivots(int system) {
    return countAlone(system, Solver::uncertainPivots);
  }

  /**
   * Returns the pivots of one system that were changed, as {@link Solver#perturbedPivots} does.
   *
   * @param system its number in the last call of {@code factor}
   * @return the count, which is 0 for a system that stayed in its lane
   * @throws IllegalStateException unless its status is {@link FactorStatus#factored factored}
   */
  public int perturbedPivots(int system) {
    return countAlone(system, Solver::perturbedPivots);
  }

  private int countAlone(int system, ToIntFunction<Solver> counter) {
    guard.enterShared();
    try {
      Solver solver = factors.alone[Arguments.inRange("system", system, 0, factored() - 1)];
      return solver == null ? 0 : counter.applyAsInt(solver);
    } finally {
      guard.exitShared();
    }
  }

  /** {@return how many systems of the last factorization left their lanes for the general path} */
  public int droppedOut() {
    guard.enterShared();
    try {
      return Math.min(factored(), factors.droppedOut());
    } finally {
      guard.exitShared();
    }
  }

  private int factored() {
    if (count < 0) {
      throw new IllegalStateException("there is no factorization: call factor first");
    }
    return count;
  }

  /** Frees all off-heap memory. Closing again does nothing; closing during a call throws. */
  @Override
  public void close() {
    guard.close();
    factors.close();
    threads.close();
  }

  /** The running call: a loop over the groups. */
  private final class Call implements KernelContext.Loop {
    private static final double[] NOTHING = {};

    private int systems;
    private double[] input = NOTHING;
    private int inputStride;
    private double @Nullable [] output;
    private int outputStride;
    private @Nullable Inertia expected;

    /** Solves if there is an output, and otherwise factors. */
    void run(
        int total,
        double[] in,
        int inStride,
        double @Nullable [] out,
        int outStride,
        @Nullable Inertia wanted) {
      systems = total;
      input = in;
      inputStride = inStride;
      output = out;
      outputStride = outStride;
      expected = wanted;
      try {
        executor.prepare(isShared(work()), false);
        executor.forEach(Math.ceilDiv(systems, SYSTEMS), (long) work(), this);
      } finally {
        input = NOTHING;
        output = null;
      }
    }

    private double work() {
      return systems * factors.analysis.plan.tasks().work() * (output == null ? 1 : SOLVE_SHARE);
    }

    @Override
    public void run(int group, KernelContext context) {
      BatchFactors.Worker worker = workers[((TreeWorker) context).id()];
      int first = group * SYSTEMS;
      int end = first + Math.min(SYSTEMS, systems - first);
      if (output == null) {
        worker.factor(first, end, input, inputStride, expected);
      } else {
        worker.solve(first, end, input, inputStride, output, outputStride);
      }
    }
  }
}
