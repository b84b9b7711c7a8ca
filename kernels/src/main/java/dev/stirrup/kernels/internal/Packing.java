package dev.stirrup.kernels.internal;

import static dev.stirrup.kernels.internal.Tiles.STEP;
import static dev.stirrup.kernels.internal.Tiles.STRIP;

import dev.stirrup.memory.Raw;

/** Addresses in packed operands, and the packings that have no vector form. */
public final class Packing {
  private Packing() {}

  /** Returns the address of an entry of a packed operand. */
  public static long at(long packed, long stripBytes, int row, int column) {
    return packed + (row >> 3) * stripBytes + column * STEP + 8L * (row & (STRIP - 1));
  }

  /**
   * Returns the distance between strips of the given depth. It is an odd number of cache lines, so
   * that the strips of one tile do not compete for the same cache sets.
   */
  public static long stripBytes(int depth) {
    return (depth | 1) * STEP;
  }

  /** Returns the bytes of a packed operand. */
  public static long bytes(int rows, int depth) {
    return Tiles.strips(rows) * stripBytes(depth);
  }

  /** Packs the transpose of a block with {@code depth} rows and {@code rows} columns. */
  static void packTransposed(
      int rows, int depth, long from, long layout, long to, long stripBytes) {
    int whole = rows & -4;
    for (int i = 0; i < whole; i += 4) {
      transposeFour(
          depth, Layout.at(from, layout, 0, i), Layout.skip(layout, i), at(to, stripBytes, i, 0));
    }
    for (int i = whole; i < Tiles.strips(rows) * STRIP; i++) {
      long target = at(to, stripBytes, i, 0);
      long source = Layout.at(from, layout, 0, i);
      for (long k = 0; k != 8L * depth; k += 8) {
        Raw.putDouble(target + k * STRIP, i < rows ? Raw.getDouble(source + k) : 0);
      }
    }
  }

  private static void transposeFour(int depth, long first, long layout, long to) {
    long second = Layout.at(first, layout, 0, 1);
    long third = Layout.at(first, layout, 0, 2);
    long fourth = Layout.at(first, layout, 0, 3);
    for (long k = 0; k != 8L * depth; k += 8) {
      long row = to + k * STRIP;
      Raw.putDouble(row, Raw.getDouble(first + k));
      Raw.putDouble(row + 8, Raw.getDouble(second + k));
      Raw.putDouble(row + 16, Raw.getDouble(third + k));
      Raw.putDouble(row + 24, Raw.getDouble(fourth + k));
    }
  }

  /**
   * Packs what lies below the diagonal of a triangle, for {@link Products#solve}, padded with zeros
   * to whole strips. {@code mirrored} reflects it in its antidiagonal, which turns a solve with L
   * into a solve with Lᵀ on reversed columns.
   */
  public static void packTriangle(
      int width, long from, long layout, boolean mirrored, long to, long stripBytes) {
    int padded = Tiles.strips(width) * STRIP;
    for (int j = 0; j < padded; j++) {
      for (int i = j + 1; i < padded; i++) {
        int row = mirrored ? width - 1 - j : i;
        int column = mirrored ? width - 1 - i : j;
        double value = i < width ? Raw.getDouble(Layout.at(from, layout, row, column)) : 0;
        Raw.putDouble(at(to, stripBytes, i, j), value);
      }
    }
  }
}
