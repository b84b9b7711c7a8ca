package dev.stirrup.lu;

import dev.stirrup.lu.basis.Capacity;
import dev.stirrup.lu.basis.PackedVector;
import dev.stirrup.matrix.SparseMatrix;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Checks on what a caller passes. Each failure names the argument and the index. */
final class LuArguments {
  private LuArguments() {}

  static void index(String name, int index, int bound) {
    if (index < 0 || index >= bound) {
      throw new IllegalArgumentException(name + " is " + index + ", outside 0.." + (bound - 1));
    }
  }

  static void length(String name, int length, int expected) {
    if (length != expected) {
      throw new IllegalArgumentException(
          name + " has length " + length + ", but the dimension is " + expected);
    }
  }

  static void square(int rows, int columns) {
    if (rows != columns) {
      throw new IllegalArgumentException("basis is " + rows + " x " + columns + ", not square");
    }
  }

  static void square(String name, SparseMatrix matrix) {
    if (Objects.requireNonNull(matrix, name).rows() != matrix.columns()) {
      throw new IllegalArgumentException(
          name + " is " + matrix.rows() + " x " + matrix.columns() + ", not square");
    }
  }

  /** Throws unless the last factorization, which has no status if it threw, left usable factors. */
  static void usable(@Nullable LuStatus status) {
    if (status != LuStatus.OK) {
      throw new IllegalStateException(
          "there are no usable factors: the last factorization "
              + (status == null ? "did not finish" : "returned " + status));
    }
  }

  /** Checks dense columns that lie a leading dimension apart. */
  static void columns(int count, double[] x, int ldx, int dimension) {
    Objects.requireNonNull(x, "x");
    if (count < 0) {
      throw new IllegalArgumentException("count is " + count + ", but must be at least 0");
    }
    if (ldx < dimension) {
      throw new IllegalArgumentException("ldx is " + ldx + ", but the dimension is " + dimension);
    }
    long needed = count == 0 ? 0 : (count - 1L) * ldx + dimension;
    if (x.length < needed) {
      throw new IllegalArgumentException(
          "x has length " + x.length + ", but " + count + " columns take " + needed);
    }
    for (int column = 0; column < count; column++) {
      for (int at = column * ldx, end = at + dimension; at < end; at++) {
        finite("x", at, x[at]);
      }
    }
  }

  static void finite(String name, int index, double value) {
    if (!Double.isFinite(value)) {
      throw new IllegalArgumentException(name + "[" + index + "] is " + value + ", not finite");
    }
  }

  /** Checks a sparse vector and returns its entries. */
  static PackedVector vector(String name, SparseVector vector, int dimension) {
    length(name, Objects.requireNonNull(vector, name).dimension(), dimension);
    return finite(name, vector.entries());
  }

  /** Checks a dense vector and returns its nonzeros, packed into the target. */
  static PackedVector vector(String name, double[] vector, int dimension, PackedVector target) {
    length(name, Objects.requireNonNull(vector, name).length, dimension);
    target.reserve(dimension);
    target.gather(vector, dimension);
    return finite(name, target);
  }

  /** Checks a list of basic columns and returns a copy, in the target if that is long enough. */
  static int[] columns(int[] basicColumns, int rows, int columns, int[] target) {
    length("basicColumns", Objects.requireNonNull(basicColumns, "basicColumns").length, rows);
    int[] copy = Capacity.atLeast(target, rows);
    System.arraycopy(basicColumns, 0, copy, 0, rows);
    for (int slot = 0; slot < rows; slot++) {
      if (copy[slot] < 0 || copy[slot] >= columns) {
        index("basicColumns[" + slot + "]", copy[slot], columns);
      }
    }
    return copy;
  }

  static void refinement(int maxSteps, double tolerance) {
    if (maxSteps < 0) {
      throw new IllegalArgumentException("maxSteps is " + maxSteps + ", but must be at least 0");
    }
    if (!(tolerance >= 0)) {
      throw new IllegalArgumentException("tolerance is " + tolerance + ", but must be at least 0");
    }
  }

  private static PackedVector finite(String name, PackedVector entries) {
    for (int k = 0; k < entries.count; k++) {
      finite(name, entries.index[k], entries.value[k]);
    }
    return entries;
  }
}
