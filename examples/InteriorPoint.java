import dev.stirrup.matrix.SymmetricMatrix;
import dev.stirrup.solve.FactorStatus;
import dev.stirrup.solve.KktSolver;
import dev.stirrup.solve.Refinement;
import dev.stirrup.solve.SolverOptions;
import java.util.Arrays;
import java.util.Locale;

/**
 * A small primal-dual interior-point method on {@link KktSolver}, for min f(x) subject to c(x) = 0
 * and lower ≤ x ≤ upper. It solves Hock-Schittkowski 71, and a nonconvex problem whose Newton steps
 * would climb to a maximum if the inertia were not corrected.
 */
public final class InteriorPoint {
  private static final double TOLERANCE = 1e-9;
  private static final int MOST_ITERATIONS = 100;

  /** Each step leaves at least this share of the distance to a bound. */
  private static final double MARGIN = 0.005;

  /** A problem with finite bounds, a start strictly inside them, and dense derivatives. */
  private interface Problem {
    double[] start();

    double[] lower();

    double[] upper();

    double objective(double[] x);

    double[] gradient(double[] x);

    double[] constraints(double[] x);

    double[][] jacobian(double[] x);

    /** Returns entry (i, j), i ≥ j, of the Hessian of f + yᵀc. */
    double hessian(double[] x, double[] y, int i, int j);
  }

  private final Problem problem;
  private final int n;
  private final int m;
  private final double[] lower;
  private final double[] upper;
  private final double[] y;

  /** The multipliers of the lower and the upper bounds. */
  private final double[] below;

  private final double[] above;
  private double[] x;
  private double mu = 0.1;
  private double penalty = 1;

  private InteriorPoint(Problem problem) {
    this.problem = problem;
    x = problem.start();
    lower = problem.lower();
    upper = problem.upper();
    n = x.length;
    m = problem.constraints(x).length;
    y = new double[m];
    below = new double[n];
    above = new double[n];
    Arrays.fill(below, 1);
    Arrays.fill(above, 1);
  }

  public static void main(String[] arguments) {
    new InteriorPoint(new HockSchittkowski71()).solve("Hock-Schittkowski 71");
    new InteriorPoint(new DoubleWells()).solve("Double wells");
  }

  private void solve(String name) {
    int iterations = 0;
    int corrected = 0;
    double[] step = new double[n + m];
    var refinement = new Refinement();
    try (var solver = new KktSolver(n, m, SolverOptions.interiorPoint().build())) {
      while (!(error(0) <= TOLERANCE)) {
        while (error(mu) <= 10 * mu && mu > TOLERANCE / 10) {
          mu = Math.max(TOLERANCE / 10, Math.min(mu / 5, mu * Math.sqrt(mu)));
        }
        SymmetricMatrix k = matrix();
        do {
          FactorStatus status = solver.factor(k, mu);
          if (status != FactorStatus.SUCCESS) {
            throw new IllegalStateException("no step was found: " + status);
          }
          solver.solve(rightHandSide(), step, refinement);
        } while (refinement.backwardError() > 1e-10 && solver.increaseQuality());
        corrected += solver.attempts() > 1 ? 1 : 0;
        advance(step);
        if (++iterations > MOST_ITERATIONS) {
          throw new IllegalStateException(name + " did not converge");
        }
      }
    }
    System.out.printf(
        Locale.ROOT,
        "%s: objective %.7f after %d iterations, %d of them corrected%n",
        name,
        problem.objective(x),
        iterations,
        corrected);
  }

  /** Returns [[W + Σ, Jᵀ], [J, 0]]. The zero block is not stored, and the pattern never changes. */
  private SymmetricMatrix matrix() {
    int entries = n * (n + 1) / 2 + n * m;
    int[] rows = new int[entries];
    int[] columns = new int[entries];
    double[] values = new double[entries];
    double[][] jacobian = problem.jacobian(x);
    int p = 0;
    for (int j = 0; j < n; j++) {
      values[p] = below[j] / (x[j] - lower[j]) + above[j] / (upper[j] - x[j]);
      for (int i = j; i < n + m; i++, p++) {
        rows[p] = i;
        columns[p] = j;
        values[p] += i < n ? problem.hessian(x, y, i, j) : jacobian[i - n][j];
      }
    }
    return SymmetricMatrix.fromTriplets(n + m, rows, columns, values);
  }

  /** Returns ∇f + Jᵀy, and then c. */
  private double[] residual() {
    double[] residual = Arrays.copyOf(problem.gradient(x), n + m);
    System.arraycopy(problem.constraints(x), 0, residual, n, m);
    double[][] jacobian = problem.jacobian(x);
    for (int i = 0; i < m; i++) {
      for (int j = 0; j < n; j++) {
        residual[j] += jacobian[i][j] * y[i];
      }
    }
    return residual;
  }

  private double barrierSlope(int j) {
    return mu / (upper[j] - x[j]) - mu / (x[j] - lower[j]);
  }

  private double[] rightHandSide() {
    double[] b = residual();
    Arrays.setAll(b, j -> -b[j] - (j < n ? barrierSlope(j) : 0));
    return b;
  }

  /** Returns how far the optimality conditions of a barrier problem are from being met. */
  private double error(double barrier) {
    double[] residual = residual();
    double error = 0;
    for (int j = 0; j < n; j++) {
      residual[j] += above[j] - below[j];
      error = Math.max(error, Math.abs(below[j] * (x[j] - lower[j]) - barrier));
      error = Math.max(error, Math.abs(above[j] * (upper[j] - x[j]) - barrier));
    }
    return Math.max(error, Arrays.stream(residual).map(Math::abs).max().orElse(0));
  }

