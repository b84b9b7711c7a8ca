package dev.stirrup.memory;

import java.util.Arrays;

/**
 * Hands out pieces of a few large blocks, which it keeps until told to let go, so that repeating a
 * computation allocates nothing. Sizes are multiples of {@link Blocks#ALIGNMENT}. Not thread-safe.
 *
 * <p>The blocks count as lying end to end in the order in which they were added, wherever the
 * system has put them. "Low" and "high" refer to the <em>position</em> in that row.
 */
public final class Pool {
  /** A new block is at least this share of the pool: larger wastes more, smaller grows oftener. */
  private static final int GROWTH_SHARE = 16;

  private static final long LEAST_GROWTH = 16 << 10;

  private final Blocks owner;
  private final FreeList free;
  private long[] addresses = new long[4];
  private long[] positions = new long[4];
  private long[] sizes = new long[4];
  private int blocks;
  private long capacity;
  private long nextPosition;

  /** Makes an empty pool for about the given number of pieces at once. */
  public Pool(Blocks owner, int pieces) {
    this.owner = owner;
    free = new FreeList(pieces);
  }

  /** Returns the position of an address in a block, or at its end. */
  public long position(long address) {
    return translate(address, addresses, positions);
  }

  private long address(long position) {
    return translate(position, positions, addresses);
  }

  private long translate(long place, long[] from, long[] to) {
    for (int i = 0; i < blocks; i++) {
      if (place >= from[i] && place <= from[i] + sizes[i]) {
        return to[i] + place - from[i];
      }
    }
    return FreeList.NONE;
  }

  /** Returns the lowest piece, or {@link FreeList#NONE} if the pool would have to grow. */
  public long take(long bytes) {
    return address(free.take(bytes));
  }

  /** As {@link #take}, from the other end, which keeps pieces of another lifetime apart. */
  public long takeHigh(long bytes) {
    return address(free.takeHigh(bytes));
  }

  /** Takes the bytes from an address on, if a free range starts there and has them. */
  public boolean takeFrom(long address, long bytes) {
    return free.takeFrom(position(address), bytes);
  }

  /** Takes back a piece, or any aligned part of one. */
  public void give(long address, long bytes) {
    Raw.poison(address, bytes);
    free.give(position(address), bytes);
  }

  /** Returns the size of the largest piece that can be had. */
  public long largest() {
    return free.largest();
  }

  /** Moves a piece, with its contents, as high as it can go, and returns its new address. */
  public long raise(long address, long bytes) {
    free.give(position(address), bytes);
    long moved = takeHigh(bytes);
    Raw.copy(address, moved, moved == address ? 0 : bytes);
    return moved;
  }

  /** Frees the blocks of which no piece is in use. */
  public void dropUnused() {
    for (int i = blocks - 1; i >= 0; i--) {
      if (free.takeFrom(positions[i], sizes[i])) {
        owner.free(addresses[i]);
        capacity -= sizes[i];
        addresses[i] = addresses[--blocks];
        positions[i] = positions[blocks];
        sizes[i] = sizes[blocks];
      }
    }
  }

  /** Returns the size of the block to add for a piece that has found no room. */
  public long growth(long bytes) {
    long wanted = Math.max(LEAST_GROWTH, (capacity / GROWTH_SHARE) & -Blocks.ALIGNMENT);
    return Math.max(bytes, Math.min(wanted, spareBytes()));
  }

  /** Returns the size of the largest block that the owner's limit allows. */
  public long spareBytes() {
    return (owner.spareBytes() - Blocks.ALIGNMENT) & -Blocks.ALIGNMENT;
  }

  /**
   * Returns a new block for {@link #add(long, long)}. This is the slow part of growing, and any
   * thread may call it.
   *
   * @throws MemoryLimitException if the owner refuses
   */
  public long allocate(long bytes) {
    // The spare line keeps the end of one block from being the start of another.
    return owner.allocate(bytes + Blocks.ALIGNMENT);
  }

  /**
   * Adds a block of exactly the given size.
   *
   * @throws MemoryLimitException if the owner refuses
   */
  public void add(long bytes) {
    add(allocate(bytes), bytes);
  }

  /** Adds a block from {@link #allocate}. */
  public void add(long address, long bytes) {
    if (blocks == addresses.length) {
      addresses = Arrays.copyOf(addresses, 2 * blocks);
      positions = Arrays.copyOf(positions, 2 * blocks);
      sizes = Arrays.copyOf(sizes, 2 * blocks);
    }
    addresses[blocks] = address;
    positions[blocks] = nextPosition;
    sizes[blocks++] = bytes;
    capacity += bytes;
    free.give(nextPosition, bytes);
    nextPosition += bytes + Blocks.ALIGNMENT;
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
    nextPosition = 0;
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
