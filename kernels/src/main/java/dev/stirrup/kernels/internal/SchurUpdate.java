package dev.stirrup.kernels.internal;

import static dev.stirrup.kernels.internal.Gemm.DEPTH;
import static dev.stirrup.kernels.internal.Gemm.ROW_BLOCK;
import static dev.stirrup.kernels.internal.Tiles.STRIP;
import static dev.stirrup.kernels.internal.Tiles.TILE_ROWS;

import dev.stirrup.memory.Raw;

/**
 * C -= L·D·Lᵀ on the lower trapezoid of C. An instance is reusable and allocates nothing.
 *
 * <p>Only L is packed. Each strip of L·D is formed just before use, which costs under 2% of the
 * flops, halves the packed memory and leaves the strip in L1.
 */
public final class SchurUpdate {
  /** Pieces for each thread, so that all finish at about the same time. */
  private static final int PIECES_PER_THREAD = 4;

  private final Lane.Job packJob = new PackRows();
  private final Lane.Job updateJob = new UpdateRows();

  private int rows;
  private int columns;
  private int depth;
  private int rowBlock;
  private long source;
  private long sourceLayout;
  private long packed;
  private long stripBytes;
  private long diagonal;
  private long subdiagonal;
  private long target;
  private long targetLayout;
  private boolean overwrite;

  /** Returns the scratch for an L of this size, or any smaller one. */
  public static long scratchBytes(int rows, int depth) {
    return Packing.bytes(rows, Math.min(depth, DEPTH));
  }

  /** Names C, the rows × columns lower trapezoid that the next updates change. */
  public void target(int rowCount, int columnCount, long c, long layout) {
    rows = rowCount;
    columns = columnCount;
    target = c;
    targetLayout = layout;
  }

  /**
   * Subtracts L·D·Lᵀ, for an L with C's rows and {@code terms} columns and a D as {@link
   * Tiles#scale} takes it. With {@code fresh}, C counts as zero and is never read; there must then
   * be at least one term.
   */
  public void subtract(
      Lane lane, int terms, long l, long layout, long d, long e, boolean fresh, long scratch) {
    int k = 0;
    while (k < terms && columns > 0) {
      int block = Math.min(DEPTH, terms - k);
      if (Raw.getDouble(e + 8L * (k + block - 1)) != 0) {
        block--; // A 2×2 pivot stays whole.
      }
      long bytes = Packing.stripBytes(block);
      pack(lane, rows, block, Layout.at(l, layout, 0, k), Layout.skip(layout, k), scratch, bytes);
      subtractPacked(lane, block, scratch, bytes, d + 8L * k, e + 8L * k, fresh && k == 0);
      k += block;
    }
  }

  /** Packs a block, sharing the rows among the lanes. It replaces the target's row count. */
  public void pack(Lane lane, int rowCount, int terms, long l, long layout, long to, long bytes) {
    rows = rowCount;
    depth = terms;
    source = l;
    sourceLayout = layout;
    packed = to;
    stripBytes = bytes;
    lane.forEach(Math.ceilDiv(rowCount, ROW_BLOCK), 32L * rowCount * terms, packJob);
  }

  /** As {@link #subtract}, for a packed L of at most {@link Gemm#DEPTH} columns. */
  public void subtractPacked(
      Lane lane, int terms, long l, long bytes, long d, long e, boolean fresh) {
    depth = terms;
    packed = l;
    stripBytes = bytes;
    diagonal = d;
    subdiagonal = e;
    overwrite = fresh;
    // Tall pieces form fewer strips of L·D and stream longer columns of C, while they fit in L2.
    int tallest = Gemm.PACKED_ENTRIES / Math.max(terms, 16);
    int wanted =
        lane.threads() == 1
            ? Math.ceilDiv(rows, Math.max(1, Math.ceilDiv(rows, tallest)))
            : rows / (PIECES_PER_THREAD * lane.threads());
    rowBlock = Math.ceilDiv(Math.clamp(wanted, 2 * TILE_ROWS, tallest), TILE_ROWS) * TILE_ROWS;
    long flops = (2L * terms + 16) * Layout.packedEntries(rows, columns);
    lane.forEach(Math.ceilDiv(rows, rowBlock), flops, updateJob);
  }

  private final class PackRows implements Lane.Job {
    @Override
    public void run(int piece, Lane lane) {
      int first = piece * ROW_BLOCK;
      long to = packed + (first / STRIP) * stripBytes;
      int height = Math.min(ROW_BLOCK, rows - first);
      lane.kernels().tiles().pack(height, depth, source + 8L * first, sourceLayout, to, stripBytes);
    }
  }

  private final class UpdateRows implements Lane.Job {
    @Override
    public void run(int piece, Lane lane) {
      lane.poll();
      // The lowest rows are the longest, and go first.
      int first = (Math.ceilDiv(rows, rowBlock) - 1 - piece) * rowBlock;
      int end = Math.min(rows, first + rowBlock);
      Kernels kernels = lane.kernels();
      long scaled = lane.scratch();
      for (int j = 0; j < Math.min(columns, end); j += STRIP) {
        kernels
            .tiles()
            .scale(depth, packed + (j / STRIP) * stripBytes, diagonal, subdiagonal, scaled);
        int top = Math.max(first, j);
        Gemm.subtractStrip(
            kernels,
            end - top,
            Math.min(STRIP, columns - j),
            depth,
            j - top,
            packed + (top / STRIP) * stripBytes,
            stripBytes,
            scaled,
            Layout.at(target, targetLayout, top, j),
            Layout.skip(targetLayout, j),
            overwrite,
            lane.tile());
      }
    }
  }
}
