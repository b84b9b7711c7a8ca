package dev.stirrup.solve.proof;

import dev.stirrup.memory.Blocks;
import dev.stirrup.memory.Buffer;
import dev.stirrup.numeric.Factors;
import dev.stirrup.numeric.MemoryPlan;
import dev.stirrup.numeric.Multifrontal;
import dev.stirrup.numeric.Outcome;
import dev.stirrup.numeric.PivotSettings;
import dev.stirrup.numeric.parallel.TreeExecutor;
import dev.stirrup.numeric.parallel.TreeWorker;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Factors a shifted matrix in memory of its own, and measures factors against it. */
final class ShiftedFactorization {
  /** Only a column this small is a zero pivot, so that no shift is taken for one. */
  private static final double ZERO = 0x1p-400;

  /**
   * Delays that multiply the work by this lower the threshold. Any factors serve a proof, and less
   * stable ones only need larger shifts.
   */
  private static final double FLOOD = 36;

  private static final double RETREAT = 8;

  /** Under this threshold the factors would prove little, so the delays are borne. */
  private static final double LEAST_THRESHOLD = 1e-6;

  final ShiftedMatrix matrix;

  private final Resources resources;
  private final PivotSettings settings = new PivotSettings();
  private final TreeExecutor executor;
  private final Multifrontal driver;
  private final Buffer stacks;
  private final double[] ones;

  /** The highest threshold that has not led to a flood. */
  private double floodless = 1;

  ShiftedFactorization(ShiftedMatrix matrix, MemoryPlan memoryPlan, Resources resources) {
    this.matrix = matrix;
    this.resources = resources;
    Blocks memory = resources.memory();
    settings.rule.zero = ZERO;
    executor =
        new TreeExecutor(matrix.plan.tasks(), resources.threads(), resources.kernels(), memory);
    driver =
        new Multifrontal(
            matrix.plan, memoryPlan, settings, executor, resources.control(), memory, false);
    stacks = new Buffer(memory);
    ones = new double[matrix.size()];
    Arrays.fill(ones, 1);
  }

  /** Factors Â - sign·Δ. Returns factors that last until the next call, or null on overflow. */
  @Nullable Factors factor(int sign, IntToDoubleFunction shifts, double threshold) {
    resources.control().check();
    matrix.shift(sign, shifts);
    while (true) {
      settings.rule.threshold = Math.min(threshold, floodless);
      settings.floodFactor = floodless > LEAST_THRESHOLD ? FLOOD : Double.POSITIVE_INFINITY;
      Outcome outcome = driver.factor(matrix.values, ones, resources.parallel(), false).outcome;
      if (outcome != Outcome.FLOODED) {
        return outcome == Outcome.COMPLETE ? driver.factors() : null;
      }
      floodless = settings.rule.threshold / RETREAT;
    }
  }

  /**
   * Turns the arithmetic's {@link RoundingBound#rowSums} into upper bounds on the row sums of the
   * exact |M - L·D·Lᵀ|. They are NaN or infinite where none is known.
   */
  void addResidual(FactorRows rows, FrontArithmetic arithmetic, double[] sums) {
    TreeResidual residual = new TreeResidual(matrix, rows, arithmetic, stacks);
    int last = matrix.plan.tasks().count() - 1;
    executor.prepare(resources.parallel(), false);
    // One worker walks the whole tree, and the others help with the loops of large fronts.
    executor.run(
        true,
        new TreeExecutor.Body() {
          @Override
          public boolean run(int task, TreeWorker worker) {
            if (task == last) {
              residual.addRowSums(worker, sums);
            }
            return true;
          }

          @Override
          public void poll(TreeWorker worker) {
            resources.control().check();
          }
        });
    Arrays.setAll(sums, k -> RoundingBound.roundUp(sums[k]));
  }

  /** Starts an estimate for factors of the unshifted matrix. */
  InverseIteration inverseIteration(Factors factors) {
    return new InverseIteration(factors, executor, resources);
  }
}
