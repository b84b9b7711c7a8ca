package dev.stirrup.symbolic.ordering;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.stirrup.matrix.internal.Csc;
import dev.stirrup.matrix.internal.Helpers;
import dev.stirrup.symbolic.OrderingMethod;
import dev.stirrup.symbolic.OrderingOptions;
import dev.stirrup.symbolic.OrderingStatistics.Candidate;
import dev.stirrup.symbolic.tree.Shapes;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import org.junit.jupiter.api.Test;

class ContestTest {
  private static final Csc CUBE = Shapes.grid(16, 16, 16);

  private static OrderedPattern order(Csc lower, OrderingMethod method, ForkJoinPool pool) {
    return Orderer.order(
        lower,
        null,
        OrderingOptions.builder().method(method).build(),
        pool == null ? null : new Helpers(pool, pool.getParallelism() - 1));
  }

  private static List<OrderingMethod> tried(OrderedPattern ordered) {
    return ordered.statistics().candidates().stream().map(Candidate::method).toList();
  }

  @Test
  void autoDissectsACubeButNotAStrip() {
    assertTrue(tried(order(CUBE, OrderingMethod.AUTO, null)).contains(OrderingMethod.METIS));
    assertEquals(
        List.of(OrderingMethod.AMF),
        tried(order(Shapes.grid(4, 1000, 1), OrderingMethod.AUTO, null)));
  }

  @Test
  void noCandidateBeatsTheWinnerOfARace() {
    OrderedPattern winner = order(CUBE, OrderingMethod.RACE, null);
    assertEquals(5, tried(winner).stream().distinct().count());
    for (Candidate candidate : winner.statistics().candidates()) {
      assertTrue(
          candidate.flops() >= winner.statistics().flops()
              || candidate.entries() >= winner.statistics().entries());
    }
    assertArrayEquals(order(CUBE, winner.method(), null).permutation(), winner.permutation());
  }

  @Test
  void aPoolChangesNothingEvenWhenShutDown() {
    OrderedPattern alone = order(CUBE, OrderingMethod.RACE, null);
    var closed = new ForkJoinPool(4);
    closed.close();
    try (var two = new ForkJoinPool(2);
        var eight = new ForkJoinPool(8)) {
      for (ForkJoinPool pool : List.of(two, eight, closed)) {
        OrderedPattern shared = order(CUBE, OrderingMethod.RACE, pool);
        assertArrayEquals(alone.permutation(), shared.permutation());
        assertEquals(alone.statistics(), shared.statistics());
      }
    }
  }

  @Test
  void aFailedJobReachesTheCallerAsItWasThrown() {
    var failure = new IllegalStateException();
    try (var pool = new ForkJoinPool(2)) {
      assertSame(
          failure,
          assertThrows(
              IllegalStateException.class,
              () ->
                  SharedJobs.run(
                      3,
                      _ -> {
                        throw failure;
                      },
                      new Helpers(pool, 1))));
    }
  }
}
