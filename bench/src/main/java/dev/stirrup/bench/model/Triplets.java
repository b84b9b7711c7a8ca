package dev.stirrup.bench.model;

import dev.stirrup.matrix.SymmetricMatrix;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Collects the lower triangle of a model problem. */
final class Triplets {
  private final int size;
  private final IntStream.Builder rows = IntStream.builder();
  private final IntStream.Builder columns = IntStream.builder();
  private final DoubleStream.Builder values = DoubleStream.builder();

  /** Takes the size as a double, so that a product of dimensions cannot overflow on its way. */
  Triplets(double size) {
    if (size > Integer.MAX_VALUE - 1) {
      throw new IllegalArgumentException("%.3g unknowns are too many".formatted(size));
    }
    this.size = (int) size;
  }

  /** Adds to entries (i, j) and (j, i). */
  void add(int i, int j, double value) {
    rows.add(Math.max(i, j));
    columns.add(Math.min(i, j));
    values.add(value);
  }

  SymmetricMatrix toMatrix() {
    return SymmetricMatrix.fromTriplets(
        size, rows.build().toArray(), columns.build().toArray(), values.build().toArray());
  }

  static void requirePositive(String name, int value) {
    if (value < 1) {
      throw new IllegalArgumentException(name + " must be at least 1, but is " + value);
    }
  }
}
