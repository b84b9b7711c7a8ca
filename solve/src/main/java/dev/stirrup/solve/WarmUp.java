package dev.stirrup.solve;

import dev.stirrup.kernels.jit.JitMeters;
import dev.stirrup.kernels.jit.KernelCompiler;
import dev.stirrup.matrix.SymmetricMatrix;
import dev.stirrup.matrix.internal.Csc;
import dev.stirrup.matrix.internal.MatrixAccess;
import dev.stirrup.numeric.Factors;
import dev.stirrup.numeric.parallel.Abandoned;
import java.lang.foreign.MemorySegment;
import java.time.Duration;
import java.util.Arrays;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Gets a pattern's paths compiled, the rare ones with the common: C2 replaces a branch that was
 * never taken by a trap, which would stall the first real delay or zero pivot.
 *
 * <p>It exercises a second solver on spoiled copies of the values, so the user's keeps no trace.
 */
final class WarmUp {
  static final Duration BUDGET = Duration.ofSeconds(10);

  /** Calls after which even the methods that run once a cycle have reached C2. */
  private static final int LEAST_CYCLES = 20_000;

  /** The compiler must have finished nothing for this long. */
  private static final long QUIET_NANOS = 400_000_000;

  private static final int SETTLING_CYCLES = 64;

  private static final int SPOILED_COPIES = 210;

  private static final double[] DIAGONAL_FACTORS = {0, 1e-9, -1, 1e-3, 0.1, 6, 100};

  /** The most variables spoiled in a copy, so that a large matrix is not flooded with delays. */
  private static final int MOST_SPOILED = 40;

  /** What {@link #run} has generated for the pattern, if anything. */
  @Nullable GeneratedCode code;

  private final SparseFactorizer user;
  private final long start = System.nanoTime();
  private final long budget;

  /** Starts the clock, in a call that the user's solver has begun. */
  WarmUp(SparseFactorizer user, Duration budget) {
    this.user = user;
    this.budget = TimeUnit.NANOSECONDS.convert(Objects.requireNonNull(budget, "budget"));
  }

  /**
   * Warms up, and returns null unless the call was stopped.
   *
   * @param corrected the inertia that shifts must reach, for a KKT solver
   */
  @Nullable FactorStatus run(SymmetricMatrix matrix, @Nullable Inertia corrected) {
    if (!user.select(Objects.requireNonNull(matrix, "matrix"))) {
      return user.status();
    }
    SparseFactorization own = user.cache.current();
    own.reserve();
    boolean small = own.analysis.plan.tasks().work() < GeneratedCode.SMALL_WORK;
    if (small && user.options.memoryLimit() == Long.MAX_VALUE) {
      own.driver.addHeadroom();
    }
    try (Solver second = new Solver(user.options.silent())) {
      own.compiler.start();
      while (own.compiler.isDrilling() && hasTime()) {
        KernelCompiler.pause();
      }
      // The same branches must be taken as in the user's solver.
      second.factorizer.cache.shareWith(user.cache);
      second.factorizer.control.follow(user.control);
      if (small && hasTime() && second.factor(matrix).factored()) {
        generate(second.factorizer.factored().factors(), own.factors());
      }
      exercise(second, matrix, corrected, small);
      if (small && user.options.progress().isEmpty() && !user.options.scaling().reuse()) {
        settle(matrix);
      }
      user.control.check();
      return null;
    } catch (Abandoned reason) {
      return user.stop(reason);
    }
  }

  private void generate(Factors typical, Factors own) {
    code = GeneratedCode.of(typical);
    if (code != null) {
      code.attach(typical, typical);
      code.attach(own, typical);
    }
  }

  private long nanosLeft() {
    return budget - (System.nanoTime() - start);
  }

  /** Returns whether any of the budget is left, and throws if the user has cancelled. */
  private boolean hasTime() {
    user.control.check();
    return nanosLeft() > 0;
  }

  /** Brings the user's solver's own arrays into the cache, without its learning anything. */
  private void settle(SymmetricMatrix matrix) {
    double[] given = matrix.valuesAsGiven();
    double[] x = new double[matrix.size()];
    user.learning = false;
    try {
      // These few cycles get the last hundredth of the budget, which the exercise leaves them.
      for (int cycle = 0; cycle < SETTLING_CYCLES && hasTime(); cycle++) {
        if (user.refactor(given, null).factored()
            && user.factored().inertia().zero() >= 0
            && user.factored().pivots() == x.length) {
          user.factored().solves.solve(1, x, x.length, x, x.length, null);
        }
        user.control.startClock(Long.MAX_VALUE);
      }
    } finally {
      user.learning = true;
    }
  }

