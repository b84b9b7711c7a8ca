package dev.stirrup.numeric;

import static dev.stirrup.kernels.micro.Tiles.STEP;
import static dev.stirrup.kernels.micro.Tiles.STRIP;
import static dev.stirrup.kernels.pivoting.PanelFactorization.MAX_BLOCK;

import dev.stirrup.kernels.blocked.Gemm;
import dev.stirrup.kernels.blocked.KernelContext;
import dev.stirrup.kernels.blocked.SchurUpdate;
import dev.stirrup.kernels.micro.Kernels;
import dev.stirrup.kernels.micro.Layout;
import dev.stirrup.kernels.micro.Packing;
import dev.stirrup.kernels.micro.Products;
import dev.stirrup.kernels.micro.Tiles;
import dev.stirrup.kernels.pivoting.PairInverse;
import dev.stirrup.kernels.pivoting.Panel;
import dev.stirrup.kernels.pivoting.PanelFactorization;
import dev.stirrup.kernels.pivoting.PivotRule;
import dev.stirrup.kernels.pivoting.ThresholdPivoting;
import dev.stirrup.memory.Blocks;
import dev.stirrup.memory.Raw;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One block column of a panel, factored on trial: pivots are chosen within its diagonal block, and
 * tested on the rows below after the fact. All of it happens in scratch, so the panel itself is the
 * backup, and only the columns that pass are written to it.
 */
final class TrialBlock {
  /** Rows in one piece of parallel work; their copy fills half of L1. */
  private static final int PIECE = Gemm.ROW_BLOCK / 2;

  /** The fewest, for many threads: a tile of any shape. */
  private static final int LEAST_PIECE = Tiles.TILE_ROWS;

  private static final long TRIANGLE_STRIP = Packing.stripBytes(MAX_BLOCK);

  /** Factors the copy of the diagonal block. It reads only the packed L and D. */
  final KernelContext.Loop diagonalJob = new FactorDiagonal();

  private final Panel panel;
  private final PivotRule rule;
  private final Panel block = new Panel();
  private final PivotRule inOrder = new PivotRule();
  private final ThresholdPivoting searching;
  private final ThresholdPivoting trusting;
  private final PairInverse pair = new PairInverse();
  private final SchurUpdate update = new SchurUpdate();
  private final KernelContext.Loop solveJob = new SolveRows();
  private final StoreRows storeJob = new StoreRows();

  /** Which of the block's columns is at each place, while the panel's are being swapped. */
  private final int[] placed = new int[MAX_BLOCK];

  /** The block's own rows of the pending L·D, a strip for each tile of the product kernel. */
  private final long[] weightStrips = new long[MAX_BLOCK];

  private @Nullable Products products;
  private long triangle;
  private long blockScratch;
  private long inverse;
  private long packedTriangle;
  private long weights;
  private long verdicts;

  private int start;
  private int width;
  private int pending;
  private long ownRows;
  private long below;
  private int piece;
  private boolean search;
  private long stripBytes;
  private boolean permuted;
  private int passed;

  TrialBlock(Panel panel, PivotRule rule) {
    this.panel = panel;
    this.rule = rule;
    searching = new ThresholdPivoting(block, rule, true);
    trusting = new ThresholdPivoting(block, inOrder, true);
  }

  static long scratchBytes(int rows, int depth) {
    return 8L * MAX_BLOCK * (MAX_BLOCK / 2 + 1 + 2)
        + Panel.scratchBytes(MAX_BLOCK, MAX_BLOCK)
        + Packing.bytes(MAX_BLOCK, MAX_BLOCK)
        + Math.max(
            Gemm.rightBytes(MAX_BLOCK, depth),
            PanelFactorization.scratchBytes(MAX_BLOCK, MAX_BLOCK))
        + Blocks.align(4L * (rows / LEAST_PIECE + 1));
  }

  /** Lays out the scratch, for pending columns packed with the given distance between strips. */
  void prepare(long scratch, long packedStripBytes) {
    stripBytes = packedStripBytes;
    triangle = scratch;
    inverse = triangle + 8L * MAX_BLOCK * (MAX_BLOCK / 2 + 1);
    blockScratch = inverse + 16L * MAX_BLOCK;
    packedTriangle = blockScratch + Panel.scratchBytes(MAX_BLOCK, MAX_BLOCK);
    verdicts = packedTriangle + Packing.bytes(MAX_BLOCK, MAX_BLOCK);
    weights = verdicts + Blocks.align(4L * (panel.rows / LEAST_PIECE + 1));
    storeJob.columns = 0;
    inOrder.untested = true;
    inOrder.zero = rule.zero;
    inOrder.staticFloor = rule.staticFloor;
  }

