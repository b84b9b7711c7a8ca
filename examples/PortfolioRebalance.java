import com.sun.management.ThreadMXBean;
import dev.stirrup.matrix.SymmetricMatrix;
import dev.stirrup.solve.ChangeStatus;
import dev.stirrup.solve.ChangedSystem;
import dev.stirrup.solve.FactorStatus;
import dev.stirrup.solve.Inertia;
import dev.stirrup.solve.Refinement;
import dev.stirrup.solve.Solver;
import dev.stirrup.solve.SolverOptions;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.Arrays;
import java.util.Locale;
import java.util.Random;

/**
 * Rebalances a long-only portfolio under a factor model of risk, on a simulated market:
 *
 * <pre>
 * min  ½·wᵀ·V·w + ½·γ·‖y‖² - rᵀ·w + ½·κ·‖w - w_old‖²   subject to   Fᵀ·w = y,  Σw = 1,  w ≥ 0
 * </pre>
 *
 * V is diagonal. Keeping the exposures y as unknowns keeps the matrix sparse, where the covariance
 * V + γ·F·Fᵀ would be dense.
 *
 * <p>Each round factors the system without the bounds once. A primal active-set method then removes
 * the assets that reach zero, and restores those that are worth buying again, through a {@link
 * ChangedSystem}. It starts from the last round's set. The loop allocates nothing.
 */
public final class PortfolioRebalance {
  private static final int ASSETS = 120;

  /** The market, and then one factor for each sector. */
  private static final int FACTORS = 9;

  private static final int ROUNDS = 400;
  private static final double FACTOR_RISK = 0.2;
  private static final double TRADING_COST = 2;

  /** The unknowns are w, y, the multipliers of Fᵀ·w = y, and that of the budget. */
  private static final int LINKS = ASSETS + FACTORS;

  private static final int BUDGET = LINKS + FACTORS;
  private static final int ENTRIES = 4 * ASSETS + 2 * FACTORS;
  private static final Inertia CONVEX = new Inertia(ASSETS + FACTORS, FACTORS + 1, 0);

  private final Random market = new Random(1);
  private final double[] beta = market.doubles(ASSETS, 0.6, 1.4).toArray();
  private final double[] variance = market.doubles(ASSETS, 0.2, 0.8).toArray();
  private final double[] forecast = market.doubles(ASSETS, 0.04, 0.055).toArray();

  private final int[] rows = new int[ENTRIES];
  private final int[] columns = new int[ENTRIES];
  private final double[] values = new double[ENTRIES];
  private final double[] b = new double[BUDGET + 1];

  private final double[] weight = new double[ASSETS];

  /** The solution for the current active set, which starts with the weights. */
  private final double[] x = new double[BUDGET + 1];

  private final Refinement refinement = new Refinement(2, 1e-15);
  private int written;
  private int changes;
  private double backwardError;

  private PortfolioRebalance() {
    Arrays.fill(weight, 1.0 / ASSETS);
  }

  public static void main(String[] arguments) {
    new PortfolioRebalance().run();
  }

  private void run() {
    // Strict mode returns a status where it would otherwise allocate.
    var options = SolverOptions.builder().strict(true).reserveDelays(16).build();
    try (var solver = new Solver(options)) {
      observeMarket();
      solver.warmUp(
          SymmetricMatrix.fromTriplets(x.length, rows, columns, values), Duration.ofSeconds(1));
      try (ChangedSystem system = solver.newChangedSystem(0, ASSETS)) {
        trade(solver, system);
      }
    }
  }

  private void trade(Solver solver, ChangedSystem system) {
    var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    double optimalityError = 0;
    int quiet = 0;
    for (int round = 0; round < ROUNDS; round++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      rebalance(solver, system);
      quiet += threads.getCurrentThreadAllocatedBytes() == before ? 1 : 0;
      for (int i = 0; i < ASSETS; i++) {
        optimalityError = Math.max(optimalityError, Math.abs(Math.min(weight[i], gradient(i))));
      }
    }
    System.out.printf(
        Locale.ROOT,
        "invested %.12f in %d assets, %d bounds changed, optimality error %.1e,"
            + " backward error %.1e, %d of %d rounds without allocation%n",
        Arrays.stream(weight).sum(),
        ASSETS - system.changes(),
        changes,
        optimalityError,
        backwardError,
        quiet,
        ROUNDS);
  }

  private void rebalance(Solver solver, ChangedSystem system) {
    observeMarket();
    FactorStatus status = solver.refactor(values, CONVEX);
    if (status != FactorStatus.SUCCESS) {
      throw new IllegalStateException("no portfolio: " + status);
    }
    do {
      // The first call applies the last round's active set to the new factorization.
      ChangeStatus outcome = system.apply();
      if (outcome != ChangeStatus.APPLIED) {
        throw new IllegalStateException("the active set was refused: " + outcome);
      }
      system.solve(b, x, refinement);
      backwardError = Math.max(backwardError, refinement.backwardError());
    } while (stepToBound(system) || releaseBound(system));
  }

  /** Moves the weights towards the solution, and removes the first asset that reaches zero. */
  private boolean stepToBound(ChangedSystem system) {
    double length = 1;
    int blocking = -1;
    for (int i = 0; i < ASSETS; i++) {
      if (x[i] < 0 && weight[i] < length * (weight[i] - x[i])) {
        length = weight[i] / (weight[i] - x[i]);
        blocking = i;
      }
    }
    for (int i = 0; i < ASSETS; i++) {
      weight[i] = i == blocking ? 0 : Math.max(0, weight[i] + length * (x[i] - weight[i]));
    }
    if (blocking >= 0) {
      system.remove(blocking);
      changes++;
    }
    return blocking >= 0;
  }

  /** Restores the removed asset whose bound has the most negative multiplier. */
  private boolean releaseBound(ChangedSystem system) {
    double steepest = -1e-13;
    int released = -1;
    for (int i = 0; i < ASSETS; i++) {
      if (gradient(i) < steepest && !system.contains(i)) {
        steepest = gradient(i);
        released = i;
      }
    }
    if (released >= 0) {
      system.restore(released);
      changes++;
    }
    return released >= 0;
  }

  /** Returns the derivative of the Lagrangian by one weight, which is its bound's multiplier. */
  private double gradient(int i) {
    double links = beta[i] * x[LINKS] + x[sectorLink(i)] + x[BUDGET];
    return (variance[i] + TRADING_COST) * weight[i] + links - b[i];
  }

  private static int sectorLink(int asset) {
    return LINKS + 1 + asset % (FACTORS - 1);
  }

  /** Moves the estimates a little, and writes the KKT system, always in the same order. */
  private void observeMarket() {
    written = 0;
    for (int i = 0; i < ASSETS; i++) {
      beta[i] += market.nextDouble(-0.005, 0.005);
      variance[i] *= market.nextDouble(0.99, 1.01);
      forecast[i] += market.nextDouble(-1e-3, 1e-3);
      put(i, i, variance[i] + TRADING_COST);
      put(LINKS, i, beta[i]);
      put(sectorLink(i), i, 1);
      put(BUDGET, i, 1);
      b[i] = forecast[i] + TRADING_COST * weight[i];
    }
    for (int f = 0; f < FACTORS; f++) {
      put(ASSETS + f, ASSETS + f, FACTOR_RISK);
      put(LINKS + f, ASSETS + f, -1);
    }
    b[BUDGET] = 1;
  }

  private void put(int row, int column, double value) {
    rows[written] = row;
    columns[written] = column;
    values[written++] = value;
  }
}
