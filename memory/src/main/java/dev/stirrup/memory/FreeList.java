package dev.stirrup.memory;

import java.util.Arrays;

/** Free address ranges, in ascending order, with neighbours joined. Not thread-safe. */
public final class FreeList {
  /** What {@link #take} returns when no range is large enough. */
  public static final long NONE = -1;

  private long[] start;
  private long[] end;
  private int count;

  /** Makes an empty list that holds the given number of ranges before it allocates. */
  public FreeList(int capacity) {
    start = new long[Math.max(capacity, 4)];
    end = new long[start.length];
  }

  /** Forgets every range. */
  public void clear() {
    count = 0;
  }

  /**
   * Returns the start of the given bytes, cut from the lowest range that has them. Unlike the best
   * fit, that keeps such pieces together.
   */
  public long take(long bytes) {
    for (int i = 0; i < count; i++) {
      long address = start[i];
      if (end[i] - address >= bytes) {
        start[i] += bytes;
        if (start[i] == end[i]) {
          remove(i);
        }
        return address;
      }
    }
    return NONE;
  }

  /** As {@link #take}, but cut from the end of the highest range that has them. */
  public long takeHigh(long bytes) {
    for (int i = count - 1; i >= 0; i--) {
      long address = end[i] - bytes;
      if (address >= start[i]) {
        end[i] = address;
        if (start[i] == address) {
          remove(i);
        }
        return address;
      }
    }
    return NONE;
  }

  /**
   * Cuts the given bytes from the range that starts at an address, if there is one and it has them.
   */
  public boolean takeFrom(long address, long bytes) {
    int at = Arrays.binarySearch(start, 0, count, address);
    if (at < 0 || end[at] - address < bytes) {
      return false;
    }
    start[at] += bytes;
    if (start[at] == end[at]) {
      remove(at);
    }
    return true;
  }

  /** Returns the size of the largest range. */
  public long largest() {
    long largest = 0;
    for (int i = 0; i < count; i++) {
      largest = Math.max(largest, end[i] - start[i]);
    }
    return largest;
  }

  /** Adds a range that overlaps no free one. */
  public void give(long address, long bytes) {
    if (bytes == 0) {
      return;
    }
    int at = -Arrays.binarySearch(start, 0, count, address) - 1;
    boolean joinsLeft = at > 0 && end[at - 1] == address;
    boolean joinsRight = at < count && start[at] == address + bytes;
    if (joinsLeft && joinsRight) {
      end[at - 1] = end[at];
      remove(at);
    } else if (joinsLeft) {
      end[at - 1] += bytes;
    } else if (joinsRight) {
      start[at] = address;
    } else {
      insert(at, address, address + bytes);
    }
  }

  private void insert(int at, long from, long to) {
    if (count == start.length) {
      start = Arrays.copyOf(start, 2 * count);
      end = Arrays.copyOf(end, 2 * count);
    }
    System.arraycopy(start, at, start, at + 1, count - at);
    System.arraycopy(end, at, end, at + 1, count - at);
    start[at] = from;
    end[at] = to;
    count++;
  }

  private void remove(int at) {
    count--;
    System.arraycopy(start, at + 1, start, at, count - at);
    System.arraycopy(end, at + 1, end, at, count - at);
  }
}