  /** Returns how many pivots the diagonal block gave. */
  int chosen() {
    return block.eliminated;
  }

  /** Returns the columns in the chosen pivot that starts at the given place. */
  int pivotWidth(int place) {
    return Raw.getDouble(block.subdiagonal + 8L * place) == 0 ? 1 : 2;
  }

  /**
   * Starts on the next columns, and copies their diagonal block. {@link #diagonalJob} must run
   * next.
   *
   * @param count how many columns to try
   * @param waiting how many of the latest pivots have not been applied to the panel
   * @param packedRows where the block's own rows are in the packed L, at a strip's start
   * @param searches whether to look for pivots in the block rather than take them in order
   */
  void begin(KernelContext context, int count, int waiting, long packedRows, boolean searches) {
    start = panel.eliminated;
    width = count;
    pending = waiting;
    ownRows = packedRows;
    search = searches;
    block.begin(triangle, width, width, blockScratch);
    for (int j = 0; j < width; j++) {
      context.kernels().scale(width - j, 1, panel.at(start + j, start + j), block.at(j, j));
      Raw.putInt(block.index + 4L * j, j);
    }
  }

  /**
   * Tests the block's pivots on the rows below, and eliminates those that pass, which it counts.
   * Those rows are left in the packed L, after the pending columns, until {@link #store}.
   *
   * @param waiting the pending pivots now: those given to {@link #begin}, or none
   * @param packedBelow where the first row under the block is in the packed L, at a strip's start
   */
  int finish(KernelContext context, int waiting, long packedBelow) {
    pending = waiting;
    below = packedBelow;
    int rows = panel.rows - start - width;
    int tiles = context.threads() == 1 ? PIECE : rows / context.threads() / LEAST_PIECE;
    piece = LEAST_PIECE * Math.clamp(tiles, 1, PIECE / LEAST_PIECE);
    if (passed > 0) {
      weighPending(context);
      int pieces = Math.ceilDiv(rows, piece);
      context.forEach(pieces, (long) rows * width * (2 * pending + width + 32), solveJob);
      for (int k = 0; k < pieces; k++) {
        passed = Math.min(passed, Raw.getInt(verdicts + 4L * k));
      }
      passed -= passed > 0 && pivotWidth(passed - 1) == 2 ? 1 : 0;
    }
    commit(context);
    return passed;
  }

  /** Writes the last block's rows to the panel unless that is done, and runs any other job too. */
  void store(KernelContext context, KernelContext.@Nullable Loop ahead) {
    int rows = storeJob.columns == 0 ? 0 : panel.rows - storeJob.top;
    context.forEach(Math.ceilDiv(rows, PIECE), 32L * rows * storeJob.columns, storeJob, ahead);
    storeJob.columns = 0;
  }

  private void factorDiagonal(KernelContext context) {
    if (pending > 0) {
      update.target(width, width, triangle, block.layout(0));
      update.subtractPacked(
          context,
          pending,
          ownRows,
          stripBytes,
          pendingD(panel.diagonal),
          pendingD(panel.subdiagonal),
          false);
    }
    (search ? searching : trusting).factor(context, width, weights);
    passed = block.overflowed ? 0 : block.eliminated;
    for (int j = 0; !search && j < passed; j++) {
      if (!rule.allows(context.kernels().maxAbs(width - j - 1, block.at(j + 1, j)))) {
        passed = j;
      }
    }
    permuted = false;
    for (int j = 0; j < width; j++) {
      permuted |= Raw.getInt(block.index + 4L * j) != j;
    }
  }

  private long pendingD(long array) {
    return array + 8L * (start - pending);
  }

  private void weighPending(KernelContext context) {
    products = context.kernels().products();
    int step = products.tileColumns();
    for (int j = 0; pending > 0 && j < width; j += step) {
      weightStrips[j / step] =
          SchurUpdate.scaleRows(
              context.kernels(),
              j,
              Math.min(step, width - j),
              pending,
              ownRows,
              stripBytes,
              pendingD(panel.diagonal),
              pendingD(panel.subdiagonal),
              weights + (j / step) * Packing.stripBytes(pending));
    }
  }

  private void prepareSolve() {
    Packing.packTriangle(passed, triangle, block.layout(0), false, packedTriangle, TRIANGLE_STRIP);
    for (int j = 0; j < passed; j += pivotWidth(j)) {
      double a = Raw.getDouble(block.diagonal + 8L * j);
      double b = Raw.getDouble(block.subdiagonal + 8L * j);
      if (b == 0) {
        setInverse(j, 1 / a, 0);
      } else {
        double c = Raw.getDouble(block.diagonal + 8L * j + 8);
        pair.set(a, b, c);
        setInverse(j, pair.first, pair.coupling);
        setInverse(j + 1, pair.second, 0);
      }
    }
  }

