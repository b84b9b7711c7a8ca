package dev.stirrup.lu.kept;

import static dev.stirrup.lu.basis.ColumnBlock.WIDTH;

import dev.stirrup.lu.basis.Capacity;
import dev.stirrup.lu.basis.ColumnBlock;
import dev.stirrup.lu.basis.RawDoubles;
import dev.stirrup.lu.rank.KnownSolution;
import dev.stirrup.memory.Blocks;
import dev.stirrup.memory.Buffer;
import dev.stirrup.memory.MemoryLimitException;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Factors that follow a {@link PivotPlan}, and their solves. A solve is one loop over the entries
 * of each triangle, with no branch at the end of a column.
 */
public final class KeptFactors {
  private final Buffer buffer;
  private final KeptElimination elimination;
  private final Probe probe = new Probe();
  private @Nullable PivotPlan current;
  private long places;
  private double[] scaled = new double[0];
  private double[] work = new double[0];

  /** Makes an empty set of factors, which will be held to the given limits. */
  public KeptFactors(
      Blocks memory, double pivotThreshold, double singularTolerance, double growthLimit) {
    buffer = new Buffer(memory);
    elimination = new KeptElimination(pivotThreshold, singularTolerance, growthLimit);
  }

  /**
   * Factors values for the plan's pattern. Returns false, and leaves no factors, if memory is
   * refused, a pivot does not suit them or the matrix cannot be shown to be regular.
   */
  public boolean factor(PivotPlan plan, double[] given) {
    current = plan;
    try {
      places = buffer.reserve(8L * plan.entries() + 8);
    } catch (MemoryLimitException refused) {
      return false;
    }
    work = Capacity.atLeast(work, plan.size);
    double[] values = scale(plan, given);
    return elimination.run(plan, values, places) && probe.clears(plan, values);
  }

  /** Returns the pivot of the scaled matrix at a step. */
  public double pivot(int step) {
    return RawDoubles.get(places, plan().row.length + step);
  }

  /** Solves in place for the column that starts at an offset. */
  public void solve(boolean transposed, double[] x, int offset) {
    PivotPlan plan = plan();
    double[] y = work;
    int[] from = transposed ? plan.columnOfStep : plan.rowOfStep;
    for (int step = 0; step < from.length; step++) {
      y[step] = x[offset + from[step]];
    }
    multiply(transposed ? plan.columnScale : plan.rowScale);
    solveBySteps(plan, transposed);
    multiply(transposed ? plan.rowScale : plan.columnScale);
    int[] to = transposed ? plan.rowOfStep : plan.columnOfStep;
    for (int step = 0; step < to.length; step++) {
      x[offset + to[step]] = y[step];
    }
  }

  /** Solves in place for a block of columns, with the same bits as for one. */
  public void solve(boolean transposed, ColumnBlock block) {
    PivotPlan plan = plan();
    int size = plan.size;
    double[] y = block.bySteps(size);
    int[] from = transposed ? plan.columnOfStep : plan.rowOfStep;
    for (int step = 0; step < size; step++) {
      block.load(from[step], step);
    }
    block.multiply(transposed ? plan.columnScale : plan.rowScale, size);
    int lower = plan.upperStart[0];
    if (transposed) {
      block.multiply(elimination.reciprocal, size);
      subtractBlock(plan.column, plan.row, lower, plan.row.length, 1, y);
      subtractBlock(plan.column, plan.row, lower - 1, -1, -1, y);
    } else {
      subtractBlock(plan.row, plan.column, 0, lower, 1, y);
      subtractBlock(plan.row, plan.column, plan.row.length - 1, lower - 1, -1, y);
      block.multiply(elimination.reciprocal, size);
    }
    block.multiply(transposed ? plan.rowScale : plan.columnScale, size);
    int[] to = transposed ? plan.rowOfStep : plan.columnOfStep;
    for (int step = 0; step < size; step++) {
      block.store(step, to[step]);
    }
  }

  /** Gives back the off-heap memory, and tells whether any was held. */
  public boolean release() {
    boolean held = buffer.capacity() > 0;
    buffer.release();
    return held;
  }

  private PivotPlan plan() {
    return Objects.requireNonNull(current);
  }

  private double[] scale(PivotPlan plan, double[] given) {
    double[] byRow = plan.rowScale;
    double[] byColumn = plan.columnScale;
    if (byRow == null || byColumn == null) {
      return given;
    }
    scaled = Capacity.atLeast(scaled, plan.rowOfEntry.length);
    for (int p = 0; p < plan.rowOfEntry.length; p++) {
      scaled[p] = given[p] * (byRow[plan.rowOfEntry[p]] * byColumn[plan.columnOfEntry[p]]);
    }
    return scaled;
  }

  private void multiply(double @Nullable [] factor) {
    if (factor != null) {
      double[] y = work;
      for (int step = 0, end = plan().size; step < end; step++) {
        y[step] *= factor[step];
      }
    }
  }

  private void solveBySteps(PivotPlan plan, boolean transposed) {
    int lower = plan.upperStart[0];
    if (transposed) {
      multiply(elimination.reciprocal);
      subtractAscending(plan.column, plan.row, lower, plan.row.length);
      subtractDescending(plan.column, plan.row, 0, lower);
    } else {
      subtractAscending(plan.row, plan.column, 0, lower);
      subtractDescending(plan.row, plan.column, lower, plan.row.length);
      multiply(elimination.reciprocal);
    }
  }

  private void subtractAscending(int[] target, int[] source, int from, int to) {
    double[] y = work;
    long values = places;
    for (int place = from; place < to; place++) {
      y[target[place]] -= RawDoubles.get(values, place) * y[source[place]];
    }
  }

  private void subtractDescending(int[] target, int[] source, int from, int to) {
    double[] y = work;
    long values = places;
    for (int place = to - 1; place >= from; place--) {
      y[target[place]] -= RawDoubles.get(values, place) * y[source[place]];
    }
  }

  private void subtractBlock(
      int[] target, int[] source, int first, int stop, int direction, double[] y) {
    for (int place = first; place != stop; place += direction) {
      double value = RawDoubles.get(places, place);
      ColumnBlock.subtract(y, WIDTH * target[place], value, WIDTH * source[place]);
    }
  }

  /** The test that a fresh factorization must pass, over all steps. */
  private final class Probe extends KnownSolution {
    private double[] values = new double[0];
    private double[] magnitude = new double[0];

    boolean clears(PivotPlan plan, double[] matrix) {
      values = matrix;
      magnitude = Capacity.atLeast(magnitude, plan.size);
      begin(plan.size);
      for (int step = 0; step < plan.size; step++) {
        choose(step, elimination.largest[step]);
      }
      return test(0, plan.size) == Finding.REGULAR;
    }

    @Override
    protected void solveKnown() {
      PivotPlan plan = plan();
      double[] y = work;
      double[] sizes = magnitude;
      double[] x = known;
      Arrays.fill(y, 0, plan.size, 0);
      Arrays.fill(sizes, 0, plan.size, 0);
      int[] row = plan.rowOfEntry;
      int[] column = plan.columnOfEntry;
      for (int p = 0; p < row.length; p++) {
        double term = values[p] * x[column[p]];
        y[row[p]] += term;
        sizes[row[p]] += Math.abs(term);
      }
      for (int step = 0; step < plan.size; step++) {
        y[step] = disturb(y[step], sizes[step]);
      }
      solveBySteps(plan, false);
      for (int step = 0; step < plan.size; step++) {
        error[step] = y[step] - x[step];
      }
    }
  }
}
