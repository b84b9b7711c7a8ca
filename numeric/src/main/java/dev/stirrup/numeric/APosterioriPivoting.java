package dev.stirrup.numeric;

import static dev.stirrup.kernels.micro.Tiles.STRIP;

import dev.stirrup.kernels.blocked.Gemm;
import dev.stirrup.kernels.blocked.KernelContext;
import dev.stirrup.kernels.blocked.SchurUpdate;
import dev.stirrup.kernels.micro.Packing;
import dev.stirrup.kernels.pivoting.Panel;
import org.jspecify.annotations.Nullable;

/**
 * A posteriori threshold pivoting, after Duff, Hogg and Lopez (2020): one {@link TrialBlock} after
 * another. Columns that fail go to the end of the panel and are left for partial pivoting.
 *
 * <p>Pivots stay pending, in packed form, until there are enough for an update at full speed; each
 * new block catches up with them on its own.
 *
 * <p>It looks ahead: one thread factors the next diagonal block, from a copy, while the others
 * store the last block's columns or update the rest of the panel.
 */
final class APosterioriPivoting {
  /** Smaller panels are done sooner by partial pivoting, which copies less. */
  private static final int LEAST_COLUMNS = 16;

  private static final int LEAST_ROWS = 128;

  /** After this many blocks in a row that mostly fail, partial pivoting takes over. */
  private static final int PATIENCE = 4;

  private final Panel panel;
  private final PivotSettings settings;
  private final TrialBlock trial;
  private final SchurUpdate update = new SchurUpdate();
  private long packed;
  private long stripBytes;
  private int pending;

  /** The panel's row that is first in the packed L. */
  private int origin;

  APosterioriPivoting(Panel panel, PivotSettings settings) {
    this.panel = panel;
    this.settings = settings;
    trial = new TrialBlock(panel, settings.rule);
  }

  static boolean suits(int rows, int columns) {
    return columns >= LEAST_COLUMNS && rows >= LEAST_ROWS;
  }

  static long scratchBytes(int rows, int columns) {
    return Packing.bytes(rows, depth(columns)) + TrialBlock.scratchBytes(rows, depth(columns));
  }

  private static int depth(int columns) {
    return Math.min(Gemm.DEPTH, columns + STRIP);
  }

  /** Eliminates what it can of an up-to-date panel, whose first columns children delayed. */
  void factor(KernelContext context, int received, long scratch) {
    int depth = depth(panel.columns);
    packed = scratch;
    stripBytes = Packing.stripBytes(depth);
    trial.prepare(scratch + Packing.bytes(panel.rows, depth), stripBytes);
    pending = 0;
    // What has failed before has its best chance after the others are gone.
    for (int k = 0; k < Math.min(received, panel.columns - received); k++) {
      panel.swap(k, panel.columns - 1 - k);
    }
    boolean search = !settings.aggressive && !settings.rule.untested;
    int limit = panel.columns;
    int poorBlocks = 0;
    while (panel.eliminated < limit && poorBlocks < PATIENCE) {
      context.poll();
      int start = panel.eliminated;
      int width = Math.min(settings.block, limit - start);
      trial.begin(context, width, pending, packedRow(start), search);
      if (pending > 0 && (width % STRIP != 0 || pending + width > depth)) {
        trial.store(context, null);
        applyPending(context, trial.diagonalJob);
      } else {
        trial.store(context, trial.diagonalJob);
      }
      origin = pending == 0 ? start + width : origin;
      int passed = trial.finish(context, pending, packedRow(start + width));
      pending += passed;
      poorBlocks = 2 * passed < width ? poorBlocks + 1 : 0;
      if (passed < width) {
        trial.store(context, null);
        limit = search ? setAside(start, width, passed, limit) : limit;
        repack(context);
        if (settings.rule.untested) {
          break; // The order is fixed, and the next pivot is broken.
        }
        search = true;
      }
    }
    trial.store(context, null);
    applyPending(context, null);
  }

  /** Moves the columns that failed behind the limit, and returns the new limit. */
  private int setAside(int start, int width, int passed, int limit) {
    int to = width;
    if (passed < trial.chosen()) {
      // Only this pivot is known to be bad; those after it are tried again.
      to = passed + trial.pivotWidth(passed);
    } else if (4 * passed >= 3 * width && start + width < limit) {
      return limit; // The few that are left may find their partners in the next block.
    }
    int end = limit;
    for (int j = to - 1; j >= passed; j--) {
      panel.swap(start + j, --end);
    }
    return end;
  }

  private long packedRow(int row) {
    return packed + ((row - origin) / STRIP) * stripBytes;
  }

  /** Packs the pending columns afresh, after rows have moved. */
  private void repack(KernelContext context) {
    origin = panel.eliminated;
    int first = origin - pending;
    update.pack(
        context,
        panel.rows - origin,
        pending,
        panel.at(origin, first),
        panel.layout(first),
        packed,
        stripBytes);
  }

  private void applyPending(KernelContext context, KernelContext.@Nullable Loop ahead) {
    int done = panel.eliminated;
    if (pending > 0 && done < panel.columns) {
      update.target(
          panel.rows - done, panel.columns - done, panel.at(done, done), panel.layout(done));
      long first = 8L * (done - pending);
      update.subtractPacked(
          context,
          pending,
          packedRow(done),
          stripBytes,
          panel.diagonal + first,
          panel.subdiagonal + first,
          false,
          ahead);
    }
    pending = 0;
  }
}
