package dev.stirrup.kernels.blocked;

import static dev.stirrup.memory.Raw.getDouble;
import static dev.stirrup.memory.Raw.putDouble;

import dev.stirrup.kernels.micro.Columns;
import dev.stirrup.kernels.micro.Kernels;
import dev.stirrup.kernels.micro.Layout;

/** Triangular solves with the unit lower packed trapezoid [L₁; L₂]. */
public final class Sweeps {
  /** Columns that the column kernels take at once. */
  public static final int BLOCK = 4;

  private Sweeps() {}

  /** x₁ = L₁⁻¹·x₁, then x₂ -= L₂·x₁. */
  public static void forward(Kernels kernels, int rows, int columns, long l, long x) {
    forward(kernels, rows, columns, l, Layout.packed(rows), x);
  }

  /** The same for the leading rows of a trapezoid that has the given layout. */
  static void forward(Kernels kernels, int rows, int columns, long l, long layout, long x) {
    for (int j = 0; j < columns; j += BLOCK) {
      int end = Math.min(columns, j + BLOCK);
      for (int k = j; k < end - 1; k++) {
        double known = getDouble(x + 8L * k);
        long column = Layout.at(l, layout, 0, k);
        for (long i = 8L * (k + 1); i != 8L * end; i += 8) {
          putDouble(x + i, getDouble(x + i) - getDouble(column + i) * known);
        }
      }
      long below = Layout.at(l, layout, end, j);
      kernels.subtractColumns(
          rows - end, end - j, below, Layout.skip(layout, j), x + 8L * j, x + 8L * end);
    }
  }

  /** x₁ = L₁⁻ᵀ·(x₁ - L₂ᵀ·x₂), with {@link Columns#DOT_SCRATCH} bytes of scratch. */
  public static void backward(
      Kernels kernels, int rows, int columns, long l, long x, long scratch) {
    backward(kernels, rows, columns, l, Layout.packed(rows), x, scratch);
  }

  /** The same for the leading rows of a trapezoid that has the given layout. */
  static void backward(
      Kernels kernels, int rows, int columns, long l, long layout, long x, long scratch) {
    for (int j = (columns - 1) & -BLOCK; j >= 0; j -= BLOCK) {
      int end = Math.min(columns, j + BLOCK);
      long below = Layout.at(l, layout, end, j);
      kernels.subtractDots(
          rows - end, end - j, below, Layout.skip(layout, j), x + 8L * end, x + 8L * j, scratch);
      for (int k = end - 2; k >= j; k--) {
        double sum = getDouble(x + 8L * k);
        long column = Layout.at(l, layout, 0, k);
        for (long i = 8L * (k + 1); i != 8L * end; i += 8) {
          sum -= getDouble(column + i) * getDouble(x + i);
        }
        putDouble(x + 8L * k, sum);
      }
    }
  }

  /**
   * As {@link #forward}, for many vectors that are held transposed: the entries of one row lie side
   * by side. It needs {@link Trsm#scratchBytes} for that many vectors and rows.
   */
  public static void forwardMany(
      Kernels kernels, int vectors, int rows, int columns, long l, long x, long scratch) {
    long layout = Layout.packed(rows);
    long dense = Layout.dense(vectors);
    long rest = x + 8L * vectors * columns;
    Trsm.solve(kernels, vectors, columns, l, layout, true, x, vectors, scratch);
    Gemm.subtract(
        kernels,
        vectors,
        rows - columns,
        columns,
        x,
        dense,
        l + 8L * columns,
        layout,
        true,
        rest,
        dense,
        scratch);
  }

  /** As {@link #backward}, for vectors that are held as in {@link #forwardMany}. */
  public static void backwardMany(
      Kernels kernels, int vectors, int rows, int columns, long l, long x, long scratch) {
    long layout = Layout.packed(rows);
    long dense = Layout.dense(vectors);
    long rest = x + 8L * vectors * columns;
    Gemm.subtract(
        kernels,
        vectors,
        columns,
        rows - columns,
        rest,
        dense,
        l + 8L * columns,
        layout,
        false,
        x,
        dense,
        scratch);
    Trsm.solve(kernels, vectors, columns, l, layout, false, x, vectors, scratch);
  }

  /** Divides one row of such vectors by a 1×1 pivot. A pivot of 0 gives zeros. */
  public static void divide(Kernels kernels, int vectors, double pivot, long x) {
    if (pivot == 0) {
      kernels.zero(vectors, x);
    } else if (vectors > 1 && Math.abs(pivot) >= Double.MIN_NORMAL) {
      kernels.scale(vectors, 1 / pivot, x, x);
    } else {
      // The reciprocal of a subnormal pivot overflows, where the quotients need not.
      for (long entry = x; entry != x + 8L * vectors; entry += 8) {
        putDouble(entry, getDouble(entry) / pivot);
      }
    }
  }
}
