package dev.stirrup.memory;

import java.util.Arrays;

/** The checked mode's list of live address ranges, over all owners. */
final class LiveBlocks {
  /** Sorted (start, end) pairs, replaced whole so that readers need no lock. */
  private static volatile long[] ranges = new long[0];

  private LiveBlocks() {}

  static synchronized void add(long address, long bytes) {
    long[] old = ranges;
    int at = 2 * (find(old, address) + 1);
    long[] next = Arrays.copyOf(old, old.length + 2);
    System.arraycopy(old, at, next, at + 2, old.length - at);
    next[at] = address;
    next[at + 1] = address + bytes;
    ranges = next;
  }

  static synchronized void remove(long address) {
    long[] old = ranges;
    int at = 2 * find(old, address);
    long[] next = Arrays.copyOf(old, old.length - 2);
    System.arraycopy(old, at + 2, next, at, next.length - at);
    ranges = next;
  }

  static void check(long address, long bytes) {
    long[] live = ranges;
    int block = find(live, address);
    if (block < 0 || bytes < 0 || address + bytes > live[2 * block + 1]) {
      throw outside(address, bytes);
    }
  }

  private static AssertionError outside(long address, long bytes) {
    return new AssertionError(
        bytes + " bytes at 0x" + Long.toHexString(address) + " lie outside every live block");
  }

  /** Returns the last block that starts at or before the address, or -1. */
  private static int find(long[] live, long address) {
    int low = -1;
    int high = live.length >> 1;
    while (high - low > 1) {
      int middle = (low + high) >> 1;
      if (live[2 * middle] <= address) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
