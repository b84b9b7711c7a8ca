package dev.stirrup.numeric;

import dev.stirrup.memory.Blocks;
import dev.stirrup.memory.FreeList;
import dev.stirrup.memory.Pool;
import dev.stirrup.numeric.parallel.Abandoned;
import dev.stirrup.numeric.parallel.MeteredLock;

/** A {@link Pool} behind a lock, which grows on demand unless that is forbidden. */
final class SharedPool {
  final MeteredLock lock;

  private final Pool pool;
  private final long planned;
  private final boolean strict;

  SharedPool(String name, Blocks memory, int pieces, long planned, boolean strict) {
    lock = new MeteredLock(name);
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

  /** Takes back every piece. */
  void begin(boolean shared, boolean telemetry) {
    lock.begin(shared, telemetry);
    pool.reset();
  }

  void release() {
    pool.release();
  }

  /** Returns {@code bytes}, a multiple of 64. */
  long take(long bytes) {
    if (bytes == 0) {
      return 0;
    }
    lock.lock();
    try {
      long address = pool.take(bytes);
      if (address == FreeList.NONE) {
        if (strict) {
          throw Abandoned.NO_ROOM;
        }
        pool.grow(bytes);
        address = pool.take(bytes);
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