  private void advance(double[] step) {
    double[] belowStep = new double[n];
    double[] aboveStep = new double[n];
    double primal = 1;
    double dual = 1;
    for (int j = 0; j < n; j++) {
      belowStep[j] = (mu - below[j] * step[j]) / (x[j] - lower[j]) - below[j];
      aboveStep[j] = (mu + above[j] * step[j]) / (upper[j] - x[j]) - above[j];
      primal = Math.min(primal, room(x[j] - lower[j], step[j]));
      primal = Math.min(primal, room(upper[j] - x[j], -step[j]));
      dual = Math.min(dual, Math.min(room(below[j], belowStep[j]), room(above[j], aboveStep[j])));
    }
    primal = search(step, primal);
    x = moved(step, primal);
    for (int i = 0; i < m; i++) {
      y[i] += primal * step[n + i];
    }
    for (int j = 0; j < n; j++) {
      below[j] += dual * belowStep[j];
      above[j] += dual * aboveStep[j];
    }
  }

  private static double room(double distance, double change) {
    return change < 0 ? (1 - MARGIN) * distance / -change : 1;
  }

  /** Halves a step until it lowers the barrier function plus a penalty on ‖c‖₁ enough. */
  private double search(double[] step, double longest) {
    double[] gradient = problem.gradient(x);
    double slope = 0;
    for (int j = 0; j < n; j++) {
      slope += (gradient[j] + barrierSlope(j)) * step[j];
    }
    double violation = violation(x);
    if (violation > TOLERANCE) {
      penalty = Math.max(penalty, 2 * slope / violation);
    }
    slope -= penalty * violation;
    double start = merit(x);
    double rounding = 1e-14 * (1 + Math.abs(start));
    double length = longest;
    while (merit(moved(step, length)) > start + 1e-4 * length * slope + rounding) {
      length /= 2;
    }
    return length;
  }

  private double[] moved(double[] step, double length) {
    double[] point = new double[n];
    Arrays.setAll(point, j -> x[j] + length * step[j]);
    return point;
  }

  private double violation(double[] point) {
    return Arrays.stream(problem.constraints(point)).map(Math::abs).sum();
  }

  private double merit(double[] point) {
    double merit = problem.objective(point) + penalty * violation(point);
    for (int j = 0; j < n; j++) {
      merit -= mu * StrictMath.log((point[j] - lower[j]) * (upper[j] - point[j]));
    }
    return merit;
  }

  /**
   * min x₀x₃(x₀ + x₁ + x₂) + x₂ subject to x₀x₁x₂x₃ ≥ 25, Σxᵢ² = 40 and 1 ≤ xᵢ ≤ 5. The product is
   * the slack x₄, which cannot pass 5⁴.
   */
  private static final class HockSchittkowski71 implements Problem {
    @Override
    public double[] start() {
      return new double[] {1.01, 4.96, 4.96, 1.01, 25.25};
    }

    @Override
    public double[] lower() {
      return new double[] {1, 1, 1, 1, 25};
    }

    @Override
    public double[] upper() {
      return new double[] {5, 5, 5, 5, 625};
    }

    @Override
    public double objective(double[] x) {
      return x[0] * x[3] * (x[0] + x[1] + x[2]) + x[2];
    }

    @Override
    public double[] gradient(double[] x) {
      double sum = x[0] + x[1] + x[2];
      return new double[] {x[3] * (x[0] + sum), x[0] * x[3], x[0] * x[3] + 1, x[0] * sum, 0};
    }

    @Override
    public double[] constraints(double[] x) {
      return new double[] {
        product(x) - x[4], x[0] * x[0] + x[1] * x[1] + x[2] * x[2] + x[3] * x[3] - 40
      };
    }

    @Override
    public double[][] jacobian(double[] x) {
      double product = product(x);
      return new double[][] {
        {product / x[0], product / x[1], product / x[2], product / x[3], -1},
        {2 * x[0], 2 * x[1], 2 * x[2], 2 * x[3], 0}
      };
    }

    @Override
    public double hessian(double[] x, double[] y, int i, int j) {
      if (i == 4) {
        return 0;
      }
      double[][] objective = {
        {2 * x[3]}, {x[3], 0}, {x[3], 0, 0}, {2 * x[0] + x[1] + x[2], x[0], x[0], 0}
      };
      return objective[i][j] + (i == j ? 2 * y[1] : y[0] * product(x) / (x[i] * x[j]));
    }

    private static double product(double[] x) {
      return x[0] * x[1] * x[2] * x[3];
    }
  }

  /**
   * min Σ(xᵢ² - 1)² subject to Σxᵢ = 0 and -2 ≤ xᵢ ≤ 2. It starts beside the local maximum of 4 at
   * the origin; the minimum of 0 has two variables at 1 and two at -1.
   */
  private static final class DoubleWells implements Problem {
    @Override
    public double[] start() {
      return new double[] {0.2, 0.1, -0.1, -0.15};
    }

    @Override
    public double[] lower() {
      return new double[] {-2, -2, -2, -2};
    }

    @Override
    public double[] upper() {
      return new double[] {2, 2, 2, 2};
    }

    @Override
    public double objective(double[] x) {
      return Arrays.stream(x).map(v -> (v * v - 1) * (v * v - 1)).sum();
    }

    @Override
    public double[] gradient(double[] x) {
      return Arrays.stream(x).map(v -> 4 * v * (v * v - 1)).toArray();
    }

    @Override
    public double[] constraints(double[] x) {
      return new double[] {Arrays.stream(x).sum()};
    }

    @Override
    public double[][] jacobian(double[] x) {
      return new double[][] {{1, 1, 1, 1}};
    }

    @Override
    public double hessian(double[] x, double[] y, int i, int j) {
      return i == j ? 12 * x[i] * x[i] - 4 : 0;
    }
  }
}
