package dev.stirrup.numeric;

import dev.stirrup.kernels.blocked.ExtendAdd;
import dev.stirrup.kernels.blocked.KernelContext;
import dev.stirrup.kernels.blocked.SchurUpdate;
import dev.stirrup.kernels.micro.Layout;
import dev.stirrup.kernels.pivoting.Panel;
import dev.stirrup.kernels.pivoting.PanelFactorization;
import dev.stirrup.kernels.pivoting.ThresholdPivoting;
import dev.stirrup.memory.Blocks;
import dev.stirrup.memory.MemoryLimitException;
import dev.stirrup.memory.Raw;
import dev.stirrup.symbolic.assembly.CostModel;
import dev.stirrup.symbolic.assembly.RowLists;
import dev.stirrup.symbolic.assembly.Tasks;

/**
 * Factors one front after another on one thread.
 *
 * <p>A front that is not tiny is handled in two parts. Its fully summed columns are assembled where
 * L will stay, and factored. Then the Schur update writes the contribution block, which therefore
 * needs no clearing, and the rest of the children's contributions is added to it.
 */
final class FrontFactorizer {
  /** Entries cleared by one piece of parallel work. */
  private static final int CLEAR_PIECE = 1 << 15;

  /** Pivots that partial pivoting takes before blocks are tried again. */
  private static final int FIRST_TURN = 64;

  /** A task's budget for delays grows by this share of all work, and by a millisecond's worth. */
  private static final double FLOOD_SHARE = 1.0 / 16;

  private static final double LEAST_FLOOD = 2e7;

  /** The work of moving, trying and failing an entry of a delayed column. */
  private static final double FAILED_ENTRY = 200;

  final TaskMemory memory;
  final FrontRecorder recorder;
  final FrontProfile profile = new FrontProfile();

  private final FactorizationData data;
  private final int[] plannedRows;
  private final int[] first;
  private final FrontAssembly assembly;
  private final FrontRunFactorizer runs;
  private final TinyFronts tiny;
  private final Panel panel = new Panel();
  private final ThresholdPivoting partial;
  private final APosterioriPivoting aPosteriori;
  private final SchurUpdate update = new SchurUpdate();
  private final Clear clear = new Clear();
  private double floodBudget;

  FrontFactorizer(FactorizationData data) {
    this.data = data;
    plannedRows = data.plan.fronts().rows();
    first = data.plan.fronts().first();
    memory = new TaskMemory(data);
    recorder = new FrontRecorder(data, memory);
    assembly = new FrontAssembly(data, memory);
    tiny = new TinyFronts(data, memory, assembly, recorder);
    runs = new FrontRunFactorizer(data, memory, recorder.counts, tiny);
    partial = new ThresholdPivoting(panel, data.settings.rule, false);
    aPosteriori = new APosterioriPivoting(panel, data.settings);
  }

  /** Returns the scratch that a front of this size, or any smaller one, needs. */
  static long scratchBytes(int rows, int columns) {
    if (rows <= CostModel.TINY) {
      return TinyFronts.SCRATCH_BYTES;
    }
    long work =
        Math.max(ExtendAdd.scratchBytes(rows), PanelFactorization.scratchBytes(rows, columns));
    work = Math.max(work, SchurUpdate.scratchBytes(rows, columns));
    if (APosterioriPivoting.suits(rows, columns)) {
      work = Math.max(work, APosterioriPivoting.scratchBytes(rows, columns));
    }
    return Math.max(TinyFronts.SCRATCH_BYTES, Panel.scratchBytes(rows, columns) + work);
  }

  /** Starts a task. */
  void begin(int task) {
    memory.begin(task);
    Tasks tasks = data.plan.tasks();
    floodBudget =
        data.settings.floodFactor
            * (tasks.ownWork()[task] + FLOOD_SHARE * tasks.work() + LEAST_FLOOD);
  }

  /**
   * Factors a front whose children are done, or a run from it on. Returns the next front, or -1 if
   * the factorization must end.
   */
  int advance(KernelContext context, int front) {
    int next = runs.run(context, front);
    if (next != front) {
      return next;
    }
    return factor(context, front) ? front + 1 : -1;
  }

