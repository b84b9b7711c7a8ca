package dev.stirrup.kernels.internal;

import static dev.stirrup.kernels.internal.Tiles.STRIP;
import static dev.stirrup.kernels.internal.Tiles.TILE_BYTES;
import static dev.stirrup.kernels.internal.Tiles.TILE_ROWS;

/** C -= A·Bᵀ or C -= A·B, blocked for the caches after Goto and van de Geijn. */
public final class Gemm {
  /** Terms summed before C is touched. It fixes the bits, and keeps a strip of B in L1. */
  public static final int DEPTH = 256;

  /** Rows of packed A that stay in L2 while the strips of B pass; a multiple of the tile. */
  public static final int ROW_BLOCK = 8 * TILE_ROWS;

  /** Entries of packed A that leave half of a 1 MiB L2 to B and C. */
  static final int PACKED_ENTRIES = 72_000;

  /** Columns of B packed at once; more spends memory, fewer packs A more often. */
  private static final int COLUMN_BLOCK = 1024;

  /** A diagonal that lies above every entry of a block. */
  public static final int WHOLE = -STRIP;

  private Gemm() {}

  /** Returns the scratch that a product of these sizes, or any smaller one, needs. */
  public static long scratchBytes(int rows, int columns, int depth) {
    int block = Math.min(depth, DEPTH);
    return TILE_BYTES
        + Packing.bytes(Math.min(rows, ROW_BLOCK), block)
        + Packing.bytes(Math.min(columns, COLUMN_BLOCK), block);
  }

  /**
   * C -= A·Bᵀ if {@code transposed}, else C -= A·B. C is rows × columns and A is rows × depth. The
   * scratch should be 64-byte aligned.
   */
  public static void subtract(
      Kernels kernels,
      int rows,
      int columns,
      int depth,
      long a,
      long aLayout,
      long b,
      long bLayout,
      boolean transposed,
      long c,
      long cLayout,
      long scratch) {
    long packedA = scratch + TILE_BYTES;
    long packedB = packedA + Packing.bytes(Math.min(rows, ROW_BLOCK), Math.min(depth, DEPTH));
    for (int j = 0; j < columns; j += COLUMN_BLOCK) {
      int width = Math.min(COLUMN_BLOCK, columns - j);
      for (int k = 0; k < depth; k += DEPTH) {
        int terms = Math.min(DEPTH, depth - k);
        long stripBytes = Packing.stripBytes(terms);
        if (transposed) {
          long from = Layout.at(b, bLayout, j, k);
          kernels.tiles().pack(width, terms, from, Layout.skip(bLayout, k), packedB, stripBytes);
        } else {
          long from = Layout.at(b, bLayout, k, j);
          Packing.packTransposed(width, terms, from, Layout.skip(bLayout, j), packedB, stripBytes);
        }
        for (int i = 0; i < rows; i += ROW_BLOCK) {
          int height = Math.min(ROW_BLOCK, rows - i);
          long from = Layout.at(a, aLayout, i, k);
          kernels.tiles().pack(height, terms, from, Layout.skip(aLayout, k), packedA, stripBytes);
          long block = Layout.at(c, cLayout, i, j);
          subtractPacked(
              kernels,
              height,
              width,
              terms,
              packedA,
              packedB,
              stripBytes,
              block,
              Layout.skip(cLayout, j),
              scratch);
        }
      }
    }
  }

  /** C -= A·Bᵀ on packed operands. */
  public static void subtractPacked(
      Kernels kernels,
      int rows,
      int columns,
      int depth,
      long a,
      long b,
      long stripBytes,
      long c,
      long layout,
      long tile) {
    for (int j = 0; j < columns; j += STRIP) {
      subtractStrip(
          kernels,
          rows,
          Math.min(STRIP, columns - j),
          depth,
          WHOLE,
          a,
          stripBytes,
          b + (j / STRIP) * stripBytes,
          Layout.at(c, layout, 0, j),
          Layout.skip(layout, j),
          false,
          tile);
    }
  }

  /** C -= A·Bᵀ for one strip of B, on the entries that {@link Tiles#subtract} selects. */
  static void subtractStrip(
      Kernels kernels,
      int rows,
      int columns,
      int depth,
      int diagonal,
      long a,
      long stripBytes,
      long b,
      long c,
      long layout,
      boolean overwrite,
      long tile) {
    Products products = kernels.products();
    Tiles tiles = kernels.tiles();
    for (int i = 0; i < rows; i += TILE_ROWS) {
      int height = Math.min(TILE_ROWS, rows - i);
      products.multiply(
          Tiles.strips(height), depth, a + (i / STRIP) * stripBytes, stripBytes, b, tile);
      tiles.subtract(height, columns, diagonal - i, tile, c + 8L * i, layout, overwrite);
    }
  }
}
