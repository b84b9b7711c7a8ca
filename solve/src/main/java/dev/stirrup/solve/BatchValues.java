package dev.stirrup.solve;

import dev.stirrup.matrix.internal.EntryMap;
import java.util.Arrays;
import java.util.stream.IntStream;

/** One thread's way from a system's values, in the middle of a caller's array, to stored order. */
final class BatchValues {
  /** One system's values in the order given, after {@link #copy}. */
  final double[] given;

  /** One system's values in stored order, after {@link #gather}. */
  final double[] stored;

  private final EntryMap map;

  /** Where each stored value is among the given ones, or empty if they are not just reordered. */
  private final int[] source;

  private final boolean inOrder;

  BatchValues(EntryMap map) {
    this.map = map;
    given = new double[map.given()];
    stored = new double[map.pattern().entries()];
    source = given.length == stored.length ? findSources() : new int[0];
    inOrder = Arrays.equals(source, IntStream.range(0, given.length).toArray());
  }

  private int[] findSources() {
    Arrays.setAll(given, k -> k + 1);
    try {
      map.gather(given, stored);
    } catch (IllegalArgumentException unsymmetric) {
      return new int[0]; // Both triangles are declared, so each system's must be compared.
    }
    double[] sorted = stored.clone();
    Arrays.sort(sorted);
    return Arrays.equals(sorted, given)
        ? Arrays.stream(stored).mapToInt(k -> (int) k - 1).toArray()
        : new int[0];
  }

  /** Throws unless the values of every system are ones that a solver would take. */
  void check(int count, double[] values, int stride) {
    Arguments.shape("values", "stride", given.length, count, values, stride);
    for (int system = 0; system < count; system++) {
      try {
        if (source.length > 0) {
          Arguments.finite("values", values, system * stride, given.length);
        } else {
          gather(values, system * stride);
        }
      } catch (IllegalArgumentException bad) {
        throw new IllegalArgumentException("in system " + system + ", " + bad.getMessage(), bad);
      }
    }
  }

  void copy(double[] values, int offset) {
    System.arraycopy(values, offset, given, 0, given.length);
  }

  void gather(double[] values, int offset) {
    if (inOrder) {
      System.arraycopy(values, offset, stored, 0, stored.length);
    } else if (source.length == 0) {
      copy(values, offset);
      map.gather(given, stored);
    } else {
      for (int p = 0; p < source.length; p++) {
        stored[p] = values[offset + source[p]];
      }
    }
  }
}
