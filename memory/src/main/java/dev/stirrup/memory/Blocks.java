package dev.stirrup.memory;

import java.lang.foreign.Arena;
import java.lang.ref.Cleaner;
import java.util.HashMap;
import java.util.Map;

/**
 * Owns off-heap blocks and counts their bytes against a limit. Thread-safe.
 *
 * <p>Allocation zeroes memory and freeing stops every thread, so callers allocate big and rarely. A
 * cleaner frees the blocks of an owner that was never closed: keep it reachable while its addresses
 * are in use, as {@link UseGuard#exit} does.
 */
public final class Blocks implements AutoCloseable {
  /** A cache line, and the widest vector. */
  public static final int ALIGNMENT = 64;

  private static final Cleaner CLEANER = Cleaner.create();

  private final Held held = new Held();
  private final Cleaner.Cleanable cleanable = CLEANER.register(this, held);
  private final long limit;
  private volatile long current;
  private volatile long peak;
  private long allocations;
  private long failAt = -1;
  private boolean closed;

  /** Makes an owner without a limit. */
  public Blocks() {
    this(Long.MAX_VALUE);
  }

  /** Makes an owner that refuses to hold more than the given bytes at once. */
  public Blocks(long limit) {
    this.limit = limit;
  }

  /**
   * Returns the address of a new aligned block, whose contents are unspecified.
   *
   * @throws MemoryLimitException if the limit or the system refuses
   */
  public synchronized long allocate(long bytes) {
    if (closed) {
      throw new IllegalStateException("the memory is closed");
    }
    if (bytes < 0) {
      throw new MemoryLimitException(Long.MAX_VALUE);
    }
    long size = Math.max(bytes, 8);
    long total = size > Long.MAX_VALUE - current ? Long.MAX_VALUE : current + size;
    if (allocations++ == failAt || total > limit || total == Long.MAX_VALUE) {
      throw new MemoryLimitException(total);
    }
    Arena arena = Arena.ofShared();
    long address;
    try {
      address = arena.allocate(size, ALIGNMENT).address();
    } catch (OutOfMemoryError refused) {
      arena.close();
      throw new MemoryLimitException(total);
    }
    held.add(address, new Block(arena, size));
    current = total;
    peak = Math.max(peak, total);
    Raw.poison(address, size);
    return address;
  }

  /** Frees a block that {@link #allocate} returned. */
  public synchronized void free(long address) {
    current = current - held.remove(address);
  }

  /** Returns the bytes held now. */
  public long currentBytes() {
    return current;
  }

  /** Returns the most bytes ever held at once. */
  public long peakBytes() {
    return peak;
  }

  /** Returns the most bytes this owner may hold. */
  public long limit() {
    return limit;
  }

  /** Returns the bytes that the limit still allows. */
  long spareBytes() {
    return limit - current;
  }

  /** Returns how many allocations have been asked for. */
  public synchronized long allocations() {
    return allocations;
  }

  /** Makes one allocation fail, after the given number have succeeded. For tests of recovery. */
  public synchronized void failAfter(long successes) {
    failAt = allocations + successes;
  }

  /** Frees every block. Closing again does nothing. */
  @Override
  public synchronized void close() {
    closed = true;
    cleanable.clean();
    current = 0;
  }

  private record Block(Arena arena, long bytes) {}

  /** What the cleaner frees; it must not refer to its owner. */
  private static final class Held implements Runnable {
    private final Map<Long, Block> blocks = new HashMap<>();

    synchronized void add(long address, Block block) {
      blocks.put(address, block);
      if (Raw.CHECKED) {
        LiveBlocks.add(address, block.bytes());
      }
    }

    synchronized long remove(long address) {
      Block block = blocks.remove(address);
      if (block == null) {
        throw new IllegalStateException("no block starts at this address");
      }
      release(address, block);
      return block.bytes();
    }

    @Override
    public synchronized void run() {
      blocks.forEach(Held::release);
      blocks.clear();
    }

    private static void release(long address, Block block) {
      if (Raw.CHECKED) {
        Raw.poison(address, block.bytes());
        LiveBlocks.remove(address);
      }
      block.arena().close();
    }
  }
}
