package dev.stirrup.lu.basis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import java.util.TreeSet;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StepQueueTest {
  /** Steps arrive ahead of the one being taken, as in a solve, over every level of the bitmap. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void givesStepsInOrder(boolean ascending) {
    int bound = 1 << 20;
    Random random = new Random(1);
    StepQueue queue = new StepQueue();
    TreeSet<Integer> expected = new TreeSet<>();
    queue.reserve(bound);
    for (int step : new int[] {0, 63, 64, 4095, 4096, (1 << 18) - 1, 1 << 18, bound - 1}) {
      queue.add(step);
      expected.add(step);
    }
    int word;
    while ((word = ascending ? queue.firstWord() : queue.lastWord()) != StepQueue.EMPTY) {
      int step;
      while ((step = queue.poll(word, ascending)) != StepQueue.EMPTY) {
        assertEquals(ascending ? expected.pollFirst() : expected.pollLast(), step);
        int next = step + (ascending ? 1 : -1) * (1 + random.nextInt(1 << random.nextInt(16)));
        if (next >= 0 && next < bound) {
          queue.add(next);
          expected.add(next);
        }
      }
      queue.retire(word);
    }
    assertTrue(expected.isEmpty());
  }
}
