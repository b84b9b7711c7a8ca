package dev.stirrup.matrix.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.stirrup.matrix.SymmetricMatrix;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class EntryMapTest {
  private static EntryMap map(int[] rows, int[] cols) {
    return MatrixAccess.entryMap(SymmetricMatrix.fromTriplets(2, rows, cols, new double[3]));
  }

  private final EntryMap ordered = map(new int[] {0, 1, 1}, new int[] {0, 0, 1});
  private final EntryMap repeated = map(new int[] {1, 0, 1}, new int[] {1, 1, 1});

  @Test
  void aRefusalLeavesTheStoredValues() {
    double[] stored = {7, 8, 9};
    for (double[] bad : new double[][] {{1, 2}, {1, 2, Double.NaN}, {1, -1 / 0.0, 3}}) {
      for (EntryMap map : List.of(ordered, repeated)) {
        assertThrows(IllegalArgumentException.class, () -> map.gather(bad, stored));
        assertThrows(
            IllegalArgumentException.class, () -> map.gather(MemorySegment.ofArray(bad), stored));
      }
    }
    double[] overflowing = {1e308, 1, 1e308};
    assertThrows(IllegalArgumentException.class, () -> repeated.gather(overflowing, stored));
    assertArrayEquals(new double[] {7, 8, 9}, stored);
    ordered.gather(overflowing, stored);
    assertArrayEquals(overflowing, stored);
  }

  @Test
  void aNanIsFoundAtEveryPlace() {
    int[] diagonal = IntStream.range(0, 19).toArray();
    var a = SymmetricMatrix.fromTriplets(19, diagonal, diagonal, new double[19]);
    for (int k : diagonal) {
      double[] values = new double[19];
      values[k] = Double.NaN;
      assertEquals(k, assertThrows(EntryException.class, () -> a.withValues(values)).entry());
    }
  }

  @Test
  void newValuesShareThePattern() {
    SymmetricMatrix a = MatrixAccess.symmetric(ordered.pattern(), new double[] {1, 2, 3});
    assertSame(ordered.pattern(), MatrixAccess.pattern(a.withValues(new double[3])));
  }

  @Test
  void gatheringAllocatesNothingFromAnyKindOfSegment() {
    var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    double[] values = {1, 2, 4};
    double[] stored = new double[3];
    try (var arena = Arena.ofConfined()) {
      MemorySegment[] kinds = {
        MemorySegment.ofArray(new double[3]),
        MemorySegment.ofArray(new byte[24]),
        arena.allocate(25).asSlice(1)
      };
      for (MemorySegment segment : kinds) {
        segment.copyFrom(MemorySegment.ofArray(values));
        repeated.gather(segment, stored);
        assertArrayEquals(new double[] {2, 5, 0}, stored);
        ordered.gather(segment, new double[3]);
      }
      long least = Long.MAX_VALUE;
      for (int round = 0; round < 5; round++) {
        long before = threads.getCurrentThreadAllocatedBytes();
        for (int k = 0; k < 3000; k++) {
          ordered.gather(kinds[k % 3], stored);
          repeated.gather(kinds[k % 3], stored);
          repeated.gather(values, stored);
        }
        least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
      }
      assertEquals(0, least);
    }
  }
}
