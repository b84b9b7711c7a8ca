package dev.stirrup.numeric;

import static dev.stirrup.memory.Blocks.align;

import dev.stirrup.memory.FreeList;
import dev.stirrup.memory.Raw;

/**
 * The memory of the running task, by lifetime: room for L, which stays; two stacks of contribution
 * blocks; and scratch for one front. Each starts as planned and is replaced when delays outgrow it.
 *
 * <p>A task that is one large front is <em>staged</em>. It takes room for its panel slab by slab if
 * it must, while the children's columns that have been added go back to the pool. Only then does it
 * take its stack and the workspace of the kernels.
 */
final class TaskMemory {
  private final FactorizationData data;
  private final SharedPool pool;
  private final long[] base = new long[2];
  private final long[] top = new long[2];
  private final long[] capacity = new long[2];
  private int task;
  private long cursor;
  private long limit;
  private long scratch;
  private long scratchBytes;
  private long work;
  private long workBytes;

  TaskMemory(FactorizationData data) {
    this.data = data;
    pool = data.pool;
  }

  void begin(int number) {
    task = number;
    MemoryPlan planned = data.memoryPlan;
    pool.beginTask(task);
    // It is as large in every task, so on one thread it is always the same hole under L.
    scratchBytes = planned.scratchBytes;
    scratch = pool.takeLasting(task, scratchBytes);
    long room = isStaged() ? 0 : planned.factorBytes[task];
    cursor = room == 0 ? 0 : pool.takeLasting(task, room);
    limit = cursor + room;
    expect(isStaged() ? 0 : planned.temporaryBytes(task));
    for (int side = 0; side < 2; side++) {
      capacity[side] = isStaged() ? 0 : planned.stackBytes[2 * task + side];
      base[side] = pool.takeTemporary(task, capacity[side]);
      top[side] = 0;
    }
    workBytes = isStaged() ? 0 : planned.workBytes[task];
    work = pool.takeTemporary(task, workBytes);
  }

  boolean isStaged() {
    return data.memoryPlan.staged[task];
  }

  /** Announces the stacks and the workspace, which cannot be moved once they are taken. */
  void expect(long bytes) {
    pool.expect(task, bytes);
  }

  /** Gives back all but the contributions of the task's roots. */
  void end() {
    long kept = align(top[0]);
    pool.give(base[0] + kept, capacity[0] - kept);
    pool.give(base[1], capacity[1]);
    pool.give(work, workBytes);
    pool.give(scratch, scratchBytes);
    pool.give(align(cursor), limit - align(cursor));
    pool.endTask(task, base[0], kept);
  }

  /** Takes room for a staged panel, or failing that for its start, and returns the bytes taken. */
  long openPanel(long bytes) {
    long size = align(bytes);
    cursor = pool.tryLasting(task, size);
    if (cursor == FreeList.NONE) {
      long room = pool.roomInsteadOf(size);
      size = room > 0 ? Math.min(room, size) : size;
      cursor = pool.takeLasting(task, size);
    }
    limit = cursor + size;
    return size;
  }

  /**
   * Returns the address of the staged panel, with room for the given bytes of it.
   *
   * @param filled the bytes that must be kept if it moves
   * @param whole the bytes that it will need in the end
   */
  long lengthenPanel(long bytes, long filled, long whole) {
    long missing = align(bytes) - (limit - cursor);
    if (missing > 0 && pool.extend(task, limit, missing)) {
      limit += missing;
    } else if (missing > 0) {
      long moved = pool.takeLasting(task, align(whole));
      Raw.copy(cursor, moved, filled);
      pool.give(cursor, limit - cursor);
      cursor = moved;
      limit = moved + align(whole);
    }
    return cursor;
  }

  /**
   * Gives back the first bytes of a child's contribution, if its task's result starts with them.
   */
  void dropHead(int child, long bytes) {
    if (isStaged() && data.contribution[child] == 0) {
      pool.trim(data.plan.tasks().ofFront()[child], bytes);
    }
  }

  /** Returns where the next front's part of L starts, with the given bytes free from there. */
  long factorRoom(long bytes) {
    if (bytes > limit - cursor) {
      renewFactorRoom(bytes);
    }
    return cursor;
  }

  private void renewFactorRoom(long bytes) {
    pool.give(align(cursor), limit - align(cursor));
    // Enough for many small fronts, and no more than a large one needs.
    long size =
        align(Math.max(bytes, data.memoryPlan.factorBytes[task] / 8 + 2 * MemoryPlan.TINY_BYTES));
    cursor = pool.takeLasting(task, size);
    limit = cursor + size;
  }

  /** Keeps the room up to the given address. */
  void keep(long end) {
    cursor = end;
  }

  /** Returns room for a front's index, its part of D and the maps of its assembly. */
  long scratch(long bytes) {
    if (bytes > scratchBytes) {
      pool.give(scratch, scratchBytes);
      scratchBytes = align(bytes + bytes / 8);
      scratch = pool.takeTemporary(task, scratchBytes);
    }
    return scratch;
  }

  /** Returns room for the blocked kernels. */
  long work(long bytes) {
    if (bytes > workBytes) {
      pool.give(work, workBytes);
      workBytes = align(isStaged() ? bytes : bytes + bytes / 8);
      work = pool.takeTemporary(task, workBytes);
    }
    return work;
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
      pool.give(base[side], capacity[side]);
      capacity[side] = 0;
    }
    long size = align(bytes + top[side] / 2);
    long moved = pool.takeTemporary(task, size);
    Raw.copy(base[side], moved, top[side]);
    pool.give(base[side], capacity[side]);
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

  /** Returns the address of a child's contribution, valid until more room is asked for. */
  long contribution(int child) {
    int owner = data.plan.tasks().ofFront()[child];
    return (owner == task ? base[data.plan.side()[child]] : pool.result(owner))
        + data.contribution[child];
  }
}
