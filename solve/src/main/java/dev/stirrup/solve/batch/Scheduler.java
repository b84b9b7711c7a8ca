package dev.stirrup.solve.batch;

import dev.stirrup.kernels.micro.Lanes;
import java.util.Arrays;

/**
 * Turns a {@link Trace} into a program: it gathers like operations into stretches, and gives each
 * value a slot. Neither changes what any value is.
 */
final class Scheduler {
  /** Operations that are reordered together: more make longer stretches, and more live values. */
  private static final int WINDOW = 1024;

  private static final int VALUE_BITS = 24;
  private static final int DEPTH_BITS = 11;

  /** The most values in a trace. */
  static final int MOST_VALUES = 1 << VALUE_BITS;

  private Scheduler() {}

  /**
   * Compiles a trace.
   *
   * @param spent the first slot whose input may be overwritten after its last use
   * @param unused the first slot that holds neither an input nor an output
   */
  static LaneProgram compile(Trace trace, int spent, int unused) {
    int[] order = order(trace);
    int[] slot = Arrays.copyOf(trace.slot, trace.count);
    int[] lastUse = new int[trace.count];
    for (int k = 0; k < 3 * order.length; k++) {
      lastUse[trace.operands[3 * order[k / 3] + k % 3]] = k;
    }
    long[] code = new long[order.length];
    int[] free = new int[trace.count];
    int freeCount = 0;
    int slots = unused;
    for (int k = 0; k < order.length; k++) {
      int value = order[k];
      int first = 3 * value;
      for (int i = 0; i < 3; i++) {
        int operand = trace.operands[first + i];
        if (lastUse[operand] == 3 * k + i && slot[operand] >= spent) {
          free[freeCount++] = slot[operand];
        }
      }
      if (slot[value] == Trace.ANYWHERE) {
        // The slot that was freed last is still in the cache.
        slot[value] = freeCount > 0 ? free[--freeCount] : slots++;
      }
      code[k] =
          Lanes.instruction(
              slot[value],
              slot[trace.operands[first]],
              slot[trace.operands[first + 1]],
              slot[trace.operands[first + 2]]);
    }
    return cut(trace, order, code, slots);
  }

  /**
   * Returns the operations in their new order. Stretches take the kinds in turn, and an operation
   * joins the first of its kind that none of its operands comes after. Within a stretch, those that
   * wait for fewer others come first.
   */
  private static int[] order(Trace trace) {
    int[] stretch = new int[trace.count];
    int[] depth = new int[trace.count];
    long[] keys = new long[trace.count];
    int count = 0;
    int floor = 0;
    int highest = 0;
    for (int value = 0; value < trace.count; value++) {
      if (trace.kind[value] == Trace.INPUT) {
        continue;
      }
      floor = count % WINDOW == 0 ? highest + 1 : floor;
      int earliest = floor;
      for (int i = 3 * value; i < 3 * value + 3; i++) {
        earliest = Math.max(earliest, stretch[trace.operands[i]]);
      }
      int own = earliest + Math.floorMod(trace.kind[value] - earliest, Trace.INPUT);
      for (int i = 3 * value; i < 3 * value + 3; i++) {
        int operand = trace.operands[i];
        depth[value] = Math.max(depth[value], stretch[operand] == own ? depth[operand] + 1 : 0);
      }
      stretch[value] = own;
      highest = Math.max(highest, own);
      keys[count++] = (((((long) own) << DEPTH_BITS) | depth[value]) << VALUE_BITS) | value;
    }
    Arrays.sort(keys, 0, count);
    int[] order = new int[count];
    Arrays.setAll(order, k -> (int) (keys[k] & (MOST_VALUES - 1)));
    return order;
  }

  private static LaneProgram cut(Trace trace, int[] order, long[] code, int slots) {
    byte[] operation = new byte[order.length];
    int[] start = new int[order.length + 1];
    int count = 0;
    for (int k = 0; k < order.length; k++) {
      if (count == 0 || trace.kind[order[k]] != operation[count - 1]) {
        operation[count++] = trace.kind[order[k]];
      }
      start[count] = k + 1;
    }
    return new LaneProgram(
        code, Arrays.copyOf(operation, count), Arrays.copyOf(start, count + 1), slots);
  }
}
