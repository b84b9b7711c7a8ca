package dev.stirrup.solve;

import java.util.Objects;

/** Checks of a caller's arguments, made before anything changes. */
final class Arguments {
  private Arguments() {}

  static double inRange(String name, double value, double least, double most) {
    if (!(value >= least && value <= most)) {
      throw new IllegalArgumentException(
          name + " is " + value + ", outside [" + least + ", " + most + "]");
    }
    return value;
  }

  static int inRange(String name, int value, int least, int most) {
    if (value < least || value > most) {
      throw new IllegalArgumentException(
          name + " is " + value + ", outside [" + least + ", " + most + "]");
    }
    return value;
  }

  static long atLeast(String name, long value, long least) {
    if (value < least) {
      throw new IllegalArgumentException(name + " is " + value + ", but must be at least " + least);
    }
    return value;
  }

  static void length(String name, double[] vector, int n) {
    if (Objects.requireNonNull(vector, name).length != n) {
      throw new IllegalArgumentException(
          name + " has length " + vector.length + ", but must have " + n);
    }
  }

  /** Checks the shapes of column-major right-hand sides and solutions, and that b is finite. */
  @SuppressWarnings("ReferenceEquality")
  static void columns(int n, int count, double[] b, int ldb, double[] x, int ldx) {
    atLeast("count", count, 0);
    shape("b", "ldb", n, count, b, ldb);
    shape("x", "ldx", n, count, x, ldx);
    if (b == x && ldb != ldx && count > 1) {
      throw new IllegalArgumentException("b and x are one array, so ldb and ldx must be equal");
    }
    for (int j = 0; j < count; j++) {
      finite("b", b, j * ldb, n);
    }
  }

  static void shape(String name, String leading, int n, int count, double[] array, int ld) {
    atLeast(leading, ld, n);
    long needed = count == 0 ? 0 : (count - 1L) * ld + n;
    if (Objects.requireNonNull(array, name).length < needed) {
      throw new IllegalArgumentException(
          name + " has length " + array.length + ", but " + count + " columns need " + needed);
    }
  }

  static void finite(String name, double[] array, int offset, int length) {
    // An exponent of all ones carries into the sign bit; this form of the test vectorizes.
    long carries = 0;
    for (int i = offset; i < offset + length; i++) {
      carries |= (Double.doubleToRawLongBits(array[i]) & Long.MAX_VALUE) + (1L << 52);
    }
    for (int i = offset; carries < 0 && i < offset + length; i++) {
      if (!Double.isFinite(array[i])) {
        throw new IllegalArgumentException(name + "[" + i + "] is " + array[i]);
      }
    }
  }
}
