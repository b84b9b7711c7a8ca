package dev.stirrup.solve;

import dev.stirrup.matrix.SymmetricMatrix;
import dev.stirrup.matrix.internal.Csc;
import dev.stirrup.matrix.internal.EntryMap;
import dev.stirrup.matrix.internal.MatrixAccess;
import dev.stirrup.memory.Blocks;
import dev.stirrup.memory.UseGuard;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Factors the matrix of an interior-point step with the inertia correction of Wächter and Biegler
 * (2006, §3.1). For K = [[W, Jᵀ], [J, C]], with the n primal variables first, it finds δw and δc
 * that give [[W + δw·I, Jᵀ], [J, C - δc·I]] the inertia (n, m, 0). Solves and their refinement are
 * with that shifted matrix.
 *
 * <p>K need not store its diagonal. One analysis serves every shift for as long as the pattern
 * stays the same. It serves one thread at a time.
 */
public final class KktSolver extends LinearSolves implements AutoCloseable {
  /** δw when no earlier matrix needed one. This and the rest are the paper's values. */
  private static final double FIRST_SHIFT = 1e-4;

  private static final double LEAST_SHIFT = 1e-20;
  private static final double GREATEST_SHIFT = 1e40;

  /** The last δw is tried smaller first, so that a correction fades when it is not needed. */
  private static final double DECREASE = 1.0 / 3;

  /** Larger factors take fewer attempts, and overshoot more. */
  private static final double INCREASE = 8;

  private static final double FIRST_INCREASE = 100;

  /** δc is this times μ^¼. */
  private static final double DUAL_SHIFT = 1e-8;

  private final UseGuard guard = new UseGuard("solver", new Blocks());
  private final Inertia wanted;
  private final Solver solver;
  private @Nullable KktMatrix matrix;
  private @Nullable EntryMap entryOrder;
  private volatile boolean cancelled;
  private int attempts;
  private double primalShift;
  private double dualShift;
  private double lastShift;

  /**
   * Makes a solver with the default options.
   *
   * @param primal n, the order of W
   * @param dual m, the rows of J
   */
  public KktSolver(int primal, int dual) {
    this(primal, dual, SolverOptions.defaults());
  }

  /**
   * Makes a solver.
   *
   * @param primal n, the order of W
   * @param dual m, the rows of J
   * @param options the options for each attempt; {@link SolverOptions#reanalyse} is turned off
   * @throws IllegalArgumentException if the options hold variables back, or declare a matrix with
   *     constraints positive definite
   */
  public KktSolver(int primal, int dual, SolverOptions options) {
    Arguments.atLeast("primal", primal, 0);
    Arguments.atLeast("dual", dual, 0);
    if (Objects.requireNonNull(options, "options").ordering().heldToEnd().length > 0) {
      throw new IllegalArgumentException("options hold variables back, which hides the inertia");
    }
    if (dual > 0 && options.pivoting().kind() == MatrixKind.POSITIVE_DEFINITE) {
      throw new IllegalArgumentException(
          "options declare the matrix positive definite, but dual is " + dual);
    }
    wanted = new Inertia(primal, dual, 0);
    solver = new Solver(options.toBuilder().reanalyse(false).build());
  }

  /**
   * Factors a matrix with the shifts that it needs, analysing it first if its pattern is new.
   *
   * @param k the matrix, of order n + m
   * @param mu the barrier parameter, which is positive and sets δc = 10⁻⁸·μ^¼
   * @return {@link FactorStatus#SUCCESS} if the inertia is (n, m, 0). Otherwise the status of the
   *     last attempt: either δw would pass 10⁴⁰, or no shift can help, as with the memory limit
   */
  public FactorStatus factor(SymmetricMatrix k, double mu) {
    guard.enter();
    try {
      double dual = dualShiftFor(mu);
      cancelled = false;
      return correct(load(k), dual);
    } finally {
      guard.exit();
    }
  }

  /**
   * Factors new values for the last matrix's pattern. Once warm it allocates nothing.
   *
   * @param values in the order in which the entries of the last matrix were given; copied
   * @param mu the barrier parameter
   * @return as for {@link #factor}
   */
  public FactorStatus refactor(double[] values, double mu) {
    guard.enter();
    try {
      double dual = dualShiftFor(mu);
      KktMatrix current = matrix;
      if (current == null || entryOrder == null) {
        throw new IllegalStateException("no pattern is known: call factor first");
      }
      cancelled = false;
      entryOrder.gather(values, current.staged);
      current.load(current.staged);
      return correct(current, dual);
    } finally {
      guard.exit();
    }
  }

