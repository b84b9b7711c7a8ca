package dev.stirrup.lu.basis;

import dev.stirrup.memory.Raw;

/**
 * An off-heap array of doubles, reached by an int index. Masking the base and the index apart lets
 * the compiler hoist the first, and fold the sum into the load.
 */
public final class RawDoubles {
  private RawDoubles() {}

  /** Loads an element. */
  public static double get(long base, int index) {
    Raw.check(base + 8L * index, 8);
    return (double) Raw.DOUBLE.get(Raw.ALL, offset(base, index));
  }

  /** Stores an element. */
  public static void set(long base, int index, double value) {
    Raw.check(base + 8L * index, 8);
    Raw.DOUBLE.set(Raw.ALL, offset(base, index), value);
  }

  private static long offset(long base, int index) {
    return (base & Raw.ADDRESS_MASK) + (Integer.toUnsignedLong(index) << 3);
  }
}
