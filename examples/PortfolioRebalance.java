import com.sun.management.ThreadMXBean;
import dev.stirrup.matrix.SymmetricMatrix;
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
 * Rebalances a portfolio under a factor model of risk, on a simulated market that moves each round:
 *
 * <pre>
 * min  ½·wᵀ·V·w + ½·γ·‖y‖² - rᵀ·w + ½·κ·‖w - w_old‖²   subject to   Fᵀ·w = y,  Σw = 1
 * </pre>
 *
 * V is diagonal. Keeping the exposures y as unknowns keeps the matrix sparse, where the covariance
 * V + γ·F·Fᵀ would be dense. The loop allocates nothing.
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
  private final double[] forecast = market.doubles(ASSETS, 0.04, 0.06).toArray();

  private final int[] rows = new int[ENTRIES];
  private final int[] columns = new int[ENTRIES];
  private final double[] values = new double[ENTRIES];
  private final double[] b = new double[BUDGET + 1];

  /** The solution, which starts with the weights. */
  private final double[] x = new double[BUDGET + 1];

  private final Refinement refinement = new Refinement(2, 1e-15);
  private int written;

  private PortfolioRebalance() {
    Arrays.fill(x, 0, ASSETS, 1.0 / ASSETS);
  }

  public static void main(String[] arguments) {
    new PortfolioRebalance().run();
  }

  private void run() {
    // Strict mode returns a status where it would otherwise allocate.
    var options = SolverOptions.builder().strict(true).reserveDelays(16).build();
    var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    try (var solver = new Solver(options)) {
      observeMarket();
      solver.warmUp(
          SymmetricMatrix.fromTriplets(x.length, rows, columns, values), Duration.ofSeconds(1));
      double worst = 0;
      int quiet = 0;
      for (int round = 0; round < ROUNDS; round++) {
        long before = threads.getCurrentThreadAllocatedBytes();
        rebalance(solver);
        quiet += threads.getCurrentThreadAllocatedBytes() == before ? 1 : 0;
        worst = Math.max(worst, refinement.backwardError());
      }
      System.out.printf(
          Locale.ROOT,
          "invested %.12f, market beta %.3f, backward error %.1e,"
              + " %d of %d rounds without allocation%n",
          Arrays.stream(x, 0, ASSETS).sum(),
          x[ASSETS],
          worst,
          quiet,
          ROUNDS);
    }
  }

  private void rebalance(Solver solver) {
    observeMarket();
    FactorStatus status = solver.refactor(values, CONVEX);
    if (status != FactorStatus.SUCCESS) {
      throw new IllegalStateException("no portfolio: " + status);
    }
    solver.solve(b, x, refinement);
  }

  /** Moves the estimates a little, and writes the KKT system, always in the same order. */
  private void observeMarket() {
    written = 0;
    for (int i = 0; i < ASSETS; i++) {
      beta[i] += market.nextDouble(-0.005, 0.005);
      variance[i] *= market.nextDouble(0.99, 1.01);
      forecast[i] += market.nextDouble(-1e-4, 1e-4);
      put(i, i, variance[i] + TRADING_COST);
      put(LINKS, i, beta[i]);
      put(LINKS + 1 + i % (FACTORS - 1), i, 1);
      put(BUDGET, i, 1);
      b[i] = forecast[i] + TRADING_COST * x[i];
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
