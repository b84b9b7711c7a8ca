package dev.stirrup.lu.basis;

import dev.stirrup.matrix.internal.Magnitudes;
import java.util.Arrays;

/** A packed vector: the first {@code count} pairs of index and value, no index twice. */
public final class PackedVector {
  public int[] index = new int[0];
  public double[] value = new double[0];
  public int count;

  /** Makes room for the given number of entries. */
  public void reserve(int capacity) {
    index = Capacity.atLeast(index, capacity);
    value = Capacity.atLeast(value, capacity);
  }

  /** Appends an entry, for which there must be room. */
  public void add(int at, double entry) {
    index[count] = at;
    value[count] = entry;
    count++;
  }

  /** Becomes a copy of another vector. */
  public void copy(PackedVector other) {
    int length = other.count;
    System.arraycopy(other.index, 0, index, 0, length);
    System.arraycopy(other.value, 0, value, 0, length);
    count = length;
  }

  /** Tells whether both hold the same entries in the same order. */
  public boolean sameAs(PackedVector other) {
    return count == other.count
        && Arrays.equals(index, 0, count, other.index, 0, count)
        && Arrays.equals(value, 0, count, other.value, 0, count);
  }

  /** Becomes the nonzeros among the first elements of an array. */
  public void gather(double[] dense, int length) {
    gather(dense, 0, length);
  }

  /** Becomes the nonzeros in a part of an array, counted from its start. */
  public void gather(double[] dense, int offset, int length) {
    count = 0;
    for (int i = 0; i < length; i++) {
      if (dense[offset + i] != 0) {
        add(i, dense[offset + i]);
      }
    }
  }

  /** Overwrites the first elements of an array with this vector. */
  public void expand(double[] dense, int length) {
    expand(dense, 0, length);
  }

  /** Overwrites a part of an array with this vector. */
  public void expand(double[] dense, int offset, int length) {
    Arrays.fill(dense, offset, offset + length, 0);
    for (int k = 0; k < count; k++) {
      dense[offset + index[k]] = value[k];
    }
  }

  /** Multiplies each entry by the factor at its index. */
  public void scale(double[] factor) {
    for (int k = 0; k < count; k++) {
      value[k] *= factor[index[k]];
    }
  }

  /** Replaces each index by its image under a map. */
  public void renumber(int[] map) {
    int[] indices = index;
    for (int k = 0, end = count; k < end; k++) {
      indices[k] = map[indices[k]];
    }
  }

  /** Returns the value at an index, by a linear search. */
  public double find(int at) {
    for (int k = 0; k < count; k++) {
      if (index[k] == at) {
        return value[k];
      }
    }
    return 0;
  }

  /** Returns the largest magnitude of an entry times the weight at its index. */
  public double largestTimes(double[] weight) {
    long bits = 0;
    for (int k = 0; k < count; k++) {
      double term = value[k] * weight[index[k]];
      bits = Math.max(bits, Double.doubleToRawLongBits(term) & Long.MAX_VALUE);
    }
    return Double.longBitsToDouble(bits);
  }

  /** Returns the largest magnitude, which is not finite if any entry is not. */
  public double largest() {
    return Magnitudes.largest(value, 0, count);
  }
}
