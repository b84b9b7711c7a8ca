package dev.stirrup.numeric;

import dev.stirrup.kernels.blocked.KernelContext;
import dev.stirrup.kernels.pivoting.Panel;
import dev.stirrup.memory.Raw;
import dev.stirrup.symbolic.assembly.CostModel;
import dev.stirrup.symbolic.assembly.FrontEntries;
import dev.stirrup.symbolic.assembly.FrontRuns;
import dev.stirrup.symbolic.assembly.FrontRuns.FrontRun;
import dev.stirrup.symbolic.assembly.Fronts;

/**
 * Factors the fronts of a run that cannot follow its list: those in which a pivot fails, and those
 * that receive delayed columns.
 *
 * <p>When a front's turn comes, its planned columns are fully summed in the run's array. They are
 * copied into a triangle beside the columns that its children delayed, and {@link TinyFronts}
 * searches that for pivots. The planned part of the contribution then goes to the run's targets, as
 * the updates would have gone, and the delayed columns wait on a stack of their own.
 *
 * <p>A front that delays have made larger than tiny ends the run. The contributions that are due at
 * that point are then put on the task's stacks, as if there had been no run.
 */
final class RunDetours {
  /** The most entries that one tiny front can delay. */
  private static final int ONE_FRONT = triangle(CostModel.TINY);

  private final FactorizationData data;
  private final TaskMemory memory;
  private final TinyFronts tiny;
  private final Fronts fronts;
  private final FrontRuns runs;
  private final double[] work;

  /**
   * The delayed columns that wait for a parent, as packed trapezoids in the order of the fronts.
   */
  private final double[] waiting = new double[FrontRuns.CAPACITY];

  private int top;

  /** The next incoming target for each of the task's stacks. */
  private final int[] incoming = new int[2];

  RunDetours(FactorizationData data, TaskMemory memory, TinyFronts tiny, double[] work) {
    this.data = data;
    this.memory = memory;
    this.tiny = tiny;
    this.work = work;
    fronts = data.plan.fronts();
    runs = data.plan.runs();
  }

  private static int triangle(int order) {
    return order * (order + 1) / 2;
  }

  private int delayedBy(int front) {
    return data.factors.candidates[front] - data.factors.eliminated[front];
  }

  /** Returns the entries in the columns that a finished front delayed. */
  private long delayedEntries(int front) {
    return CostModel.entries(delayedBy(front) + fronts.passed(front), delayedBy(front));
  }

  /** Returns the end of those of a front's children that come before the given front. */
  private int childrenBefore(int front, int limit) {
    int p = fronts.childStart()[front];
    while (p < fronts.childStart()[front + 1] && fronts.children()[p] < limit) {
      p++;
    }
    return p;
  }

  /** Starts a run. */
  void clear() {
    top = 0;
  }

  boolean holdsColumns() {
    return top > 0;
  }

  /** Returns whether any further front may delay its columns. */
  boolean hasRoom() {
    return top + ONE_FRONT <= waiting.length;
  }

  /** Returns whether there is room for the columns that were delayed into a run from before it. */
  boolean canReceive(FrontRun run) {
    long entries = ONE_FRONT;
    for (int s = run.first(); s < run.end(); s++) {
      int end = data.receivesDelays[s] ? childrenBefore(s, run.first()) : 0;
      for (int p = fronts.childStart()[s]; p < end; p++) {
        entries += delayedEntries(fronts.children()[p]);
      }
    }
    return entries <= waiting.length;
  }

  /** Takes a run's incoming contributions off the stacks, when some have delayed columns. */
  void receive(FrontRun run) {
    rewindIncoming(run);
    for (int s = run.end() - 1; s >= run.first(); s--) {
      int end = childrenBefore(s, run.first());
      for (int p = fronts.childStart()[s]; p < end; p++) {
        int child = fronts.children()[p];
        int side = data.plan.side()[child];
        int planned = triangle(fronts.passed(child));
        take(child, memory.contribution(child), runs.incomingTarget(), incoming[side]);
        incoming[side] += planned;
        memory.pop(side, 8 * (delayedEntries(child) + planned));
      }
    }
  }

  private void rewindIncoming(FrontRun run) {
    incoming[0] = run.incomingStart();
    incoming[1] = run.incomingStart() + run.incomingEven();
  }

  /** Keeps the delayed columns of a front's contribution, and adds the rest to its targets. */
  private void take(int front, long contribution, char[] target, int targets) {
    int delayed = (int) delayedEntries(front);
    Raw.copy(contribution, waiting, top, delayed);
    top += delayed;
    add(contribution + 8L * delayed, target, targets, triangle(fronts.passed(front)));
  }

