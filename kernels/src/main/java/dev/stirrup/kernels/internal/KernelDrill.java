package dev.stirrup.kernels.internal;

import dev.stirrup.memory.Blocks;
import dev.stirrup.memory.Raw;
import java.lang.foreign.MemorySegment;
import java.util.SplittableRandom;

/**
 * Calls every micro-kernel on small inputs, through each of its branches, so that it is compiled.
 */
final class KernelDrill implements AutoCloseable {
  private static final int ROWS = 40;
  private static final int PAIRS = 2;
  private static final long STRIP_BYTES = Packing.stripBytes(2 * Tiles.STRIP);
  private static final long AREA = 8L * ROWS * ROWS;

  private final Blocks memory = new Blocks();
  private final SplittableRandom random = new SplittableRandom(1);
  private final Kernels kernels;
  private final long a = memory.allocate(6 * AREA);
  private final long b = a + AREA;
  private final long packed = b + AREA;
  private final long tile = packed + AREA;
  private final long pairs = tile + AREA;
  private final long groups = pairs + AREA;

  KernelDrill(Kernels kernels) {
    this.kernels = kernels;
    // C2 would assume that every segment is native, and discard the kernels at the first that is
    // not.
    MemorySegment.ofArray(new double[1]).fill((byte) 0);
    Raw.fill(a, 6 * AREA / 8, 0);
    for (int k = 0; k < PAIRS; k++) {
      Raw.putDouble(pairs + 16L * k, 1);
    }
    Raw.putInt(groups + 4, 0b1011);
    Raw.putInt(groups + 8, 8);
    Raw.putInt(groups + 12, 0xff);
  }

  /**
   * Runs one round. Sizes are drawn independently, since a combination that never occurs here is
   * compiled as a trap, and sends the kernel back to boxing when it first does.
   */
  void round() {
    int rows = random.nextInt(4) == 0 ? Tiles.TILE_ROWS : random.nextInt(1, Tiles.TILE_ROWS);
    int depth = random.nextInt(1, 5);
    int width = random.nextInt(1, 8);
    long layout = Layout.dense(ROWS);
    Tiles tiles = kernels.tiles();
    tiles.pack(rows, random.nextInt(4) == 0 ? 9 : depth, a, layout, packed, STRIP_BYTES);
    tiles.scale(2 * PAIRS + depth, packed, a, pairs, packed);
    kernels.products().multiply(random.nextInt(1, 4), depth, packed, STRIP_BYTES, packed, tile);
    kernels.products().solve(random.nextInt(1, 3) * Tiles.STRIP, b, packed, STRIP_BYTES);
    int diagonal = random.nextInt(3) == 0 ? 0 : Gemm.WHOLE;
    tiles.subtract(rows, width, diagonal, tile, b, layout, random.nextBoolean());
    tiles.unpack(rows, depth, packed, STRIP_BYTES, b, layout);
    int length = random.nextInt(Tiles.TILE_ROWS);
    Columns columns = kernels.columns();
    columns.zero(length, b);
    columns.scale(length, columns.maxAbs(length, a), a, b);
    columns.addScaled(length, 1, a, b);
    columns.addSpread(random.nextInt(1, 3), groups, -1, a, b);
    columns.subtractColumns(length, random.nextInt(1, 10), a, layout, a, b);
    columns.subtractDots(length, width, a, layout, a, b, tile);
  }

  @Override
  public void close() {
    memory.close();
  }
}
