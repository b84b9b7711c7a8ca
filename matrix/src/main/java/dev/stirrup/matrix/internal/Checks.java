package dev.stirrup.matrix.internal;

import java.util.Objects;

/** Argument checks that name the argument and the index. */
public final class Checks {
  /** The longest array that every JVM can make, less one for the last column pointer. */
  public static final int MAX_LENGTH = Integer.MAX_VALUE - 9;

  private Checks() {}

  /** Requires a number of rows or columns to be representable. */
  public static void dimension(String name, int value) {
    if (value < 0 || value > MAX_LENGTH) {
      throw new IllegalArgumentException(name + " is " + value + ", outside 0.." + MAX_LENGTH);
    }
  }

  /** Requires an exact length. */
  public static void length(String name, int length, long expected) {
    if (length != expected) {
      throw new IllegalArgumentException(name + " has length " + length + ", expected " + expected);
    }
  }

  /** Requires {@code 0 <= index < size}. */
  public static void index(String name, int index, int size) {
    if (index < 0 || index >= size) {
      throw new IndexOutOfBoundsException(name + " is " + index + ", outside 0.." + (size - 1));
    }
  }

  /** Requires the operands of y = A·x to have their lengths and to be distinct. */
  public static void product(double[] x, int inputs, double[] y, int outputs) {
    length("x", Objects.requireNonNull(x, "x").length, inputs);
    length("y", Objects.requireNonNull(y, "y").length, outputs);
    if (x == y && outputs > 0) {
      throw new IllegalArgumentException("x and y are the same array");
    }
  }

  /** Returns the length of a dense array of this shape, which must be representable. */
  public static int denseLength(int rows, int columns) {
    dimension("rows", rows);
    dimension("columns", columns);
    if ((long) rows * columns > MAX_LENGTH) {
      throw new IllegalArgumentException(
          "a dense " + rows + " x " + columns + " matrix has more than " + MAX_LENGTH + " entries");
    }
    return rows * columns;
  }

  /**
   * Returns true only if no value is NaN or infinite; false also if their sum overflows.
   *
   * <p>Summing in independent chains measured twice as fast as testing the exponent bits.
   */
  static boolean surelyFinite(double[] values) {
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    int k = 0;
    for (; k < values.length - 7; k += 8) {
      a += values[k] + values[k + 4];
      b += values[k + 1] + values[k + 5];
      c += values[k + 2] + values[k + 6];
      d += values[k + 3] + values[k + 7];
    }
    for (; k < values.length; k++) {
      a += values[k];
    }
    return Double.isFinite(a + b + c + d);
  }
}
