package dev.stirrup.numeric;

import dev.stirrup.kernels.blocked.ExtendAdd;
import dev.stirrup.kernels.blocked.KernelContext;
import dev.stirrup.kernels.micro.Layout;
import dev.stirrup.memory.Raw;
import dev.stirrup.symbolic.assembly.FrontEntries;
import dev.stirrup.symbolic.assembly.Fronts;

/**
 * Sums the matrix's entries and the children's contributions into a front, children in a fixed
 * order.
 *
 * <p>Delayed columns come first in a front. So every child's rows still ascend in the parent, and
 * the planned front is the trailing part of the real one, with all its offsets unchanged.
 */
final class FrontAssembly {
  private final FactorizationData data;
  private final Fronts fronts;
  private final Factors factors;
  private final FrontEntries entries;
  private final TaskMemory memory;
  private final ExtendAdd extendAdd = new ExtendAdd();

  FrontAssembly(FactorizationData data, TaskMemory memory) {
    this.data = data;
    this.memory = memory;
    fronts = data.plan.fronts();
    factors = data.factors;
    entries = data.plan.entries();
  }

  /** Returns how many columns the children delayed. */
  int received(int front) {
    if (!data.receivesDelays[front]) {
      return 0;
    }
    data.receivesDelays[front] = false;
    int count = 0;
    for (int p = fronts.childStart()[front]; p < fronts.childStart()[front + 1]; p++) {
      count += delayedBy(fronts.children()[p]);
    }
    return count;
  }

  private int delayedBy(int child) {
    return factors.candidates[child] - factors.eliminated[child];
  }

  /** Writes the front's index: the delayed columns, then the planned rows. */
  void writeIndex(int front, int received, long index) {
    long next = index;
    for (int p = fronts.childStart()[front]; next != index + 4L * received; p++) {
      int child = fronts.children()[p];
      next =
          copyInts(factors.index[child] + 4L * factors.eliminated[child], delayedBy(child), next);
    }
    copyInts(factors.plannedIndex(front), fronts.rows()[front], next);
  }

  /** Copies a few ints, and returns the address after the copy. */
  static long copyInts(long from, int count, long to) {
    for (long i = 0; i != 4L * count; i += 4) {
      Raw.putInt(to + i, Raw.getInt(from + i));
    }
    return to + 4L * count;
  }

  /** Stores the scaled entries of the matrix in the cleared planned front at the given address. */
  void placeEntries(int front, long planned) {
    int[] source = entries.source();
    int[] row = entries.row();
    int[] column = entries.column();
    int[] position = entries.position();
    double[] values = data.values;
    double[] scale = data.scale;
    int end = entries.start()[front + 1];
    for (int k = entries.start()[front]; k != end; k++) {
      Raw.putDouble(
          planned + 8L * position[k], values[source[k]] * scale[row[k]] * scale[column[k]]);
    }
  }

  /** As {@link #placeEntries(int, long)}, for those that lie between two addresses. */
  void placeEntries(int front, long planned, long from, long to) {
    for (int k = entries.start()[front]; k < entries.start()[front + 1]; k++) {
      long entry = planned + 8L * entries.position()[k];
      if (entry >= from && entry < to) {
        double value = data.values[entries.source()[k]];
        Raw.putDouble(
            entry, value * data.scale[entries.row()[k]] * data.scale[entries.column()[k]]);
      }
    }
  }

  /**
   * Adds the children's part of the front's columns {@code from} to {@code to - 1}, which are the
   * packed trapezoid at the given address.
   */
  void addChildren(
      KernelContext context, int front, int received, int from, int to, long target, long scratch) {
    int rows = fronts.rows()[front] + received;
    int[] inParent = data.plan.lists().inParent();
    int place = 0;
    for (int p = fronts.childStart()[front]; p < fronts.childStart()[front + 1]; p++) {
      int child = fronts.children()[p];
      int delayed = delayedBy(child);
      int order = delayed + fronts.passed(child);
      int shift = data.plan.lists().start()[child + 1] - order;
      long map = extendAdd.source(memory.contribution(child), order, scratch);
      int before = 0;
      int within = 0;
      for (int i = 0; i < order; i++) {
        int row = i < delayed ? place++ : received + inParent[shift + i];
        Raw.putInt(map + 4L * i, row);
        before += row < from ? 1 : 0;
        within += row < to ? 1 : 0;
      }
      extendAdd.add(context, before, within, target, rows - from, from);
      memory.dropHead(child, 8 * Layout.packedEntries(order, within));
      if ((p & 1023) == 0) {
        context.poll();
      }
    }
  }

  /** Takes the contributions of the children in this task off their stack. */
  void dropChildren(int front) {
    long bytes = 0;
    for (int p = fronts.childStart()[front]; p < fronts.childStart()[front + 1]; p++) {
      int child = fronts.children()[p];
      int order = factors.rows[child] - factors.eliminated[child];
      bytes += memory.owns(child) ? 8 * Layout.packedEntries(order, order) : 0;
    }
    Raw.poison(memory.pop(1 - data.plan.side()[front], bytes), bytes);
  }
}
