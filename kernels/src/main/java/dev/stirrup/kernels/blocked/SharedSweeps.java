package dev.stirrup.kernels.blocked;

import dev.stirrup.kernels.micro.Layout;

/**
 * {@link Sweeps} of one vector on a front that is large enough for threads to share. An instance is
 * reusable and allocates nothing.
 *
 * <p>The columns go in panels. One thread takes a panel's triangle, and all take the rectangle
 * below it: by rows going forward, and by columns going backward. The panels depend on the front
 * alone, and no sum is split between pieces, so the bits do not depend on the threads.
 */
public final class SharedSweeps {
  /** Wider panels have longer triangles, and narrower ones more loops to open. */
  private static final int PANEL = 128;

  /** Smaller fronts are swept whole. */
  private static final int LEAST_ROWS = 4 * PANEL;

  /** The least rows and columns in a piece. */
  private static final int PIECE_ROWS = 128;

  private static final int PIECE_COLUMNS = 2 * Sweeps.BLOCK;

  /** Reading an entry from memory takes as long as this many flops. */
  private static final long ENTRY_FLOPS = 16;

  private final KernelContext.Loop subtractRows = new SubtractRows();
  private final KernelContext.Loop subtractColumns = new SubtractColumns();

  // The rectangle, the parts of the vector beside and below the triangle, and the size of a piece.
  private int height;
  private int width;
  private long rectangle;
  private long layout;
  private long upper;
  private long lower;
  private int piece;

  /** As {@link Sweeps#forward}. */
  public void forward(KernelContext context, int rows, int columns, long l, long x) {
    if (rows < LEAST_ROWS) {
      Sweeps.forward(context.kernels(), rows, columns, l, x);
      return;
    }
    for (int j = 0; j < columns; j += PANEL) {
      select(rows, columns, j, l, x);
      Sweeps.forward(context.kernels(), width, width, rectangle - 8L * width, layout, upper);
      piece = Math.max(PIECE_ROWS, Math.ceilDiv(height, context.threads()));
      context.forEach(Math.ceilDiv(height, piece), ENTRY_FLOPS * height * width, subtractRows);
    }
  }

  /** As {@link Sweeps#backward}. */
  public void backward(KernelContext context, int rows, int columns, long l, long x) {
    if (rows < LEAST_ROWS) {
      Sweeps.backward(context.kernels(), rows, columns, l, x, context.tile());
      return;
    }
    for (int j = (columns - 1) & -PANEL; j >= 0; j -= PANEL) {
      select(rows, columns, j, l, x);
      int pieces = height == 0 ? 0 : Math.ceilDiv(width, PIECE_COLUMNS);
      context.forEach(pieces, ENTRY_FLOPS * height * width, subtractColumns);
      long triangle = rectangle - 8L * width;
      Sweeps.backward(context.kernels(), width, width, triangle, layout, upper, context.tile());
    }
  }

  private void select(int rows, int columns, int first, long l, long x) {
    width = Math.min(PANEL, columns - first);
    height = rows - first - width;
    rectangle = Layout.at(l, Layout.packed(rows), first + width, first);
    layout = Layout.packed(rows - first);
    upper = x + 8L * first;
    lower = upper + 8L * width;
  }

  private final class SubtractRows implements KernelContext.Loop {
    @Override
    public void run(int number, KernelContext context) {
      int top = number * piece;
      int rows = Math.min(piece, height - top);
      context
          .kernels()
          .subtractColumns(rows, width, rectangle + 8L * top, layout, upper, lower + 8L * top);
    }
  }

  private final class SubtractColumns implements KernelContext.Loop {
    @Override
    public void run(int number, KernelContext context) {
      int j = number * PIECE_COLUMNS;
      int columns = Math.min(PIECE_COLUMNS, width - j);
      long first = Layout.at(rectangle, layout, 0, j);
      long skipped = Layout.skip(layout, j);
      context
          .kernels()
          .subtractDots(height, columns, first, skipped, lower, upper + 8L * j, context.tile());
    }
  }
}
