package dev.stirrup.kernels.internal;

/**
 * Moves data into and out of packed operands.
 *
 * <p>A packed operand is a run of <em>strips</em>, {@code stripBytes} apart. A strip holds {@link
 * #STRIP} rows, column after column, padded with zero rows. The format is the same for both sides
 * of a product and for every vector width.
 */
public interface Tiles {
  /** Rows in a strip, and columns in a tile. */
  int STRIP = 8;

  /** Bytes in one column of a strip. */
  long STEP = 8L * STRIP;

  /** Rows in a tile, and its leading dimension. */
  int TILE_ROWS = 3 * STRIP;

  /** Bytes in a tile. */
  long TILE_BYTES = 8L * TILE_ROWS * STRIP;

  /** Returns the number of strips that hold the given rows. */
  static int strips(int rows) {
    return (rows + STRIP - 1) / STRIP;
  }

  /** Copies a block into strips. */
  void pack(int rows, int depth, long from, long layout, long to, long stripBytes);

  /** Copies strips back into a block, leaving out the padding. */
  void unpack(int rows, int depth, long from, long stripBytes, long to, long layout);

  /**
   * C -= tile on the entries (i, j) with {@code i >= j + diagonal}. With {@code overwrite}, C
   * counts as zero and is never read.
   */
  void subtract(
      int rows, int columns, int diagonal, long tile, long c, long layout, boolean overwrite);

  /**
   * To = from·D for one strip, in place if wished. D is block diagonal: a nonzero {@code
   * subdiagonal[k]} joins columns k and k + 1.
   */
  void scale(int depth, long from, long diagonal, long subdiagonal, long to);
}
