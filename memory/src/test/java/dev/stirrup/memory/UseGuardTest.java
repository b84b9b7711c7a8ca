package dev.stirrup.memory;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

/** Readers, writers and closing exclude each other. */
class UseGuardTest {
  private final Blocks memory = new Blocks();
  private final UseGuard guard = new UseGuard("thing", memory);

  private static void refused(String message, Executable... calls) {
    for (Executable call : calls) {
      assertEquals(message, assertThrows(IllegalStateException.class, call).getMessage());
    }
  }

  @Test
  void everyStateRefusesWhatItMust() {
    memory.allocate(64);
    guard.enter();
    refused("the thing is in use by another call", guard::enter, guard::enterShared, guard::close);
    guard.exit();
    guard.enterShared();
    guard.enterShared();
    guard.exitShared();
    refused("the thing is in use by another call", guard::enter, guard::close);
    guard.exitShared();
    assertEquals(64, memory.currentBytes());
    guard.close();
    guard.close();
    assertEquals(0, memory.currentBytes());
    refused("the thing is closed", guard::enter, guard::enterShared, guard::requireOpen);
  }

  @Test
  void racingWritersNeverOverlap() {
    int[] unguarded = {0};
    AtomicInteger admitted = new AtomicInteger();
    AtomicInteger refused = new AtomicInteger();
    IntStream.range(0, 100_000)
        .parallel()
        .forEach(
            i -> {
              try {
                guard.enter();
                unguarded[0]++;
                guard.exit();
                admitted.incrementAndGet();
              } catch (IllegalStateException busy) {
                refused.incrementAndGet();
              }
            });
    assertEquals(admitted.get(), unguarded[0]);
    assertTrue(refused.get() < 100_000);
  }
}
