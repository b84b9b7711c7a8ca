package dev.stirrup.solve;

import java.util.Objects;

/** Checks of a caller's lists of indices and values, made before anything changes. */
final class SparseArguments {
  private SparseArguments() {}

  /** Checks that the first {@code count} indices exist, and lie from 0 to {@code size - 1}. */
  static void indices(String name, int count, int[] indices, int size) {
    holds(name, Objects.requireNonNull(indices, name).length, count);
    for (int k = 0; k < count; k++) {
      if (indices[k] < 0 || indices[k] >= size) {
        throw new IllegalArgumentException(
            name + "[" + k + "] is " + indices[k] + ", outside [0, " + (size - 1) + "]");
      }
    }
  }

  /** Checks a sparse vector of the given size. */
  static void vector(int count, int[] indices, double[] values, int size) {
    indices("indices", count, indices, size);
    room("values", count, values);
    Arguments.finite("values", values, 0, count);
  }

  /** Checks that an array has at least the given length. */
  static void room(String name, int count, double[] array) {
    holds(name, Objects.requireNonNull(array, name).length, count);
  }

  private static void holds(String name, int length, int count) {
    if (count < 0 || length < count) {
      throw new IllegalArgumentException(
          name + " has length " + length + ", but the count is " + count);
    }
  }
}
