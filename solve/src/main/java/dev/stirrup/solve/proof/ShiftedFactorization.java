package dev.stirrup.solve.proof;

import dev.stirrup.kernels.internal.Kernels;
import dev.stirrup.memory.Blocks;
import dev.stirrup.memory.Buffer;
import dev.stirrup.numeric.Factors;
import dev.stirrup.numeric.MemoryPlan;
import dev.stirrup.numeric.Multifrontal;
import dev.stirrup.numeric.Outcome;
import dev.stirrup.numeric.Settings;
import dev.stirrup.numeric.parallel.Member;
import dev.stirrup.numeric.parallel.Team;
import dev.stirrup.solve.sweep.Numbering;
import dev.stirrup.solve.sweep.Substitution;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Factors a shifted matrix in memory of its own, and measures factors against it. */
final class ShiftedFactorization {
  /** Only a column this small is a zero pivot, so that no shift is taken for one. */
  private static final double ZERO = 0x1p-400;

  /** Solves in the estimate of the smallest singular value; each costs a pass over L and Lᵀ. */
  private static final int INVERSE_ITERATIONS = 3;

  private static final long SEED = 0x5EED;

  final ShiftedMatrix matrix;

  private final Resources resources;
  private final Settings settings = new Settings();
  private final Team team;
  private final Multifrontal driver;
  private final Buffer stacks;
  private final double[] ones;

  ShiftedFactorization(ShiftedMatrix matrix, MemoryPlan memoryPlan, Resources resources) {
    this.matrix = matrix;
    this.resources = resources;
    Blocks memory = resources.memory();
    settings.rule.zero = ZERO;
    team = new Team(matrix.plan.tasks(), resources.threads(), memory);
    driver =
        new Multifrontal(
            matrix.plan, memoryPlan, settings, team, resources.control(), memory, false);
    stacks = new Buffer(memory);
    ones = new double[matrix.size()];
    Arrays.fill(ones, 1);
  }

  /** Factors Â - sign·Δ. Returns factors that last until the next call, or null on overflow. */
  @Nullable Factors factor(int sign, double[] shifts, double threshold) {
    resources.control().check();
    matrix.shift(sign, shifts);
    settings.rule.threshold = threshold;
    Kernels kernels = resources.kernels();
    Outcome outcome =
        driver.factor(matrix.values, ones, kernels, resources.parallel(), false).outcome;
    return outcome == Outcome.COMPLETE ? driver.factors() : null;
  }

  /** Returns, by step, upper bounds on the row sums of |M - L·D·Lᵀ|; NaN where none is known. */
  double[] residualBound(FactorRows rows, RoundingBound rounding, FrontArithmetic arithmetic) {
    double[] sums = rounding.rowSums(arithmetic);
    TreeResidual residual = new TreeResidual(matrix, rows, arithmetic, stacks);
    int last = matrix.plan.tasks().count() - 1;
    team.prepare(resources.kernels(), resources.parallel(), false);
    // One member walks the whole tree, and the others help with the loops of large fronts.
    team.run(
        true,
        new Team.Body() {
          @Override
          public boolean run(int task, Member member) {
            if (task == last) {
              residual.addRowSums(member, sums);
            }
            return true;
          }

          @Override
          public void poll(Member member) {
            resources.control().check();
          }
        });
    Arrays.setAll(sums, k -> RoundingBound.roundUp(sums[k]));
    return sums;
  }

  /** Estimates the smallest singular value of L·D·Lᵀ from above, by inverse iteration. */
  double smallestSingularValue(FactorRows rows) {
    int n = matrix.size();
    Substitution solves =
        new Substitution(rows.factors, team, resources.memory(), resources.kernels());
    solves.prepare(resources.kernels(), resources.parallel(), rows.largestFront);
    Numbering same = new Numbering(IntStream.range(0, n).toArray(), ones);
    SplittableRandom random = new SplittableRandom(SEED);
    double[] x = new double[n];
    Arrays.setAll(x, _ -> random.nextDouble() - 0.5);
    normalize(x);
    double growth = 0;
    for (int iteration = 0; iteration < INVERSE_ITERATIONS; iteration++) {
      solves.run(Substitution.ALL, 1, x, n, same, x, n, same);
      growth = normalize(x);
    }
    solves.release();
    return growth > 0 ? 1 / growth : 0;
  }

  private static double normalize(double[] x) {
    double squares = 0;
    for (double entry : x) {
      squares += entry * entry;
    }
    double norm = Math.sqrt(squares);
    for (int i = 0; i < x.length; i++) {
      x[i] /= norm;
    }
    return norm;
  }
}