  private void exercise(
      Solver solver, SymmetricMatrix matrix, @Nullable Inertia corrected, boolean small) {
    solver.generated = code;
    var cycles = new Cycles(solver, matrix, corrected);
    Runnable failures = code == null ? null : code.failures();
    long compiled = -1;
    long quietSince = start;
    for (int cycle = 0; hasTime() && nanosLeft() > budget / 100; cycle++) {
      // A small solver's cycles are short, and must take the branches of one without a limit.
      solver.factorizer.timeLimitNanos = small ? Long.MAX_VALUE : Math.max(0, nanosLeft());
      if (failures != null && cycle % 4 == 0) {
        failures.run();
      }
      cycles.run(cycle);
      long now = System.nanoTime();
      long total = JitMeters.compilationMillis();
      if (total != compiled) {
        compiled = total;
        quietSince = now;
      } else if (now - quietSince > (cycle >= LEAST_CYCLES ? QUIET_NANOS : 4 * QUIET_NANOS)
          && (total != JitMeters.UNKNOWN || cycle >= LEAST_CYCLES)) {
        return;
      }
    }
  }

  /** Calls of every kind, on the given values and on spoiled copies. A cycle makes no garbage. */
  private static final class Cycles {
    private final Solver solver;
    private final SymmetricMatrix matrix;
    private final SymmetricMatrix stored;
    private final double[] given;
    private final MemorySegment segment;
    private final double[] spoiled;
    private final boolean[] chosen;
    private final Random random = new Random(0);
    private final double[] b;
    private final double[] x;
    private final Refinement[] refinements = {new Refinement(), new Refinement(2, 0)};
    private @Nullable InertiaCorrection correction;
    private Inertia expected;

    Cycles(Solver solver, SymmetricMatrix matrix, @Nullable Inertia corrected) {
      this.solver = solver;
      this.matrix = matrix;
      stored = MatrixAccess.symmetric(MatrixAccess.pattern(matrix), MatrixAccess.values(matrix));
      given = matrix.valuesAsGiven();
      segment = MemorySegment.ofArray(given);
      spoiled = new double[matrix.entries()];
      chosen = new boolean[matrix.size()];
      b = new double[matrix.size()];
      x = new double[b.length];
      Arrays.fill(b, 1);
      solver.analyse(matrix);
      expected = new Inertia(solver.factorizer.cache.current().pivots(), 0, 0);
      if (corrected != null) {
        correction = new InertiaCorrection(corrected);
        correction.matrix = new KktMatrix(MatrixAccess.pattern(matrix), corrected.positive());
      }
    }

    void run(int cycle) {
      if (factor(cycle).factored()) {
        Inertia inertia = solver.inertia();
        expected = cycle == 0 ? inertia : expected;
        if (solver.factorizer.factored().pivots() == b.length) {
          System.arraycopy(b, 0, x, 0, b.length);
          solver.solve(cycle % 8 == 0 ? x : b, x);
          solver.solve(b, x, refinements[cycle % 5 == 0 ? 1 : 0]);
        }
      }
    }

    private FactorStatus factor(int cycle) {
      if (cycle % 4 == 3) {
        spoil(cycle / 4 % SPOILED_COPIES);
        if (correction != null) {
          Objects.requireNonNull(correction.matrix).load(spoiled);
          return correction.factor(solver.factorizer, 1);
        }
        solver.analyse(stored);
        FactorStatus status =
            cycle % 44 == 3 ? solver.refactor(spoiled) : solver.refactor(spoiled, expected);
        solver.analyse(matrix);
        return status;
      } else if (cycle % 8 == 2) {
        return cycle % 16 == 2 ? solver.refactor(segment) : solver.refactor(segment, expected);
      } else if (cycle % 16 == 1) {
        return solver.factor(matrix);
      }
      return cycle % 2 == 0 ? solver.refactor(given) : solver.refactor(given, expected);
    }

    /** Copies the values, and shrinks, flips or clears the diagonals or rows of some variables. */
    private void spoil(int copy) {
      Csc pattern = MatrixAccess.pattern(matrix);
      double[] original = MatrixAccess.values(matrix);
      int n = pattern.columns();
      // Seeds that are close would give first draws that are close.
      random.setSeed(copy * 0x9E3779B97F4A7C15L);
      Arrays.fill(chosen, false);
      for (int k = 0; k <= Math.min(MOST_SPOILED, n) >> (copy / 35) && n > 0; k++) {
        chosen[random.nextInt(n)] = true;
      }
      double rowFactor = copy % 5 == 4 ? 0 : copy % 5 == 3 ? 1e-7 : 1;
      double diagonalFactor = DIAGONAL_FACTORS[copy % DIAGONAL_FACTORS.length] * rowFactor;
      double drift = copy % 2 == 0 ? 0.25 : 0;
      for (int j = 0; j < n; j++) {
        for (int p = pattern.start()[j]; p < pattern.start()[j + 1]; p++) {
          int i = pattern.row()[p];
          double factor = i == j ? diagonalFactor : rowFactor;
          spoiled[p] =
              original[p] * (chosen[i] || chosen[j] ? factor : 1 - drift * random.nextDouble());
        }
      }
    }
  }
}