  private void setInverse(int column, double diagonal, double subdiagonal) {
    Raw.putDouble(inverse + 8L * column, diagonal);
    Raw.putDouble(inverse + 8L * (MAX_BLOCK + column), subdiagonal);
  }

  private void commit(KernelContext context) {
    if (permuted) {
      permutePanel();
    }
    for (int j = 0; j < passed; j++) {
      context.kernels().scale(width - j, 1, block.at(j, j), panel.at(start + j, start + j));
    }
    Raw.copy(block.diagonal, panel.diagonal + 8L * start, 8L * passed);
    Raw.copy(block.subdiagonal, panel.subdiagonal + 8L * start, 8L * passed);
    storeJob.top = start + width;
    storeJob.left = start;
    storeJob.columns = passed;
    storeJob.packed = below + pending * STEP;
    panel.eliminated += passed;
  }

  private void permutePanel() {
    for (int j = 0; j < width; j++) {
      placed[j] = j;
    }
    for (int j = 0; j < width; j++) {
      int wanted = Raw.getInt(block.index + 4L * j);
      int at = j;
      while (placed[at] != wanted) {
        at++;
      }
      panel.swap(start + j, start + at);
      placed[at] = placed[j];
    }
  }

  /** Brings some rows below the block up to date, divides them by its pivots and tests them. */
  private final class SolveRows implements KernelContext.Loop {
    @Override
    public void run(int number, KernelContext context) {
      Kernels kernels = context.kernels();
      int top = start + width + number * piece;
      int rows = Math.min(piece, panel.rows - top);
      long strips = below + (number * piece / STRIP) * stripBytes;
      load(context, top, rows, strips);
      int padded = Tiles.strips(passed) * STRIP;
      int good = passed;
      for (int s = 0; s < Tiles.strips(rows); s++) {
        long x = strips + s * stripBytes + pending * STEP;
        kernels.zero((long) (padded - passed) * STRIP, x + passed * STEP);
        kernels.solve(STRIP, padded, x, packedTriangle, TRIANGLE_STRIP);
        kernels.scaleStrip(passed, x, x + Tiles.HALF, inverse, inverse + 8L * MAX_BLOCK, x);
        while (!rule.untested && !rule.allows(kernels.maxAbs(good * STRIP, x))) {
          good--;
        }
      }
      Raw.putInt(verdicts + 4L * number, good);
    }

    private void load(KernelContext context, int top, int rows, long strips) {
      Kernels kernels = context.kernels();
      long source = panel.at(top, start);
      long layout = panel.layout(start);
      if (pending > 0) {
        long copy = context.scratch();
        for (int j = 0; j < width; j++) {
          kernels.scale(rows, 1, Layout.at(source, layout, 0, j), copy + 8L * PIECE * j);
        }
        source = copy;
        layout = Layout.dense(PIECE);
        Products product = Objects.requireNonNull(products);
        int step = product.tileColumns();
        for (int j = 0; j < width; j += step) {
          Gemm.subtractStrip(
              product,
              rows,
              Math.min(step, width - j),
              pending,
              Gemm.WHOLE,
              strips,
              stripBytes,
              weightStrips[j / step],
              copy + 8L * PIECE * j,
              layout,
              false,
              context.tile());
        }
      }
      long to = strips + pending * STEP;
      if (!permuted) {
        kernels.pack(rows, passed, source, layout, to, stripBytes);
      }
      for (int j = 0; permuted && j < passed; j++) {
        long column = Layout.at(source, layout, 0, Raw.getInt(block.index + 4L * j));
        kernels.pack(rows, 1, column, layout, to + j * STEP, stripBytes);
      }
    }
  }

  private final class FactorDiagonal implements KernelContext.Loop {
    @Override
    public void run(int number, KernelContext context) {
      factorDiagonal(context);
      if (passed > 0) {
        prepareSolve();
      }
    }
  }

  /** Has fields of its own, because the next block has begun by the time that it runs. */
  private final class StoreRows implements KernelContext.Loop {
    int top;
    int left;
    int columns;
    long packed;

    @Override
    public void run(int number, KernelContext context) {
      int first = top + number * PIECE;
      long strips = packed + (number * PIECE / STRIP) * stripBytes;
      int rows = Math.min(PIECE, panel.rows - first);
      context
          .kernels()
          .unpack(rows, columns, strips, stripBytes, panel.at(first, left), panel.layout(left));
    }
  }
}
