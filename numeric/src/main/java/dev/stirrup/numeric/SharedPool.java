package dev.stirrup.numeric;

import dev.stirrup.memory.Blocks;
import dev.stirrup.memory.FreeList;
import dev.stirrup.memory.MemoryLimitException;
import dev.stirrup.memory.Pool;
import dev.stirrup.numeric.parallel.Abandoned;
import dev.stirrup.numeric.parallel.MeteredLock;

/**
 * A {@link Pool} behind a lock, which grows on demand unless that is forbidden. L fills it from one
 * end and everything else from the other, so the last fronts reuse the room of the contributions.
 */
final class SharedPool {
  private static final long HEADROOM = 128 << 10;

  final MeteredLock lock;

  private final Pool pool;
  private final long planned;
  private final boolean strict;

  SharedPool(Blocks memory, int pieces, long planned, boolean strict) {
    lock = new MeteredLock("memory");
    pool = new Pool(memory, pieces);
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
  void begin(boolean shared, boolean telemetry) {
    lock.begin(shared, telemetry);
    pool.reset();
  }

  void release() {
    pool.release();
  }

  /** Returns room for L; sizes are multiples of 64. */
  long takeLasting(long bytes) {
    return take(bytes, true);
  }

  /** Returns room that will be given back. */
  long takeTemporary(long bytes) {
    return take(bytes, false);
  }

  private long take(long bytes, boolean lasting) {
    if (bytes == 0) {
      return 0;
    }
    lock.lock();
    try {
      long address = lasting ? pool.take(bytes) : pool.takeHigh(bytes);
      if (address == FreeList.NONE) {
        if (strict) {
          throw Abandoned.NO_ROOM;
        }
        pool.grow(bytes);
        address = lasting ? pool.take(bytes) : pool.takeHigh(bytes);
      }
      return address;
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
