package dev.stirrup.capi;

import org.jspecify.annotations.Nullable;

/**
 * One call from C, whose arguments are taken in the order of its declaration. Each thread reuses
 * one, so that a call allocates nothing.
 *
 * <p>A frame is {@link #WORDS} words of 64 bits: the function's number, the address for a message,
 * and the arguments. A double travels as its bits.
 */
final class Call {
  static final int WORDS = 14;

  private final long[] frame = new long[WORDS];
  private final Struct struct = new Struct();
  private int next;
  private @Nullable Handle owned;

  boolean isRunning() {
    return next != 0;
  }

  /** Reads a frame, and returns the number of its function. */
  int begin(long address) {
    Native.read(address, frame, WORDS);
    next = 2;
    return (int) frame[0];
  }

  /** Lets go of the handle that the call owned. */
  void end() {
    next = 0;
    if (owned != null) {
      owned.release();
      owned = null;
    }
  }

  long messageAddress() {
    return frame[1];
  }

  /** Takes an integer, or a pointer that may be NULL. */
  long word() {
    return frame[next++];
  }

  /** Takes an {@code int32_t}. */
  int integer() {
    return (int) word();
  }

  double real() {
    return Double.longBitsToDouble(word());
  }

  int length(String name) {
    return Native.length(name, word());
  }

  /** Takes a pointer that must not be NULL. */
  long pointer(String name) {
    return array(name, 1);
  }

  /** Takes a pointer to that many entries. */
  long array(String name, long length) {
    return Native.require(name, word(), length);
  }

  /** Takes a leading dimension. */
  long stride(String name, int rows) {
    long stride = word();
    if (stride < rows) {
      throw new IllegalArgumentException(name + " is " + stride + ", but must be at least " + rows);
    }
    return Native.length(name, stride);
  }

  /** Takes a pointer to a struct, and reads the struct into this call's only buffer. */
  Struct struct(String name) {
    return struct.read(name, pointer(name));
  }

  /** Does the same for a pointer that may be NULL. */
  @Nullable Struct optionalStruct(String name) {
    long address = word();
    return address == 0 ? null : struct.read(name, address);
  }

  /** Takes a handle that other calls may use at the same time. */
  <T extends Handle> T shared(String name, Class<T> type) {
    return Handle.find(name, word(), type);
  }

  /** Takes a handle, and keeps other calls from it until this one ends. */
  <T extends Handle> T own(String name, Class<T> type) {
    return own(name, word(), type);
  }

  private <T extends Handle> T own(String name, long token, Class<T> type) {
    T handle = Handle.find(name, token, type);
    handle.acquire(name);
    owned = handle;
    return handle;
  }

  /** Takes a handle or NULL, and frees it. */
  int free(String name, Class<? extends Handle> type) {
    long token = word();
    if (token != 0) {
      own(name, token, type).free();
      owned = null;
    }
    return Status.SUCCESS;
  }

  /** Takes the place for a new handle, which C has checked, and writes the handle there. */
  int give(Handle handle) {
    Native.putLong(word(), handle.register());
    return Status.SUCCESS;
  }
}
