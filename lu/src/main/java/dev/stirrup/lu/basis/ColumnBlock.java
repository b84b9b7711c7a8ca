package dev.stirrup.lu.basis;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A few of a caller's right-hand sides, interleaved by step, so that one pass over the factors
 * serves them all.
 */
public final class ColumnBlock {
  /** The columns in a block: passes over the factors against the size of the work vector. */
  public static final int WIDTH = 4;

  private static final double[] NOTHING = new double[0];

  private double[] work = NOTHING;
  private double[] columns = NOTHING;
  private int offset;
  private int stride;
  private int count;

  /** Does y[target + c] -= value·y[source + c] for each column c. */
  public static void subtract(double[] y, int target, double value, int source) {
    double first = value * y[source];
    double second = value * y[source + 1];
    double third = value * y[source + 2];
    double fourth = value * y[source + 3];
    y[target] -= first;
    y[target + 1] -= second;
    y[target + 2] -= third;
    y[target + 3] -= fourth;
  }

  /** Stands for up to {@link #WIDTH} columns of an array, from an offset and a stride apart. */
  public void select(double[] array, int first, int distance, int columnCount) {
    columns = array;
    offset = first;
    stride = distance;
    count = columnCount;
  }

  /** Lets go of the caller's array. */
  public void deselect() {
    columns = NOTHING;
  }

  /** Returns the interleaved vector, zero in the given number of steps. */
  public double[] bySteps(int steps) {
    work = Capacity.atLeast(work, (long) WIDTH * steps);
    Arrays.fill(work, 0, WIDTH * steps, 0);
    return work;
  }

  /** Copies one component of each column to a step. */
  public void load(int index, int step) {
    for (int c = 0; c < count; c++) {
      work[WIDTH * step + c] = columns[offset + c * stride + index];
    }
  }

  /** Copies a step to one component of each column. */
  public void store(int step, int index) {
    for (int c = 0; c < count; c++) {
      columns[offset + c * stride + index] = work[WIDTH * step + c];
    }
  }

  /** Multiplies each of the first steps by its factor, if there are factors. */
  public void multiply(double @Nullable [] factor, int steps) {
    if (factor != null) {
      for (int at = 0; at < WIDTH * steps; at++) {
        work[at] *= factor[at / WIDTH];
      }
    }
  }
}
