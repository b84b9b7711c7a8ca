package dev.stirrup.lu.basis;

import java.util.Arrays;

/** Grows work arrays geometrically and keeps their contents, so that steady state needs none. */
public final class Capacity {
  /** The longest array that every JVM can make. */
  private static final int LONGEST = Integer.MAX_VALUE - 8;

  private Capacity() {}

  /** Returns the array, or a longer copy if it has fewer elements than needed. */
  public static int[] atLeast(int[] array, long needed) {
    return needed <= array.length ? array : Arrays.copyOf(array, grown(array.length, needed));
  }

  /** Returns the array, or a longer copy if it has fewer elements than needed. */
  public static long[] atLeast(long[] array, long needed) {
    return needed <= array.length ? array : Arrays.copyOf(array, grown(array.length, needed));
  }

  /** Returns the array, or a longer copy if it has fewer elements than needed. */
  public static double[] atLeast(double[] array, long needed) {
    return needed <= array.length ? array : Arrays.copyOf(array, grown(array.length, needed));
  }

  private static int grown(int length, long needed) {
    if (needed > LONGEST) {
      throw new OutOfMemoryError("no array can hold " + needed + " elements");
    }
    return (int) Math.min(LONGEST, Math.max(needed, length + (long) (length >> 1)));
  }
}
