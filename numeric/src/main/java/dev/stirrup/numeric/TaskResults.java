package dev.stirrup.numeric;

import dev.stirrup.memory.Blocks;
import dev.stirrup.memory.Pool;
import dev.stirrup.symbolic.assembly.Tasks;
import java.util.Arrays;

/**
 * The contributions that finished tasks have left for their parents. While nobody reads one it can
 * be moved, which joins the holes between them. Its user holds the pool's lock, except to read an
 * address of its own children.
 */
final class TaskResults {
  private final Pool pool;
  private final Tasks tasks;

  /** Where each result starts, counting the bytes at its start that have been given back. */
  private final long[] address;

  private final long[] bytes;
  private final long[] trimmed;

  /** Whether each task has begun, and so may be reading its children's results. */
  private final boolean[] begun;

  private final int[] byAddress;

  TaskResults(Pool pool, Tasks tasks) {
    this.pool = pool;
    this.tasks = tasks;
    address = new long[tasks.count()];
    bytes = new long[tasks.count()];
    trimmed = new long[tasks.count()];
    begun = new boolean[tasks.count()];
    byAddress = new int[tasks.count()];
  }

  void clear() {
    Arrays.fill(bytes, 0);
    Arrays.fill(trimmed, 0);
    Arrays.fill(begun, false);
  }

  void begin(int task) {
    begun[task] = true;
  }

  long address(int task) {
    return address[task];
  }

  /** Enters a task's result, and gives back those of its children. */
  void end(int task, long start, long size) {
    for (int p = tasks.childStart()[task]; p < tasks.childStart()[task + 1]; p++) {
      trim(tasks.children()[p], bytes[tasks.children()[p]]);
    }
    address[task] = start;
    bytes[task] = size;
  }

  /** Gives back the whole lines among the first bytes of a result. */
  void trim(int task, long head) {
    long lines = head & -Blocks.ALIGNMENT;
    if (lines > trimmed[task]) {
      pool.give(address[task] + trimmed[task], lines - trimmed[task]);
      trimmed[task] = lines;
    }
  }

  /** Moves every result up that no task reads but the given one, which holds no address in any. */
  void compact(int asking) {
    int count = 0;
    for (int t = 0; t < tasks.count(); t++) {
      int reader = tasks.parent()[t];
      if (bytes[t] > trimmed[t] && (reader < 0 || reader == asking || !begun[reader])) {
        // Later results mostly lie lower, so few move in this sort.
        int at = count++;
        for (; at > 0 && pool.position(start(byAddress[at - 1])) < pool.position(start(t)); at--) {
          byAddress[at] = byAddress[at - 1];
        }
        byAddress[at] = t;
      }
    }
    for (int k = 0; k < count; k++) {
      int t = byAddress[k];
      address[t] = pool.raise(start(t), bytes[t] - trimmed[t]) - trimmed[t];
    }
  }

  private long start(int task) {
    return address[task] + trimmed[task];
  }
}
