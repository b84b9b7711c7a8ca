package dev.stirrup.symbolic.dissection;

import java.util.Arrays;

/**
 * A bucket queue of vertices by gain, for gains that only rise.
 *
 * <p>A vertex whose gain rose is added again, and the caller skips the older entries, which come
 * out later. Gains are rounded to a scale and clamped, so every operation takes constant time.
 */
final class GainQueue {
  private static final int BUCKETS = 256;

  /** The bucket of gain zero. A gain is at most the vertex's weight; a loss can be far more. */
  private static final int ZERO = 192;

  /** A typical vertex weight spans this many bits of buckets: more is finer but clamps sooner. */
  private static final int RESOLUTION_BITS = 4;

  private final int[] head = new int[BUCKETS];
  private final long[] occupied = new long[BUCKETS / Long.SIZE];

  /** Pairs of a vertex and the position of the next pair in its bucket, or -1. */
  private int[] entries = new int[1024];

  private int used;
  private int shift;

  /** Empties the queue and fits its scale to vertices of the given typical weight. */
  void reset(int typicalWeight) {
    Arrays.fill(occupied, 0);
    used = 0;
    shift =
        Math.max(0, Integer.SIZE - Integer.numberOfLeadingZeros(typicalWeight) - RESOLUTION_BITS);
  }

  void add(int vertex, int gain) {
    int bucket = Math.min(Math.max(gain >> shift, -ZERO), BUCKETS - 1 - ZERO) + ZERO;
    if (used == entries.length) {
      entries = Arrays.copyOf(entries, 2 * used);
    }
    long word = occupied[bucket >> 6];
    entries[used] = vertex;
    entries[used + 1] = head[bucket] | (((int) (word >>> bucket) & 1) - 1);
    head[bucket] = used;
    occupied[bucket >> 6] = word | 1L << bucket;
    used += 2;
  }

  /** Removes and returns the latest entry among those of most gain, or -1 if there is none. */
  int poll() {
    for (int w = occupied.length - 1; w >= 0; w--) {
      long word = occupied[w];
      if (word != 0) {
        int bucket = w * Long.SIZE + Long.SIZE - 1 - Long.numberOfLeadingZeros(word);
        int entry = head[bucket];
        int next = entries[entry + 1];
        head[bucket] = next;
        occupied[w] = word ^ (long) (next >>> 31) << bucket;
        return entries[entry];
      }
    }
    return -1;
  }
}
