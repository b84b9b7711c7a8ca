package dev.stirrup.numeric;

import static dev.stirrup.memory.Blocks.align;

import dev.stirrup.memory.Raw;
import dev.stirrup.symbolic.assembly.Tasks;

/**
 * The memory of the running task, by lifetime: room for L, which stays; two stacks of contribution
 * blocks; and scratch for one front. Each starts as planned and is replaced when delays outgrow it.
 */
final class TaskMemory {
  private final FactorizationData data;
  private final long[] base = new long[2];
  private final long[] top = new long[2];
  private final long[] capacity = new long[2];
  private int task;
  private long cursor;
  private long limit;
  private long scratch;
  private long scratchBytes;

  TaskMemory(FactorizationData data) {
    this.data = data;
  }

  void begin(int number) {
    task = number;
    MemoryPlan planned = data.memoryPlan;
    cursor = data.pool.takeLasting(planned.factorBytes[task]);
    limit = cursor + planned.factorBytes[task];
    for (int side = 0; side < 2; side++) {
      capacity[side] = planned.stackBytes[2 * task + side];
      base[side] = data.pool.takeTemporary(capacity[side]);
      top[side] = 0;
    }
    scratchBytes = planned.scratchBytes[task];
    scratch = data.pool.takeTemporary(scratchBytes);
  }

  /** Gives back all but the contributions of the task's roots. */
  void end() {
    Tasks tasks = data.plan.tasks();
    for (int p = tasks.childStart()[task]; p < tasks.childStart()[task + 1]; p++) {
      int child = tasks.children()[p];
      data.pool.give(data.result[child], data.resultBytes[child]);
    }
    // Keeping less than was planned would cut the pool in ways that the plan has not foreseen.
    long kept = Math.max(align(top[0]), data.memoryPlan.resultBytes[task]);
    data.result[task] = base[0];
    data.resultBytes[task] = kept;
    data.pool.give(base[0] + kept, capacity[0] - kept);
    data.pool.give(base[1], capacity[1]);
    data.pool.give(scratch, scratchBytes);
    data.pool.give(align(cursor), limit - align(cursor));
  }

  /** Returns where the next front's part of L starts, with the given bytes free from there. */
  long factorRoom(long bytes) {
    if (bytes > limit - cursor) {
      renewFactorRoom(bytes);
    }
    return cursor;
  }

  private void renewFactorRoom(long bytes) {
    data.pool.give(align(cursor), limit - align(cursor));
    // Enough for many small fronts, and no more than a large one needs.
    long size =
        align(Math.max(bytes, data.memoryPlan.factorBytes[task] / 8 + 2 * MemoryPlan.TINY_BYTES));
    cursor = data.pool.takeLasting(size);
    limit = cursor + size;
  }

  /** Keeps the room up to the given address. */
  void keep(long end) {
    cursor = end;
  }

  long scratch(long bytes) {
    if (bytes > scratchBytes) {
      data.pool.give(scratch, scratchBytes);
      scratchBytes = align(bytes + bytes / 8);
      scratch = data.pool.takeTemporary(scratchBytes);
    }
    return scratch;
  }

  /** Returns room for a front's contribution on its stack. */
  long push(int front, int side, long bytes) {
    data.contribution[front] = top[side];
    return push(side, bytes);
  }

  /** Returns room on top of a stack. */
  long push(int side, long bytes) {
    long offset = top[side];
    if (bytes > capacity[side] - offset) {
      growStack(side, offset + bytes);
    }
    top[side] = offset + bytes;
    return base[side] + offset;
  }

  private void growStack(int side, long bytes) {
    if (top[side] == 0) {
      data.pool.give(base[side], capacity[side]);
      capacity[side] = 0;
    }
    long size = align(bytes + top[side] / 2);
    long moved = data.pool.takeTemporary(size);
    Raw.copy(base[side], moved, top[side]);
    data.pool.give(base[side], capacity[side]);
    base[side] = moved;
    capacity[side] = size;
  }

  /**
   * Removes bytes from the top of a stack, and returns their address, valid until its next push.
   */
  long pop(int side, long bytes) {
    top[side] -= bytes;
    return base[side] + top[side];
  }

  long height(int side) {
    return top[side];
  }

  /** Returns whether a front belongs to the running task. */
  boolean owns(int front) {
    return data.plan.tasks().ofFront()[front] == task;
  }

  /** Returns the address of a child's contribution. */
  long contribution(int child) {
    int owner = data.plan.tasks().ofFront()[child];
    return (owner == task ? base[data.plan.side()[child]] : data.result[owner])
        + data.contribution[child];
  }
}
