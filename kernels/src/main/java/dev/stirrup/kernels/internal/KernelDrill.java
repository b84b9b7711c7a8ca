package dev.stirrup.kernels.internal;

import dev.stirrup.memory.Blocks;
import dev.stirrup.memory.Raw;

/**
 * Calls every micro-kernel on small inputs, through each of its branches, so that it is compiled.
 */
final class KernelDrill implements AutoCloseable {
  private static final int ROWS = 40;
  private static final int PAIRS = 2;
  private static final long STRIP_BYTES = Packing.stripBytes(2 * Tiles.STRIP);
  private static final long AREA = 8L * ROWS * ROWS;

  private final Blocks memory = new Blocks();
  private final Kernels kernels;
  private final long a = memory.allocate(6 * AREA);
  private final long b = a + AREA;
  private final long packed = b + AREA;
  private final long tile = packed + AREA;
  private final long pairs = tile + AREA;
  private final long groups = pairs + AREA;

  KernelDrill(Kernels kernels) {
    this.kernels = kernels;
    Raw.fill(a, 6 * AREA / 8, 0);
    for (int k = 0; k < PAIRS; k++) {
      Raw.putDouble(pairs + 16L * k, 1);
    }
    Raw.putInt(groups + 4, 0b1011);
    Raw.putInt(groups + 8, 8);
    Raw.putInt(groups + 12, 0xff);
  }

  /** Runs one round; any twelve consecutive numbers take every branch. */
  void round(int number) {
    int rows = number % 4 == 0 ? Tiles.TILE_ROWS : 2 + number % 12 * 2 - number % 2;
    int depth = 2 + number % 3;
    long layout = Layout.dense(ROWS);
    Tiles tiles = kernels.tiles();
    tiles.pack(rows, number % 4 == 1 ? 9 : depth, a, layout, packed, STRIP_BYTES);
    tiles.scale(2 * PAIRS + depth, packed, a, pairs, packed);
    kernels.products().multiply(1 + number % 3, depth, packed, STRIP_BYTES, packed, tile);
    kernels.products().solve(2 * Tiles.STRIP, b, packed, STRIP_BYTES);
    tiles.subtract(
        rows, depth + 3, number % 3 == 0 ? 0 : Gemm.WHOLE, tile, b, layout, number % 8 < 4);
    tiles.unpack(rows, depth, packed, STRIP_BYTES, b, layout);
    Columns columns = kernels.columns();
    columns.zero(rows, b);
    columns.scale(rows, columns.maxAbs(rows, a), a, b);
    columns.addScaled(rows, 1, a, b);
    columns.addSpread(2, groups, -1, a, b);
    columns.subtractColumns(rows, number % 12 == 7 ? 2 : depth + 2, a, layout, a, b);
    columns.subtractDots(rows, number % 12 == 7 ? 2 : depth + 2, a, layout, a, b, tile);
  }

  @Override
  public void close() {
    memory.close();
  }
}
