package dev.stirrup.numeric.parallel;

import dev.stirrup.symbolic.assembly.Tasks;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Which tasks of a tree may start. Going up it hands out the earliest in postorder, which keeps
 * about as few contributions alive as one thread would; going down, the latest.
 */
final class ReadyTasks {
  static final int NONE = -1;

  final MeteredLock lock = new MeteredLock("ready tasks");

  private final Tasks tasks;
  private final long[] ready;
  private final int[] waitingFor;
  private final int[] releasedBy;
  private boolean upward;
  private @Nullable TaskBudget budget;
  private long bytesOut;

  /** How many words of {@link #ready}, from the end that is served first, are known to be 0. */
  private int emptyWords;

  private volatile int readyCount;

  /** Tasks that are ready or running. */
  private volatile int open;

  ReadyTasks(Tasks tasks) {
    this.tasks = tasks;
    ready = new long[Math.ceilDiv(tasks.count(), 64)];
    waitingFor = new int[tasks.count()];
    releasedBy = new int[tasks.count()];
  }

  void begin(boolean childrenFirst, @Nullable TaskBudget memory) {
    budget = memory;
    bytesOut = 0;
    upward = childrenFirst;
    Arrays.fill(ready, 0);
    emptyWords = ready.length;
    readyCount = 0;
    open = 0;
    for (int t = 0; t < tasks.count(); t++) {
      waitingFor[t] = tasks.childStart()[t + 1] - tasks.childStart()[t];
      if (upward ? waitingFor[t] == 0 : tasks.parent()[t] < 0) {
        release(t, 0);
      }
    }
  }

  boolean finished() {
    return open == 0;
  }

  boolean hasReady() {
    return readyCount > 0;
  }

  /** Returns the worker that made a task ready. */
  int releasedBy(int task) {
    return releasedBy[task];
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // Written under the lock.
  int take() {
    if (readyCount == 0) {
      return NONE;
    }
    lock.lock();
    try {
      for (; readyCount > 0; emptyWords++) {
        int word = fromServedEnd(emptyWords);
        if (ready[word] != 0) {
          long bit = upward ? Long.lowestOneBit(ready[word]) : Long.highestOneBit(ready[word]);
          int task = 64 * word + Long.numberOfTrailingZeros(bit);
          if (!admit(task)) {
            return NONE;
          }
          ready[word] ^= bit;
          readyCount--;
          return task;
        }
      }
      return NONE;
    } finally {
      lock.unlock();
    }
  }

  /** Charges a task to the budget, unless that is exceeded and another task is running. */
  private boolean admit(int task) {
    if (budget != null) {
      if (open > readyCount && bytesOut + budget.taken()[task] > budget.limit()) {
        return false;
      }
      bytesOut += budget.taken()[task];
    }
    return true;
  }

  private int fromServedEnd(int word) {
    return upward ? word : ready.length - 1 - word;
  }

  /** Ends a task. Whatever waits for one that failed never starts. */
  @SuppressWarnings("NonAtomicVolatileUpdate") // Written under the lock.
  void finish(int task, boolean succeeded, int worker) {
    lock.lock();
    try {
      int parent = tasks.parent()[task];
      if (succeeded && !upward) {
        for (int p = tasks.childStart()[task]; p < tasks.childStart()[task + 1]; p++) {
          release(tasks.children()[p], worker);
        }
      } else if (succeeded && parent >= 0 && --waitingFor[parent] == 0) {
        release(parent, worker);
      }
      bytesOut -= budget == null ? 0 : budget.returned()[task];
      open--;
    } finally {
      lock.unlock();
    }
  }

  @SuppressWarnings(
      "NonAtomicVolatileUpdate") // Written under the lock, or before any helper joins.
  private void release(int task, int worker) {
    ready[task >> 6] |= 1L << task;
    emptyWords = Math.min(emptyWords, fromServedEnd(task >> 6));
    releasedBy[task] = worker;
    open++;
    readyCount++;
  }
}
