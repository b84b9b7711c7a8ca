package dev.stirrup.capi;

/** The indices and values of a sparse argument, in arrays that are reused and may be longer. */
final class Entries {
  private int[] indices = {};
  private double[] values = {};
  private double[] dense = {};

  /** Returns a copy of the caller's indices. */
  int[] indices(String name, long address, int count) {
    Native.require(name, address, count);
    indices = indices.length < count ? new int[count] : indices;
    Native.read(address, indices, count);
    return indices;
  }

  /** Returns the indices from 0 to {@code count - 1}. */
  int[] all(int count) {
    indices = indices.length < count ? new int[count] : indices;
    for (int k = 0; k < count; k++) {
      indices[k] = k;
    }
    return indices;
  }

  /** Returns room for that many values. */
  double[] room(int count) {
    values = values.length < count ? new double[count] : values;
    return values;
  }

  /** Takes a pointer, and returns a copy of the caller's values. */
  double[] values(Call call, String name, int count) {
    Native.read(call.array(name, count), room(count), 0, count);
    return values;
  }

  /** Returns an array of exactly that length, as a whole vector must have. */
  double[] dense(int length) {
    dense = dense.length == length ? dense : new double[length];
    return dense;
  }
}