  private static double dualShiftFor(double mu) {
    Arguments.inRange("mu", mu, Double.MIN_VALUE, Double.MAX_VALUE);
    return DUAL_SHIFT * Math.sqrt(Math.sqrt(mu));
  }

  private KktMatrix load(SymmetricMatrix k) {
    long size = (long) wanted.positive() + wanted.negative();
    if (Objects.requireNonNull(k, "k").size() != size) {
      throw new IllegalArgumentException(
          "k has order " + k.size() + ", but primal + dual is " + size);
    }
    Csc pattern = MatrixAccess.pattern(k);
    KktMatrix current = matrix;
    if (current != null && current.given.sameAs(pattern)) {
      current.load(MatrixAccess.values(k));
    } else {
      current = new KktMatrix(pattern, wanted.positive());
      current.load(MatrixAccess.values(k));
      // Every correction starts with no shift, and an order that leans on a shifted diagonal
      // floods that attempt with delays. The added zeros keep the shifts' places in the pattern.
      solver.analyse(current.unshifted());
      matrix = current;
    }
    entryOrder = MatrixAccess.entryMap(k);
    return current;
  }

  private FactorStatus correct(KktMatrix current, double dual) {
    attempts = 0;
    primalShift = 0;
    dualShift = 0;
    while (true) {
      attempts++;
      FactorStatus status = solver.refactor(current.shifted(primalShift, dualShift), wanted);
      if (status == FactorStatus.SUCCESS && primalShift > 0) {
        lastShift = primalShift;
      }
      double next = nextShift();
      if (!mayBeCured(status) || next > GREATEST_SHIFT) {
        return status;
      } else if (cancelled) {
        solver.invalidateFactor();
        return FactorStatus.CANCELLED;
      }
      primalShift = next;
      if (wanted.negative() > 0 && suggestsDependentRows(status)) {
        dualShift = dual;
      }
    }
  }

  private double nextShift() {
    if (primalShift > 0) {
      return primalShift * (lastShift == 0 ? FIRST_INCREASE : INCREASE);
    }
    return lastShift == 0 ? FIRST_SHIFT : Math.max(LEAST_SHIFT, DECREASE * lastShift);
  }

  private static boolean mayBeCured(FactorStatus status) {
    return status == FactorStatus.WRONG_INERTIA
        || status == FactorStatus.SINGULAR
        || status == FactorStatus.ZERO_PIVOT
        || status == FactorStatus.NOT_POSITIVE_DEFINITE
        || status == FactorStatus.NOT_QUASI_DEFINITE;
  }

  /** Rounding can make a zero pivot positive, and no δw brings a negative eigenvalue back. */
  private boolean suggestsDependentRows(FactorStatus status) {
    return status != FactorStatus.WRONG_INERTIA || solver.inertia().negative() < wanted.negative();
  }

  @Override
  void run(
      int count,
      double[] b,
      int ldb,
      double[] x,
      int ldx,
      @Nullable Refinement refinement,
      boolean exact) {
    guard.enter();
    try {
      solver.run(count, b, ldb, x, ldx, refinement, exact);
    } finally {
      guard.exit();
    }
  }

  /** {@return the factorizations that the last call tried; 1 if K needed no shift} */
  public int attempts() {
    return attempts;
  }

  /** {@return δw of the last attempt} */
  public double primalShift() {
    return primalShift;
  }

  /** {@return δc of the last attempt, which is not negative and was subtracted} */
  public double dualShift() {
    return dualShift;
  }

  /** {@return the inertia of the last attempt, as {@link Solver#inertia} gives it} */
  public Inertia inertia() {
    guard.enterShared();
    try {
      return solver.inertia();
    } finally {
      guard.exitShared();
    }
  }

  /** {@return figures on the last attempt, among them the pivots that were perturbed} */
  public FactorStatistics statistics() {
    guard.enterShared();
    try {
      return solver.statistics();
    } finally {
      guard.exitShared();
    }
  }

  /**
   * Makes later factorizations more stable, as {@link Solver#increaseQuality} does.
   *
   * @return false if nothing is left to raise
   */
  public boolean increaseQuality() {
    guard.enter();
    try {
      return solver.increaseQuality();
    } finally {
      guard.exit();
    }
  }

  /** Forgets the last δw and undoes {@link #increaseQuality}, as for a new problem. */
  public void reset() {
    guard.enter();
    try {
      lastShift = 0;
      solver.resetQuality();
    } finally {
      guard.exit();
    }
  }

  /** Makes a running correction end in {@link FactorStatus#CANCELLED}. Any thread may call it. */
  public void cancel() {
    cancelled = true;
    solver.cancel();
  }

  /** Frees all off-heap memory. Closing again does nothing; closing during a call throws. */
  @Override
  public void close() {
    guard.close();
    solver.close();
  }
}
