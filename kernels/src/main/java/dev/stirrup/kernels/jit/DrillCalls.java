package dev.stirrup.kernels.jit;

import dev.stirrup.kernels.blocked.Gemm;
import dev.stirrup.kernels.micro.Columns;
import dev.stirrup.kernels.micro.Lanes;
import dev.stirrup.kernels.micro.Layout;
import dev.stirrup.kernels.micro.MicroKernel;
import dev.stirrup.kernels.micro.Packing;
import dev.stirrup.kernels.micro.Products;
import dev.stirrup.kernels.micro.Tiles;
import dev.stirrup.kernels.micro.VectorKernels;
import dev.stirrup.memory.Blocks;
import dev.stirrup.memory.Raw;

/**
 * The calls of a {@link KernelDrill}. The drill runs copies of this class, and replaces each before
 * it is hot. C2 would otherwise inline a small kernel here, and never compile the kernel itself.
 */
final class DrillCalls implements KernelDrill.Calls {
  private static final int ROWS = 48;
  private static final long LAYOUT = Layout.dense(ROWS);
  private static final long STRIP_BYTES = Packing.stripBytes(2 * Tiles.STRIP);
  private static final long AREA = 8L * ROWS * 2 * Tiles.STRIP;

  /** Instructions that name slot 0 alone. */
  private final long[] code = new long[3 * Tiles.STRIP];

  /** Allocates the operands: zeros, a D with one 2×2 block, and groups of rows. */
  static long operands(Blocks memory) {
    long a = memory.allocate(6 * AREA);
    Raw.ALL.asSlice(a, 6 * AREA).fill((byte) 0);
    Raw.putDouble(a + 4 * AREA + 8, 1);
    for (int group = 0; group < 16; group++) {
      Raw.putInt(a + 5 * AREA + 8L * group, 8 * group);
      Raw.putInt(a + 5 * AREA + 8L * group + 4, group == 0 ? 0b0111_1101 : 0xff);
    }
    return a;
  }

  @Override
  public void call(
      VectorKernels vector, MicroKernel kernel, long a, int which, int scale, int times) {
    long b = a + AREA;
    long packed = a + 2 * AREA;
    long tile = a + 3 * AREA;
    long subdiagonal = a + 4 * AREA;
    long groups = a + 5 * AREA;
    Products products = vector.products();
    Tiles tiles = vector.tiles();
    Columns columns = vector.columns();
    int any = Math.min(scale, 1);
    int length = scale * (Tiles.STRIP + 1 + which);
    int anyLength = scale * (vector.shortest() + 1 + which);
    int packedRows = scale * (Tiles.STRIP + (1 + which / 2) % 3 * 4);
    // Half of the tiles are whole. The others are edges of each height, on the diagonal and off it.
    boolean whole = which < KernelDrill.CASES / 2;
    int tileRows = products.tileRows() * (whole ? 3 : 1 + which % 3) / 3;
    int diagonal = whole ? Gemm.WHOLE : which % 2 - 1;
    int depth = scale * (3 + which);
    for (int time = 0; time < times; time++) {
      switch (kernel) {
        case PRODUCT ->
            products.subtractTile(
                tileRows,
                any * (6 - which % 6),
                depth,
                diagonal,
                packed,
                STRIP_BYTES,
                packed,
                b,
                LAYOUT,
                which % 4 < 2,
                tile);
        case SCALE_STRIP ->
            tiles.scaleStrip(4 * scale, packed, packed + Tiles.HALF, a, subdiagonal, b);
        case PACK -> {
          tiles.pack(packedRows, 2, a, LAYOUT, packed, 2 * Tiles.STEP);
          tiles.unpack(packedRows, 2, packed, 2 * Tiles.STEP, b, LAYOUT);
        }
        case SOLVE ->
            tiles.solve(scale, Tiles.STRIP * (which % 4 == 0 ? 2 : 1), b, packed, STRIP_BYTES);
        case ADD_SPREAD -> columns.addSpread(scale * (2 - which % 2), groups, -1, a, b);
        case ADD_SCALED -> columns.addScaled(anyLength, 1, a, b);
        case SUBTRACT_COLUMNS -> columns.subtractColumns(anyLength, 5 - which % 3, a, LAYOUT, a, b);
        case SCALE -> columns.scale(anyLength, 1, a, b);
        case MAX_ABS -> columns.maxAbs(length, a);
        case ZERO -> columns.zero(anyLength, b);
        case SUBTRACT_DOTS ->
            columns.subtractDots(length, 1 + any * (which % 2), a, LAYOUT, a, b, tile);
        case LANES -> callLanes(vector.systems(), scale * (1 + which % 3), tile);
      }
    }
  }

  private void callLanes(Lanes lanes, int count, long slots) {
    lanes.multiply(code, 0, count, slots);
    lanes.divide(code, 0, count, slots);
    lanes.subtractProduct(code, 0, count, slots);
    lanes.multiplyAdd(code, 0, count, slots);
    lanes.largest(code, 0, count, slots);
  }
}
