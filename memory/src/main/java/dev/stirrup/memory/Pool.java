package dev.stirrup.memory;

import java.util.Arrays;

/**
 * Hands out pieces of a few large blocks, which it keeps until told to let go, so that repeating a
 * computation allocates nothing. Sizes are multiples of {@link Blocks#ALIGNMENT}. Not thread-safe.
 */
public final class Pool {
  /** A new block is at least this share of the pool: larger wastes more, smaller grows oftener. */
  private static final int GROWTH_SHARE = 16;

  private static final long LEAST_GROWTH = 16 << 10;

  private final Blocks owner;
  private final FreeList free;
  private long[] addresses = new long[4];
  private long[] sizes = new long[4];
  private int blocks;
  private long capacity;

  /** Makes an empty pool for about the given number of pieces at once. */
  public Pool(Blocks owner, int pieces) {
    this.owner = owner;
    free = new FreeList(pieces);
  }

  /** Returns a piece, or {@link FreeList#NONE} if the pool would have to grow. */
  public long take(long bytes) {
    return free.take(bytes);
  }

  /** As {@link #take}, from the other end, which keeps pieces of another lifetime apart. */
  public long takeHigh(long bytes) {
    return free.takeHigh(bytes);
  }

  /** Takes back a piece, or any aligned part of one. */
  public void give(long address, long bytes) {
    Raw.poison(address, bytes);
    free.give(address, bytes);
  }

  /**
   * Adds a block that has room for the given piece.
   *
   * @throws MemoryLimitException if the owner refuses
   */
  public void grow(long bytes) {
    long spare = (owner.spareBytes() - Blocks.ALIGNMENT) & -Blocks.ALIGNMENT;
    long wanted = Math.max(LEAST_GROWTH, (capacity / GROWTH_SHARE) & -Blocks.ALIGNMENT);
    add(Math.max(bytes, Math.min(wanted, spare)));
  }

  /**
   * Adds a block of exactly the given size.
   *
   * @throws MemoryLimitException if the owner refuses
   */
  public void add(long bytes) {
    if (blocks == addresses.length) {
      addresses = Arrays.copyOf(addresses, 2 * blocks);
      sizes = Arrays.copyOf(sizes, 2 * blocks);
    }
    // The spare line keeps neighbouring blocks from ever joining in the free list.
    long address = owner.allocate(bytes + Blocks.ALIGNMENT);
    addresses[blocks] = address;
    sizes[blocks++] = bytes;
    capacity += bytes;
    free.give(address, bytes);
  }

  /** Takes back every piece. */
  public void reset() {
    free.clear();
    for (int i = 0; i < blocks; i++) {
      give(addresses[i], sizes[i]);
    }
  }

  /** Frees every block; the pool can be used again. */
  public void release() {
    free.clear();
    while (blocks > 0) {
      owner.free(addresses[--blocks]);
    }
    capacity = 0;
  }

  /** Returns the bytes in all blocks. */
  public long capacity() {
    return capacity;
  }

  /** Returns whether the pool holds no block. */
  public boolean isEmpty() {
    return blocks == 0;
  }
}
