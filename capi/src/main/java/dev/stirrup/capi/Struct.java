package dev.stirrup.capi;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * A copy of a C struct whose first member is its size, and whose others fill words of 64 bits. They
 * are taken and put in the order of their declaration.
 *
 * <p>The caller's struct may be shorter than this release's. A member that it lacks is taken as 0,
 * and is not written. If it is longer, the members that this release lacks are written as 0.
 */
final class Struct {
  private static final int MOST_WORDS = 256;

  private final long[] words = new long[MOST_WORDS];
  private String name = "";
  private long address;
  private int length;
  private int next = 1;

  /** Copies the caller's struct. */
  Struct read(String structName, long at) {
    Native.read(at, words, 1);
    start(structName, at, words[0]);
    Native.read(at, words, length);
    return this;
  }

  /** Starts a struct of the given size in bytes. */
  Struct start(String structName, long at, long size) {
    if (size < 2 * Long.BYTES || size > MOST_WORDS * Long.BYTES || size % Long.BYTES != 0) {
      throw new IllegalArgumentException(
          structName + "->size is " + size + ", but must be sizeof the struct");
    }
    name = structName;
    address = at;
    length = (int) (size / Long.BYTES);
    words[0] = size;
    next = 1;
    return this;
  }

  /** Lays the caller's struct, or nothing for NULL, over the members that have been put here. */
  Struct overlay(String structName, long at) {
    int defaults = next;
    length = 0;
    if (at != 0) {
      read(structName, at);
    }
    length = Math.max(length, defaults);
    next = 1;
    return this;
  }

  long word() {
    int k = next++;
    return k < length ? words[k] : 0;
  }

  double real() {
    return Double.longBitsToDouble(word());
  }

  boolean flag() {
    return word() != 0;
  }

  int integer(String member) {
    long value = word();
    if (value != (int) value) {
      throw new IllegalArgumentException(member + " is " + value + ", which is out of range");
    }
    return (int) value;
  }

  int length(String member) {
    return Native.length(member, word());
  }

  /** Refuses a member from a later release that is set, since it would be ignored. */
  void requireNoMore() {
    while (next < length) {
      if (word() != 0) {
        throw new IllegalArgumentException(name + " sets a member that this release lacks");
      }
    }
  }

  Struct put(long value) {
    words[next++] = value;
    return this;
  }

  Struct putReal(double value) {
    return put(Double.doubleToRawLongBits(value));
  }

  Struct putFlag(boolean value) {
    return put(value ? 1 : 0);
  }

  /** Puts an array of characters, whose bytes are a multiple of 8. */
  Struct putText(int bytes, String text) {
    ByteBuffer buffer = ByteBuffer.wrap(Arrays.copyOf(Native.terminated(text, bytes), bytes));
    buffer.order(ByteOrder.nativeOrder());
    while (buffer.hasRemaining()) {
      put(buffer.getLong());
    }
    return this;
  }

  /** Writes the struct back, and returns success. */
  int write() {
    while (next < length) {
      put(0);
    }
    Native.write(address, words, length);
    return Status.SUCCESS;
  }
}
