package dev.stirrup.solve;

import dev.stirrup.matrix.SymmetricMatrix;
import dev.stirrup.matrix.internal.Csc;
import dev.stirrup.matrix.internal.EntryMap;
import dev.stirrup.matrix.internal.MatrixAccess;
import dev.stirrup.memory.UseGuard;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Factors the matrix of an interior-point step with the inertia correction of Wächter and Biegler
 * (2006, §3.1). For K = [[W, Jᵀ], [J, C]], with the n primal variables first, it finds δw and δc
 * that give [[W + δw·I, Jᵀ], [J, C - δc·I]] the inertia (n, m, 0). Solves and their refinement are
 * with that shifted matrix.
 *
 * <p>K need not store its diagonal. One analysis serves every shift, and the solver learns from
 * earlier values as a {@link Solver} does. It serves one thread at a time.
 */
public final class KktSolver extends LinearSolves implements AutoCloseable {
  private final SparseFactorizer factorizer;
  private final UseGuard guard;
  private final InertiaCorrection correction;
  private @Nullable EntryMap entryOrder;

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
   * @param options the options for each attempt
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
    correction = new InertiaCorrection(new Inertia(primal, dual, 0));
    factorizer = new SparseFactorizer(options);
    guard = new UseGuard("solver", factorizer.memory);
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
    begin(mu);
    try {
      factorizer.control.startClock(factorizer.timeLimitNanos);
      return load(k)
          ? correction.factor(factorizer, mu)
          : Objects.requireNonNull(factorizer.status());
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
    begin(mu);
    try {
      factorizer.control.startClock(factorizer.timeLimitNanos);
      KktMatrix current = correction.matrix;
      if (current == null || entryOrder == null) {
        throw new IllegalStateException("no pattern is known: call factor first");
      }
      entryOrder.gather(values, current.staged);
      current.load(current.staged);
      return correction.factor(factorizer, mu);
    } finally {
      guard.exit();
    }
  }

  /**
   * Runs {@link #warmUp(SymmetricMatrix, double, Duration)} with a budget of ten seconds.
   *
   * @param k a matrix with typical values
   * @param mu the barrier parameter
   * @return as for {@link #factor}
   */
  public FactorStatus warmUp(SymmetricMatrix k, double mu) {
    return warmUp(k, mu, WarmUp.BUDGET);
  }

  /**
   * Gets the paths of a pattern compiled, as {@link Solver#warmUp(SymmetricMatrix, Duration)} does,
   * and then factors the matrix. Results are those that {@link #factor} would give.
   *
   * @param k a matrix with typical values
   * @param mu the barrier parameter
   * @param budget how long it may take, beyond the analysis and the one correction
   * @return as for {@link #factor}
   */
  public FactorStatus warmUp(SymmetricMatrix k, double mu, Duration budget) {
    begin(mu);
    try {
      var warmUp = new WarmUp(factorizer, budget);
      FactorStatus stopped =
          load(k)
              ? warmUp.run(Objects.requireNonNull(correction.matrix).unshifted(), correction.wanted)
              : factorizer.status();
      factorizer.control.startClock(factorizer.timeLimitNanos);
      return stopped != null ? stopped : correction.factor(factorizer, mu);
    } finally {
      guard.exit();
    }
  }

  private void begin(double mu) {
    Arguments.inRange("mu", mu, Double.MIN_VALUE, Double.MAX_VALUE);
    guard.enter();
    factorizer.control.begin();
  }

  /** Takes a matrix's values, and returns false if the analysis of its new pattern was stopped. */
  private boolean load(SymmetricMatrix k) {
    long size = (long) correction.wanted.positive() + correction.wanted.negative();
    if (Objects.requireNonNull(k, "k").size() != size) {
      throw new IllegalArgumentException(
          "k has order " + k.size() + ", but primal + dual is " + size);
    }
    Csc pattern = MatrixAccess.pattern(k);
    KktMatrix current = correction.matrix;
    boolean known = current != null && current.given.sameAs(pattern);
    current =
        current != null && known ? current : new KktMatrix(pattern, correction.wanted.positive());
    current.load(MatrixAccess.values(k));
    // Every correction starts with no shift, and an order that counts on a shifted diagonal floods
    // that attempt with delays. The added zeros keep the shifts' places in the pattern.
    boolean analysed = known || factorizer.selectQuickly(current.unshifted());
    correction.matrix = analysed ? current : null;
    entryOrder = MatrixAccess.entryMap(k);
    return analysed;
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
      run(factorizer.solvable().solves, count, b, ldb, x, ldx, refinement, exact);
    } finally {
      guard.exit();
    }
  }

  /** {@return the shifts that the last call tried, no shift included; 1 if K needed no shift} */
  public int attempts() {
    return correction.attempts;
  }

  /** {@return δw of the last attempt} */
  public double primalShift() {
    return correction.primalShift;
  }

  /** {@return δc of the last attempt, which is not negative and was subtracted} */
  public double dualShift() {
    return correction.dualShift;
  }

  /** {@return the inertia of the last attempt, as {@link Solver#inertia} gives it} */
  public Inertia inertia() {
    guard.enterShared();
    try {
      return factorizer.factored().inertia();
    } finally {
      guard.exitShared();
    }
  }

  /** {@return figures on the last attempt, among them the pivots that were perturbed} */
  public FactorStatistics statistics() {
    guard.enterShared();
    try {
      return Reports.statistics(factorizer);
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
      return factorizer.increaseQuality();
    } finally {
      guard.exit();
    }
  }

  /** Forgets the last δw and undoes {@link #increaseQuality}, as for a new problem. */
  public void reset() {
    guard.enter();
    try {
      correction.lastShift = 0;
      factorizer.resetQuality();
    } finally {
      guard.exit();
    }
  }

  /**
   * Drops the analysis and the factorization, so that the next {@link #factor} analyses its values.
   */
  public void invalidateAnalysis() {
    guard.enter();
    try {
      correction.matrix = null;
      factorizer.invalidateAnalysis();
    } finally {
      guard.exit();
    }
  }

  /** {@return {@link #certificate(CertificateOptions)} with the default options} */
  public InertiaCertificate certificate() {
    return certificate(CertificateOptions.defaults());
  }

  /**
   * Proves the inertia of the shifted matrix of the last attempt, as {@link
   * InertiaCertificate#of(Solver, CertificateOptions)} does.
   *
   * @param options how hard to try
   * @return the certificate
   */
  public InertiaCertificate certificate(CertificateOptions options) {
    return Certifier.ofLast(factorizer, guard, options);
  }

  /** Makes a running correction end in {@link FactorStatus#CANCELLED}. Any thread may call it. */
  public void cancel() {
    factorizer.control.cancel();
  }

  /** Frees all off-heap memory. Closing again does nothing; closing during a call throws. */
  @Override
  public void close() {
    guard.close();
    factorizer.cache.threads.close();
  }
}