  private void add(long source, char[] target, int targets, int count) {
    for (int k = 0; k < count; k++) {
      work[target[targets + k]] += Raw.getDouble(source + 8L * k);
    }
  }

  private int received(int front) {
    int count = 0;
    int end = data.receivesDelays[front] ? fronts.childStart()[front + 1] : 0;
    for (int p = fronts.childStart()[front]; p < end; p++) {
      count += delayedBy(fronts.children()[p]);
    }
    return count;
  }

  /** Returns whether a front is still tiny with the columns that it receives. */
  boolean canFactor(int front) {
    return fronts.rows()[front] + received(front) <= CostModel.TINY;
  }

  /**
   * Factors a front, of which the run has taken the given pivots. Returns false if the
   * factorization must end.
   */
  boolean factor(KernelContext context, int front, int taken) {
    int received = received(front);
    data.receivesDelays[front] = false;
    int rows = fronts.rows()[front];
    int pivots = fronts.pivots(front);
    Panel panel = tiny.begin(front, rows + received, pivots + received);
    int own = (int) CostModel.entries(rows, pivots);
    Raw.copy(work, runs.panel()[front], panel.at(received, received), own);
    if (received > 0) {
      placeDelayed(front, received, panel);
    }
    if (!tiny.eliminate(context, front, taken)) {
      return false;
    }
    long rest = panel.at(panel.eliminated, panel.eliminated);
    long block = panel.at(panel.columns, panel.columns);
    int delayed = (int) ((block - rest) >> 3);
    Raw.copy(rest, waiting, top, delayed);
    top += delayed;
    add(block, runs.target(), contributionTargets(front), triangle(rows - pivots));
    tiny.finish(front);
    return true;
  }

  private int contributionTargets(int front) {
    return runs.targetStart()[front + 1] - triangle(fronts.passed(front));
  }

  /** Moves the children's delayed columns, which are the last that wait, into the front. */
  private void placeDelayed(int front, int received, Panel panel) {
    int[] inParent = data.plan.lists().inParent();
    int place = received;
    for (int p = fronts.childStart()[front + 1] - 1; place > 0; p--) {
      int child = fronts.children()[p];
      int delayed = delayedBy(child);
      int order = delayed + fronts.passed(child);
      int shift = data.plan.lists().start()[child + 1] - order;
      place -= delayed;
      top -= (int) delayedEntries(child);
      int next = top;
      for (int j = 0; j < delayed; j++) {
        for (int i = j; i < order; i++) {
          int row = i < delayed ? place + i : received + inParent[shift + i];
          Raw.putDouble(panel.at(row, place + j), waiting[next++]);
        }
      }
    }
  }

  /**
   * Ends a run before the given front, or at its end, and pushes every contribution that is due.
   *
   * <p>The array holds the sum of the matrix and of all updates so far. The later fronts will add
   * the matrix themselves, so it is taken out, and each sum goes to the first contribution that has
   * a place for it.
   */
  void handOver(FrontRun run, int next) {
    FrontEntries entries = data.plan.entries();
    for (int k = entries.start()[next]; k < entries.start()[run.end()]; k++) {
      work[runs.entryTarget()[k]] -=
          data.values[entries.source()[k]]
              * data.scale[entries.row()[k]]
              * data.scale[entries.column()[k]];
    }
    rewindIncoming(run);
    int from = 0;
    for (int s = run.end() - 1; s >= next; s--) {
      int end = childrenBefore(s, run.first());
      for (int p = fronts.childStart()[s]; p < end; p++) {
        int child = fronts.children()[p];
        int side = data.plan.side()[child];
        from = push(child, from, runs.incomingTarget(), incoming[side]);
        incoming[side] += triangle(fronts.passed(child));
      }
    }
    for (int s = run.first(); s < next; s++) {
      if (fronts.parent()[s] < 0 || fronts.parent()[s] >= next) {
        from = push(s, from, runs.target(), contributionTargets(s));
      }
    }
  }

  /** Pushes a front's contribution, and returns where the next front's delayed columns wait. */
  private int push(int front, int from, char[] target, int targets) {
    int delayed = (int) delayedEntries(front);
    int planned = triangle(fronts.passed(front));
    long address = memory.push(front, data.plan.side()[front], 8L * (delayed + planned));
    Raw.copy(waiting, from, address, delayed);
    for (int k = 0; k < planned; k++) {
      Raw.putDouble(address + 8L * (delayed + k), work[target[targets + k]]);
      work[target[targets + k]] = 0;
    }
    return from + delayed;
  }
}
