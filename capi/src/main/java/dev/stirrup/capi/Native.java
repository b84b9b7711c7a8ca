package dev.stirrup.capi;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_INT_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;

import java.lang.foreign.MemorySegment;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** Copies between the caller's memory and arrays. The library itself never sees an address. */
final class Native {
  /** The longest array that every JVM can make. */
  static final int MAX_LENGTH = Integer.MAX_VALUE - 8;

  @SuppressWarnings("restricted")
  private static final MemorySegment ALL = MemorySegment.NULL.reinterpret(Long.MAX_VALUE);

  private Native() {}

  /** Returns an address, which may be NULL only if nothing lies there. */
  static long require(String name, long address, long length) {
    if (address == 0 && length > 0) {
      throw new IllegalArgumentException(name + " is NULL");
    }
    return address;
  }

  /** Returns a number that can be the length of an array. */
  static int length(String name, long value) {
    if (value < 0 || value > MAX_LENGTH) {
      throw new IllegalArgumentException(
          name + " is " + value + ", outside [0, " + MAX_LENGTH + "]");
    }
    return (int) value;
  }

  static int[] ints(String name, long address, int length) {
    require(name, address, length);
    int[] array = new int[length];
    read(address, array, length);
    return array;
  }

  static long[] longs(String name, long address, int length) {
    require(name, address, length);
    long[] array = new long[length];
    read(address, array, length);
    return array;
  }

  static double[] doubles(String name, long address, int length) {
    require(name, address, length);
    double[] array = new double[length];
    read(address, array, 0, length);
    return array;
  }

  static String text(long address) {
    return ALL.getString(address);
  }

  static void read(long address, int[] array, int length) {
    MemorySegment.copy(ALL, JAVA_INT_UNALIGNED, address, array, 0, length);
  }

  static void read(long address, long[] array, int length) {
    MemorySegment.copy(ALL, JAVA_LONG_UNALIGNED, address, array, 0, length);
  }

  static void read(long address, double[] array, int offset, int length) {
    MemorySegment.copy(ALL, JAVA_DOUBLE_UNALIGNED, address, array, offset, length);
  }

  static void write(long address, int[] array, int length) {
    MemorySegment.copy(array, 0, ALL, JAVA_INT_UNALIGNED, address, length);
  }

  static void write(long address, long[] array, int length) {
    MemorySegment.copy(array, 0, ALL, JAVA_LONG_UNALIGNED, address, length);
  }

  static void write(long address, double[] array, int offset, int length) {
    MemorySegment.copy(array, offset, ALL, JAVA_DOUBLE_UNALIGNED, address, length);
  }

  /** Writes a whole array, unless the address is NULL. */
  static void offer(long address, int[] array) {
    if (address != 0) {
      write(address, array, array.length);
    }
  }

  /** Writes a whole array, unless the address is NULL. */
  static void offer(long address, double[] array) {
    if (address != 0) {
      write(address, array, 0, array.length);
    }
  }

  static int getInt(long address) {
    return ALL.get(JAVA_INT_UNALIGNED, address);
  }

  static void putInt(long address, int value) {
    ALL.set(JAVA_INT_UNALIGNED, address, value);
  }

  static void putLong(long address, long value) {
    ALL.set(JAVA_LONG_UNALIGNED, address, value);
  }

  static void putDouble(long address, double value) {
    putLong(address, Double.doubleToRawLongBits(value));
  }

  /** Writes a C string, which is cut if the room is too small. */
  static void putText(long address, int room, String text) {
    byte[] bytes = terminated(text, room);
    MemorySegment.copy(bytes, 0, ALL, JAVA_BYTE, address, bytes.length);
  }

  /** Returns at most that many bytes: whole characters in UTF-8, and then a zero. */
  static byte[] terminated(String text, int room) {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    int length = Math.min(bytes.length, room - 1);
    while (length < bytes.length && (bytes[length] & 0xC0) == 0x80) {
      length--;
    }
    byte[] cut = Arrays.copyOf(bytes, length + 1);
    cut[length] = 0;
    return cut;
  }
}
