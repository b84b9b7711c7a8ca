package dev.stirrup.bench.model;

import dev.stirrup.bench.Sequence;
import dev.stirrup.bench.peer.Problem;
import dev.stirrup.kernels.Arithmetic;
import dev.stirrup.matrix.SymmetricMatrix;
import dev.stirrup.solve.FactorStatus;
import dev.stirrup.solve.Refinement;
import dev.stirrup.solve.Solver;
import dev.stirrup.solve.SolverOptions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/**
 * A primal-dual interior-point method that records the matrices it factors. From a model [H Aᵀ; A
 * 0] it makes the problem
 *
 * <pre>min ½·xᵀHx + cᵀx  subject to  Ax = b, −1 ≤ x ≤ 1,</pre>
 *
 * with a b that some interior point satisfies, and a random c that drives many variables to a
 * bound. Each Newton matrix is the model with z⁻/(1 + x) + z⁺/(1 − x) added to H's diagonal, for
 * the multipliers z of the bounds, and so has the model's inertia.
 */
public final class InteriorPoint {
  /** The run ends when the mean product of slack and multiplier and all residuals are so small. */
  private static final double TOLERANCE = 1e-8;

  /** Each step aims at this share of the mean product. */
  private static final double CENTRING = 0.2;

  /** The share of the way to the boundary that a step may go. */
  private static final double FRACTION = 0.99;

  private static final int MOST_ITERATIONS = 200;

  private final SymmetricMatrix model;
  private final Problem stored;
  private final int variables;

  /** c, and then −b. */
  private final double[] linear;

  /** x, and then the multipliers of the constraints. */
  private final double[] point;

  /** Entry 2i is the multiplier of the lower bound on xᵢ, and entry 2i + 1 that of the upper. */
  private final double[] z;

  private InteriorPoint(ModelProblem problem, long seed) {
    model = problem.matrix();
    stored = Problem.of(model).withFullDiagonal();
    variables = problem.positive();
    int[] start = stored.pattern().start();
    if (Arrays.stream(stored.values()[0], start[variables], start[model.size()])
        .anyMatch(entry -> entry != 0)) {
      throw new IllegalArgumentException(problem.description() + " is not a convex program");
    }
    var random = new Random(seed);
    double[] feasible = new double[model.size()];
    for (int i = 0; i < variables; i++) {
      feasible[i] = random.nextDouble() - 0.5;
    }
    linear = new double[model.size()];
    model.multiply(feasible, linear);
    for (int i = 0; i < linear.length; i++) {
      linear[i] = i < variables ? (1 + model.get(i, i)) * random.nextGaussian() : -linear[i];
    }
    point = new double[model.size()];
    z = new double[2 * variables];
    Arrays.fill(z, 1);
  }

  /**
   * Solves the problem and returns its matrices. The first has the identity in place of H, like the
   * one from which Ipopt estimates its first multipliers.
   */
  public static Sequence run(ModelProblem problem, long seed) {
    return new InteriorPoint(problem, seed).solve();
  }

  private Sequence solve() {
    List<double[]> matrices = new ArrayList<>();
    matrices.add(leastSquaresMatrix());
    // Unfused arithmetic gives the same sequence on every machine.
    try (var solver = new Solver(SolverOptions.builder().arithmetic(Arithmetic.UNFUSED).build())) {
      solver.analyse(stored.matrix(0));
      while (!converged()) {
        matrices.add(newtonMatrix());
        FactorStatus status = solver.refactor(matrices.getLast());
        if (!status.factored() || matrices.size() > MOST_ITERATIONS) {
          throw new IllegalArgumentException("the interior-point method failed on this model");
        }
        step(solver, CENTRING * meanProduct());
      }
    }
    return new Sequence(
        model.size(),
        stored.pattern().row(),
        stored.entryColumns(),
        matrices.toArray(double[][]::new));
  }

  private double[] leastSquaresMatrix() {
    double[] values = stored.values()[0].clone();
    int[] row = stored.pattern().row();
    int[] column = stored.entryColumns();
    for (int p = 0; p < values.length; p++) {
      if (row[p] < variables) {
        values[p] = row[p] == column[p] ? 1 : 0;
      }
    }
    return values;
  }

  private double[] newtonMatrix() {
    double[] values = stored.values()[0].clone();
    for (int k = 0; k < z.length; k++) {
      values[stored.pattern().start()[k / 2]] += z[k] / slack(k);
    }
    return values;
  }

  /** Takes a damped Newton step towards the point where every slack times its z is μ. */
  private void step(Solver solver, double mu) {
    double[] right = gradient();
    Arrays.setAll(right, i -> -right[i]);
    for (int k = 0; k < z.length; k++) {
      right[k / 2] += side(k) * mu / slack(k);
    }
    double[] direction = new double[point.length];
    solver.solve(right, direction, new Refinement());
    double[] change = new double[z.length];
    double reach = FRACTION;
    for (int k = 0; k < z.length; k++) {
      double slackChange = side(k) * direction[k / 2];
      change[k] = (mu - z[k] * slackChange) / slack(k) - z[k];
      reach = Math.max(reach, Math.max(-slackChange / slack(k), -change[k] / z[k]));
    }
    double length = FRACTION / reach;
    Arrays.setAll(point, i -> point[i] + length * direction[i]);
    Arrays.setAll(z, k -> z[k] + length * change[k]);
  }

  private boolean converged() {
    double[] residual = gradient();
    for (int k = 0; k < z.length; k++) {
      residual[k / 2] -= side(k) * z[k];
    }
    return meanProduct() <= TOLERANCE
        && Arrays.stream(residual).allMatch(entry -> Math.abs(entry) <= TOLERANCE);
  }

  /** Returns Hx + c + Aᵀy, and then Ax − b. */
  private double[] gradient() {
    double[] gradient = new double[point.length];
    model.multiply(point, gradient);
    Arrays.setAll(gradient, i -> gradient[i] + linear[i]);
    return gradient;
  }

  private double meanProduct() {
    double sum = 0;
    for (int k = 0; k < z.length; k++) {
      sum += slack(k) * z[k];
    }
    return sum / z.length;
  }

  private double slack(int bound) {
    return 1 + side(bound) * point[bound / 2];
  }

  private static double side(int bound) {
    return bound % 2 == 0 ? 1 : -1;
  }
}
