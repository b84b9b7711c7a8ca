package dev.stirrup.lu.dense;

import dev.stirrup.memory.MemoryLimitException;
import dev.stirrup.memory.Raw;

/** Operations on contiguous doubles off the heap. */
final class Vectors {
  private Vectors() {}

  /** Returns the bytes of an array of doubles, refusing a size that overflows. */
  static long bytes(long rows, long columns) {
    if (rows * columns > Long.MAX_VALUE / 16) {
      throw new MemoryLimitException(Long.MAX_VALUE);
    }
    return 8 * rows * columns;
  }

  /** y -= factor·x. */
  static void subtractMultiple(int count, double factor, long x, long y) {
    if (factor != 0) {
      for (long at = 0; at < 8L * count; at += 8) {
        Raw.putDouble(y + at, Raw.getDouble(y + at) - factor * Raw.getDouble(x + at));
      }
    }
  }

  /** Returns xᵀ·y. */
  static double dot(int count, long x, long y) {
    double sum = 0;
    for (long at = 0; at < 8L * count; at += 8) {
      sum += Raw.getDouble(x + at) * Raw.getDouble(y + at);
    }
    return sum;
  }

  static void divide(int count, double divisor, long x) {
    for (long at = x, end = x + 8L * count; at != end; at += 8) {
      Raw.putDouble(at, Raw.getDouble(at) / divisor);
    }
  }

  /** Returns the largest magnitude, which is not finite if any entry is not. */
  static double largest(int count, long x) {
    long bits = 0;
    for (long at = x, end = x + 8L * count; at != end; at += 8) {
      bits = Math.max(bits, Raw.getLong(at) & Long.MAX_VALUE);
    }
    return Double.longBitsToDouble(bits);
  }

  static void swap(long one, long other) {
    double value = Raw.getDouble(one);
    Raw.putDouble(one, Raw.getDouble(other));
    Raw.putDouble(other, value);
  }
}