  private boolean factor(KernelContext context, int front) {
    int received = assembly.received(front);
    int rows = plannedRows[front] + received;
    int columns = first[front + 1] - first[front] + received;
    return rows <= CostModel.TINY
        ? tiny.factor(context, front, received, rows, columns)
        : factorBlocked(context, front, received, rows, columns);
  }

  private boolean factorBlocked(
      KernelContext context, int front, int received, int rows, int columns) {
    context.poll();
    if (received > 0 && !affords(front, received, rows, columns)) {
      return false;
    }
    if (rows > RowLists.MAX_ROWS) {
      throw new MemoryLimitException(8 * Layout.packedEntries(rows, rows));
    }
    long address = Blocks.align(memory.factorRoom(MemoryPlan.keptBytes(rows, columns)));
    long scratch = memory.scratch(scratchBytes(rows, columns));
    long work = scratch + Panel.scratchBytes(rows, columns);
    panel.begin(address, rows, columns, scratch);
    panel.leftovers = recorder.leftovers(front, received, columns);
    clear.clear(context, address, Layout.packedEntries(rows, columns));
    assembly.placeEntries(front, panel.at(received, received));
    assembly.addChildren(context, front, received, 0, columns, address, work);
    assembly.writeIndex(front, received, panel.index);
    profile.lap(FrontProfile.Phase.ASSEMBLE);
    pivot(context, received, work);
    if (!recorder.pivots(front, panel, 0)) {
      return false;
    }
    profile.lap(FrontProfile.Phase.PIVOT);
    contribute(context, front, received, work);
    int done = panel.eliminated;
    recorder.finish(front, rows, columns, done, address, panel.at(done, done), panel.index);
    return true;
  }

  /** Charges a front that received delays to the task, and fails it if the budget is spent. */
  private boolean affords(int front, int received, int rows, int columns) {
    floodBudget -= FAILED_ENTRY * rows * received;
    if (CostModel.flops(rows, columns) > floodBudget) {
      recorder.counts.fail(front, Outcome.FLOODED, -1);
      return false;
    }
    return true;
  }

  /** Where blocks fail in a large panel, partial pivoting takes ever longer turns with them. */
  private void pivot(KernelContext context, int received, long work) {
    int block = data.settings.block;
    int delayedFirst = received;
    for (int quota = FIRST_TURN;
        data.settings.aPosteriori
            && APosterioriPivoting.suits(
                panel.rows - panel.eliminated, panel.columns - panel.eliminated);
        quota *= 2) {
      aPosteriori.factor(context, delayedFirst, work);
      delayedFirst = 0;
      boolean last = panel.columns - panel.eliminated < 3 * quota;
      if (!partial.factor(context, block, last ? panel.columns : quota, work)) {
        return;
      }
    }
    partial.factor(context, block, work);
  }

  /** Pushes the delayed columns and the contribution block, which together are one triangle. */
  private void contribute(KernelContext context, int front, int received, long work) {
    int done = panel.eliminated;
    int columns = panel.columns;
    int order = panel.rows - done;
    int passed = panel.rows - columns;
    long delayed =
        memory.push(front, data.plan.side()[front], 8 * Layout.packedEntries(order, order));
    long block = delayed + 8 * Layout.packedEntries(order, columns - done);
    Raw.copy(panel.at(done, done), delayed, block - delayed);
    if (done == 0) {
      clear.clear(context, block, Layout.packedEntries(passed, passed));
    } else {
      update.target(passed, passed, block, Layout.packed(passed));
      update.subtract(
          context,
          done,
          panel.at(columns, 0),
          panel.layout(0),
          panel.diagonal,
          panel.subdiagonal,
          true,
          work);
    }
    profile.lap(FrontProfile.Phase.UPDATE);
    if (passed > 0) {
      assembly.addChildren(context, front, received, columns, panel.rows, block, work);
    }
    assembly.dropChildren(front);
    profile.lap(FrontProfile.Phase.ASSEMBLE);
  }

  private static final class Clear implements KernelContext.Loop {
    private long address;
    private long count;

    void clear(KernelContext context, long from, long entries) {
      address = from;
      count = entries;
      context.forEach((int) Math.ceilDiv(entries, CLEAR_PIECE), 8 * entries, this);
    }

    @Override
    public void run(int piece, KernelContext context) {
      long skipped = (long) piece * CLEAR_PIECE;
      context.kernels().zero(Math.min(CLEAR_PIECE, count - skipped), address + 8 * skipped);
    }
  }
}
