package dev.stirrup.kernels.blocked;

import static dev.stirrup.kernels.blocked.Gemm.DEPTH;
import static dev.stirrup.kernels.blocked.Gemm.ROW_BLOCK;
import static dev.stirrup.kernels.micro.Tiles.STRIP;
import static dev.stirrup.kernels.micro.Tiles.TILE_ROWS;

import dev.stirrup.kernels.micro.Kernels;
import dev.stirrup.kernels.micro.Layout;
import dev.stirrup.kernels.micro.Packing;
import dev.stirrup.kernels.micro.Products;
import dev.stirrup.kernels.micro.Tiles;
import dev.stirrup.memory.Raw;
import org.jspecify.annotations.Nullable;

/**
 * C -= L·D·Lᵀ on the lower trapezoid of C. An instance is reusable and allocates nothing.
 *
 * <p>Only L is packed. Each strip of L·D is formed just before use, which costs under 2% of the
 * flops, halves the packed memory and leaves the strip in L1.
 */
public final class SchurUpdate {
  /** Pieces for each thread, so that all finish at about the same time. */
  private static final int PIECES_PER_THREAD = 4;

  private final KernelContext.Loop packJob = new PackRows();
  private final KernelContext.Loop updateJob = new UpdateRows();

  private int rows;
  private int columns;
  private int depth;
  private int rowBlock;
  private int columnBlock;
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
   * Tiles#scaleStrip} takes it. With {@code fresh}, C counts as zero and is never read; there must
   * then be at least one term.
   */
  public void subtract(
      KernelContext context,
      int terms,
      long l,
      long layout,
      long d,
      long e,
      boolean fresh,
      long scratch) {
    int k = 0;
    while (k < terms && columns > 0) {
      int block = Math.min(DEPTH, terms - k);
      if (Raw.getDouble(e + 8L * (k + block - 1)) != 0) {
        block--; // A 2×2 pivot stays whole.
      }
      long bytes = Packing.stripBytes(block);
      pack(
          context, rows, block, Layout.at(l, layout, 0, k), Layout.skip(layout, k), scratch, bytes);
      subtractPacked(context, block, scratch, bytes, d + 8L * k, e + 8L * k, fresh && k == 0);
      k += block;
    }
  }

  /** Packs a block, sharing the rows among the threads. It replaces the target's row count. */
  public void pack(
      KernelContext context, int rowCount, int terms, long l, long layout, long to, long bytes) {
    rows = rowCount;
    depth = terms;
    source = l;
    sourceLayout = layout;
    packed = to;
    stripBytes = bytes;
    context.forEach(Math.ceilDiv(rowCount, ROW_BLOCK), 32L * rowCount * terms, packJob);
  }

  /** As {@link #subtract}, for a packed L of at most {@link Gemm#DEPTH} columns. */
  public void subtractPacked(
      KernelContext context, int terms, long l, long bytes, long d, long e, boolean fresh) {
    subtractPacked(context, terms, l, bytes, d, e, fresh, null);
  }

  /** The same, while one thread does other work that touches neither C nor L. */
  public void subtractPacked(
      KernelContext context,
      int terms,
      long l,
      long bytes,
      long d,
      long e,
      boolean fresh,
      KernelContext.@Nullable Loop ahead) {
    depth = terms;
    packed = l;
    stripBytes = bytes;
    diagonal = d;
    subdiagonal = e;
    overwrite = fresh;
    cut(context.threads());
    long flops = (2L * terms + 16) * Layout.packedEntries(rows, columns);
    context.forEach(
        Math.ceilDiv(rows, rowBlock) * Math.ceilDiv(columns, columnBlock), flops, updateJob, ahead);
  }

  /**
   * Chooses the pieces. Tall ones form fewer strips of L·D and stream longer columns of C, while
   * they fit in L2. So many threads get more pieces by cutting the columns too.
   */
  private void cut(int threads) {
    int tallest = Gemm.rowsInCache(depth);
    if (threads == 1) {
      rowBlock = wholeTiles(Math.ceilDiv(rows, Math.max(1, Math.ceilDiv(rows, tallest))), tallest);
      columnBlock = Math.max(1, columns);
    } else {
      long area = Layout.packedEntries(rows, columns) / ((long) PIECES_PER_THREAD * threads);
      rowBlock =
          wholeTiles(
              Math.max((long) Math.sqrt((double) area), area / Math.max(1, columns)), tallest);
      columnBlock = wholeTiles(area / rowBlock, Math.max(columns, tallest));
    }
  }

  /** Rounds a side of a piece up, so that it ends where a tile of any shape does. */
  private static int wholeTiles(long wanted, int most) {
    return Math.ceilDiv(Math.clamp(wanted, 2 * TILE_ROWS, most), TILE_ROWS) * TILE_ROWS;
  }

  private final class PackRows implements KernelContext.Loop {
    @Override
    public void run(int piece, KernelContext context) {
      int first = piece * ROW_BLOCK;
      long to = packed + (first / STRIP) * stripBytes;
      int height = Math.min(ROW_BLOCK, rows - first);
      context.kernels().pack(height, depth, source + 8L * first, sourceLayout, to, stripBytes);
    }
  }

  private final class UpdateRows implements KernelContext.Loop {
    @Override
    public void run(int piece, KernelContext context) {
      context.poll();
      // The lowest rows are the longest, and go first. Pieces above the diagonal are empty.
      int across = Math.ceilDiv(columns, columnBlock);
      int first = (Math.ceilDiv(rows, rowBlock) - 1 - piece / across) * rowBlock;
      int left = piece % across * columnBlock;
      int end = Math.min(rows, first + rowBlock);
      Kernels kernels = context.kernels();
      Products products = kernels.products();
      int step = products.tileColumns();
      for (int j = left; j < Math.min(Math.min(columns, end), left + columnBlock); j += step) {
        int width = Math.min(step, columns - j);
        long scaled =
            scaleRows(
                kernels,
                j,
                width,
                depth,
                packed,
                stripBytes,
                diagonal,
                subdiagonal,
                context.scratch());
        int top = Math.max(first, j & -STRIP);
        Gemm.subtractStrip(
            products,
            end - top,
            width,
            depth,
            j - top,
            packed + (top / STRIP) * stripBytes,
            stripBytes,
            scaled,
            Layout.at(target, targetLayout, top, j),
            Layout.skip(targetLayout, j),
            overwrite,
            context.tile());
      }
    }
  }

  /**
   * Forms one tile's rows of L·D from a packed L, in the strip at {@code to}. The strip starts at a
   * multiple of four rows, so this returns where the given row is in it.
   */
  public static long scaleRows(
      Kernels kernels,
      int row,
      int count,
      int depth,
      long l,
      long stripBytes,
      long d,
      long e,
      long to) {
    int first = row & -4;
    // Rows that end within the top half may be the last of L. They then stand in for the bottom.
    int second = row + count > first + 4 || first % STRIP == 0 ? first + 4 : first;
    kernels.scaleStrip(
        depth, Packing.at(l, stripBytes, first, 0), Packing.at(l, stripBytes, second, 0), d, e, to);
    return to + 8L * (row - first);
  }
}
