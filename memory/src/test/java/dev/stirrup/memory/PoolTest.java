package dev.stirrup.memory;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.BitSet;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** The free list against a map of bits, and the pool above it. */
class PoolTest {
  @Property(tries = 50, seed = "1")
  void theFreeListGivesTheLowestRangeThatFits(@ForAll long seed) {
    Random random = new Random(seed);
    FreeList list = new FreeList(0);
    BitSet free = new BitSet();
    list.give(0, 200);
    free.set(0, 200);
    for (int step = 0; step < 300; step++) {
      int size = random.nextInt(1, 12);
      int start = random.nextInt(200 - size);
      if (free.get(start, start + size).isEmpty()) {
        list.give(start, size);
        free.set(start, start + size);
      } else {
        int lowest =
            free.stream()
                .filter(bit -> free.nextClearBit(bit) >= bit + size)
                .findFirst()
                .orElse((int) FreeList.NONE);
        assertEquals(lowest, list.take(size));
        if (lowest >= 0) {
          free.clear(lowest, lowest + size);
        }
      }
    }
  }

  @Test
  void aPoolKeepsItsBlocksApartAndReusesThem() {
    try (Blocks memory = new Blocks()) {
      Pool pool = new Pool(memory, 1);
      for (int block = 0; block < 9; block++) {
        pool.add(128);
      }
      for (int round = 0; round < 2; round++) {
        assertEquals(FreeList.NONE, pool.take(192));
        for (int piece = 0; piece < 18; piece++) {
          Raw.fill(pool.take(64), 8, 1);
        }
        assertEquals(FreeList.NONE, pool.take(64));
        pool.reset();
      }
      assertEquals(9, memory.allocations());
      pool.release();
      assertTrue(pool.isEmpty());
      assertEquals(0, memory.currentBytes());
    }
  }

  @Test
  void aPoolGrowsByNoMoreThanTheLimitAllows() {
    try (Blocks memory = new Blocks(1000)) {
      Pool pool = new Pool(memory, 1);
      pool.add(pool.growth(128));
      assertNotEquals(FreeList.NONE, pool.take(128));
      assertThrows(MemoryLimitException.class, () -> pool.add(pool.growth(1024)));
    }
  }

  @Test
  void raisingJoinsTheHolesAndKeepsTheContents() {
    try (Blocks memory = new Blocks()) {
      Pool pool = new Pool(memory, 1);
      pool.add(512);
      long top = pool.takeHigh(64);
      long piece = pool.takeHigh(256);
      for (int k = 0; k < 32; k++) {
        Raw.putDouble(piece + 8 * k, k);
      }
      pool.give(top, 64);
      assertEquals(192, pool.largest());
      assertEquals(piece + 64, pool.raise(piece, 256));
      assertEquals(256, pool.largest());
      for (int k = 0; k < 32; k++) {
        assertEquals(k, Raw.getDouble(piece + 64 + 8 * k));
      }
      pool.add(1024);
      pool.dropUnused();
      assertEquals(512, pool.capacity());
      assertTrue(pool.takeFrom(piece - 192, 256));
    }
  }
}
