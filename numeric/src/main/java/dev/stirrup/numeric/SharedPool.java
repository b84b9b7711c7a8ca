package dev.stirrup.numeric;

import dev.stirrup.memory.Blocks;
import dev.stirrup.memory.FreeList;
import dev.stirrup.memory.MemoryLimitException;
import dev.stirrup.memory.Pool;
import dev.stirrup.numeric.parallel.Abandoned;
import dev.stirrup.numeric.parallel.MeteredLock;
import dev.stirrup.symbolic.assembly.Tasks;

/**
 * A {@link Pool} behind a lock. L fills it from the low end and everything else from the high end,
 * so the last fronts reuse the room of the contributions.
 *
 * <p>When a piece does not fit, the waiting contributions are moved up, which leaves one gap after
 * L. Only then does the pool grow, unless that is forbidden. So on one thread it needs no more than
 * is in use at once. Sizes are multiples of 64, and every request names the task that makes it.
 */
final class SharedPool {
  private static final long HEADROOM = 128 << 10;

  final MeteredLock lock = new MeteredLock("memory");

  private final Pool pool;
  private final TaskResults results;
  private final long planned;
  private final boolean strict;

  /** The capacity up to which growing comes before moving, which holds up every thread. */
  private long allowance;

  /** The position of the end of the highest piece of L so far. */
  private long lastingEnd;

  SharedPool(Blocks memory, Tasks tasks, long planned, boolean strict) {
    pool = new Pool(memory, 2 * tasks.count() + 16);
    results = new TaskResults(pool, tasks);
    this.planned = planned;
    this.strict = strict;
  }

  /** Makes sure of the planned block. */
  void reserve() {
    if (pool.isEmpty() && planned > 0) {
      pool.add(planned);
    }
  }

  /** Adds room for a few delays to a pool that has none yet. */
  void addHeadroom() {
    try {
      reserve();
      if (!strict && pool.capacity() == planned) {
        pool.add(HEADROOM);
      }
    } catch (MemoryLimitException refused) {
      return; // The next factorization reports it, if it matters.
    }
  }

  /** Takes back every piece. */
  void begin(int threads, boolean telemetry) {
    lock.begin(threads > 1, telemetry);
    pool.reset();
    results.clear();
    allowance = MemoryPlan.allowance(planned, threads);
    lastingEnd = 0;
  }

  void release() {
    pool.release();
  }

  /** From now on, only this task can have its children's results moved. */
  void beginTask(int task) {
    lock.lock();
    results.begin(task);
    lock.unlock();
  }

  /** Keeps a piece as a task's result, and takes back its children's. */
  void endTask(int task, long address, long bytes) {
    lock.lock();
    try {
      results.end(task, address, bytes);
    } finally {
      lock.unlock();
    }
  }

  /** Returns where a result is, until its reader's next request. */
  long result(int task) {
    return results.address(task);
  }

  /** Takes back the first bytes of a result. */
  void trim(int task, long head) {
    lock.lock();
    try {
      results.trim(task, head);
    } finally {
      lock.unlock();
    }
  }

  /** Returns room from the low end. */
  long takeLasting(int task, long bytes) {
    long address = tryLasting(task, bytes);
    return address != FreeList.NONE ? address : grow(bytes, true);
  }

  /** As {@link #takeLasting}, but returns {@link FreeList#NONE} instead of growing. */
  long tryLasting(int task, long bytes) {
    lock.lock();
    try {
      long address = pool.take(bytes);
      if (mustMove(bytes) && (address == FreeList.NONE || splitsGap(address))) {
        pool.give(address, address == FreeList.NONE ? 0 : bytes);
        results.compact(task);
        address = pool.take(bytes);
      }
      lastingEnd =
          address == FreeList.NONE
              ? lastingEnd
              : Math.max(lastingEnd, pool.position(address) + bytes);
      return address;
    } finally {
      lock.unlock();
    }
  }

  private boolean mustMove(long bytes) {
    return pool.capacity() + bytes > allowance || bytes > pool.spareBytes();
  }

  /** Returns whether L would lie among the contributions, where it could never be moved. */
  private boolean splitsGap(long address) {
    return pool.position(address) > lastingEnd;
  }

  /** Returns the size of the largest free piece if moving comes before growing by this, else 0. */
  long roomInsteadOf(long bytes) {
    lock.lock();
    long room = mustMove(bytes) ? pool.largest() : 0;
    lock.unlock();
    return room;
  }

  /** Lengthens a lasting piece that ends at an address, and returns false if it cannot. */
  boolean extend(int task, long end, long bytes) {
    lock.lock();
    try {
      if (!pool.takeFrom(end, bytes)) {
        results.compact(task);
        if (!pool.takeFrom(end, bytes)) {
          return false;
        }
      }
      lastingEnd = Math.max(lastingEnd, pool.position(end) + bytes);
      return true;
    } finally {
      lock.unlock();
    }
  }

  /** Makes room, if moving can, for several temporary pieces that cannot be moved themselves. */
  void expect(int task, long bytes) {
    lock.lock();
    try {
      if (pool.largest() < bytes && mustMove(bytes)) {
        results.compact(task);
      }
    } finally {
      lock.unlock();
    }
  }

  /** Returns room that will be given back. */
  long takeTemporary(int task, long bytes) {
    if (bytes == 0) {
      return 0;
    }
    long address;
    lock.lock();
    try {
      address = pool.takeHigh(bytes);
      if (address == FreeList.NONE && mustMove(bytes)) {
        results.compact(task);
        address = pool.takeHigh(bytes);
      }
    } finally {
      lock.unlock();
    }
    return address != FreeList.NONE ? address : grow(bytes, false);
  }

  /** The system clears a new block, so the other threads are not kept waiting for that. */
  private long grow(long bytes, boolean lasting) {
    if (strict) {
      throw Abandoned.NO_ROOM;
    }
    long size;
    lock.lock();
    try {
      if (mustMove(bytes)) {
        pool.dropUnused();
      }
      size = pool.growth(bytes);
    } finally {
      lock.unlock();
    }
    long block = pool.allocate(size);
    lock.lock();
    try {
      pool.add(block, size);
      return lasting ? pool.take(bytes) : pool.takeHigh(bytes);
    } finally {
      lock.unlock();
    }
  }

  void give(long address, long bytes) {
    if (bytes > 0) {
      lock.lock();
      try {
        pool.give(address, bytes);
      } finally {
        lock.unlock();
      }
    }
  }
}
