package dev.stirrup.kernels.blocked;

import dev.stirrup.kernels.micro.Columns;
import dev.stirrup.kernels.micro.Kernels;
import dev.stirrup.kernels.micro.Layout;
import dev.stirrup.memory.Blocks;
import dev.stirrup.memory.Raw;

/**
 * Adds columns of a packed triangle into a packed trapezoid, through an ascending map of rows. An
 * instance is reusable and allocates nothing.
 */
public final class ExtendAdd implements KernelContext.Loop {
  /**
   * Below this order, plain scattering beats finding groups of rows. Without masks it always does.
   */
  private static final int GROUPED = 12;

  /** Columns in one piece of parallel work. */
  private static final int PIECE = 32;

  private long map;
  private long groupOfRow;
  private long groups;
  private boolean grouped;
  private int groupCount;
  private long source;
  private int order;
  private int firstColumn;
  private int endColumn;
  private long target;
  private long targetLayout;
  private int origin;

  /** Returns the scratch for a triangle of this order. */
  public static long scratchBytes(int order) {
    return Blocks.align(16L * order);
  }

  /** Names the triangle, and returns where the caller must write its map, an int for each row. */
  public long source(long address, int rows, long scratch) {
    source = address;
    order = rows;
    groups = scratch;
    map = groups + 8L * rows;
    groupOfRow = map + 4L * rows;
    return map;
  }

  /**
   * Adds columns {@code from} to {@code to - 1}. The target's first row and column are number
   * {@code first} in the map's numbering.
   */
  public void add(KernelContext context, int from, int to, long address, int rows, int first) {
    firstColumn = from;
    endColumn = to;
    target = address - 8L * first;
    targetLayout = Layout.packed(rows);
    origin = first;
    if (order - from < GROUPED) {
      scatter(from, to);
    } else if (from < to) {
      grouped = context.kernels().hasMasks();
      if (grouped) {
        group();
      }
      long flops = 32 * Layout.packedEntries(order - from, to - from);
      context.forEach(Math.ceilDiv(to - from, PIECE), flops, this);
    }
  }

  private void scatter(int from, int to) {
    long next = source + 8 * Layout.packedEntries(order, from);
    long end = map + 4L * order;
    for (long j = map + 4L * from; j != map + 4L * to; j += 4) {
      long column = Layout.at(target, targetLayout, 0, Raw.getInt(j) - origin);
      for (long i = j; i != end; i += 4, next += 8) {
        long entry = column + 8L * Raw.getInt(i);
        Raw.putDouble(entry, Raw.getDouble(entry) + Raw.getDouble(next));
      }
    }
  }

  /** Cuts the map into the groups that {@link Columns#addSpread} takes. */
  private void group() {
    int count = 0;
    int first = -8;
    int bits = 0;
    for (int i = firstColumn; i < order; i++) {
      int row = Raw.getInt(map + 4L * i);
      if (row >= first + 8) {
        first = row;
        bits = 0;
        Raw.putInt(groups + 8L * count++, first);
      }
      bits |= 1 << (row - first);
      Raw.putInt(groups + 8L * count - 4, bits);
      Raw.putInt(groupOfRow + 4L * i, count - 1);
    }
    groupCount = count;
  }

  @Override
  public void run(int piece, KernelContext context) {
    int first = firstColumn + piece * PIECE;
    int end = Math.min(endColumn, first + PIECE);
    if (grouped) {
      spread(context.kernels(), first, end);
    } else {
      scatter(first, end);
    }
  }

  private void spread(Kernels kernels, int first, int end) {
    long next = source + 8 * Layout.packedEntries(order, first);
    for (int j = first; j < end; j++) {
      int row = Raw.getInt(map + 4L * j);
      int group = Raw.getInt(groupOfRow + 4L * j);
      long start = groups + 8L * group;
      long column = Layout.at(target, targetLayout, 0, row - origin);
      kernels.addSpread(groupCount - group, start, -1 << (row - Raw.getInt(start)), next, column);
      next += 8L * (order - j);
    }
  }
}
