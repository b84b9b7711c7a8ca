package dev.stirrup.symbolic.ordering;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.stirrup.matrix.internal.Csc;
import dev.stirrup.symbolic.OrderingMethod;
import dev.stirrup.symbolic.OrderingOptions;
import dev.stirrup.symbolic.graph.Graph;
import dev.stirrup.symbolic.tree.NaiveFactor;
import dev.stirrup.symbolic.tree.Shapes;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class OrdererTest {
  @Property(tries = 600, seed = "1")
  void everyMethodAgreesWithNaiveElimination(
      @ForAll OrderingMethod method, @ForAll @IntRange(max = 250) int n, @ForAll long seed) {
    var random = new Random(seed);
    Csc lower = Shapes.random(n, random);
    int movable = random.nextBoolean() ? n : random.nextInt(n + 1);
    int[] held = Arrays.copyOf(Shapes.shuffled(n, random), n - movable);
    int[] partner = random.nextBoolean() ? somePairs(lower, held, random) : null;
    var builder = OrderingOptions.builder().method(method).heldToEnd(held);
    builder.aggressive(random.nextBoolean()).denseFactor(random.nextInt(3) * 2);
    if (method == OrderingMethod.USER) {
      builder.permutation(Shapes.shuffled(n, random));
    }

    OrderedPattern ordered = Orderer.order(lower, partner, builder.build(), null);

    int[] permutation = ordered.permutation();
    var naive = NaiveFactor.of(Graph.of(lower), permutation);
    assertArrayEquals(naive.parent(), ordered.parent());
    assertArrayEquals(naive.count(), ordered.columnCount());
    assertEquals(Arrays.stream(naive.count()).sum(), ordered.statistics().entries());
    assertEquals(Arrays.stream(naive.count()).map(c -> c * c).sum(), ordered.statistics().flops());
    assertEquals(held.length, ordered.held());
    assertArrayEquals(held, Arrays.copyOfRange(permutation, movable, n));
    assertPostordered(naive.parent(), movable);
    boolean paired =
        partner != null && method != OrderingMethod.USER && method != OrderingMethod.NATURAL;
    for (int k = 0; k < n; k++) {
      int mate = paired ? partner[permutation[k]] : -1;
      boolean second = k > 0 && ordered.pairedWithNext()[k - 1];
      assertEquals(mate >= 0 && !second, ordered.pairedWithNext()[k]);
      if (ordered.pairedWithNext()[k]) {
        assertEquals(mate, permutation[k + 1]);
      }
    }
  }

  /** In a postorder, whatever lies between a node and its parent descends from that parent. */
  private static void assertPostordered(int[] parent, int movable) {
    for (int k = 0; k < movable; k++) {
      for (int between = k + 1; between < parent[k] && parent[k] < movable; between++) {
        assertTrue(parent[between] >= 0 && parent[between] <= parent[k]);
      }
    }
  }

  private static int[] somePairs(Csc lower, int[] held, Random random) {
    int[] partner = new int[lower.columns()];
    Arrays.fill(partner, -1);
    boolean[] taken = new boolean[partner.length];
    Arrays.stream(held).forEach(v -> taken[v] = true);
    for (int j = 0; j < partner.length; j++) {
      for (int p = lower.start()[j]; p < lower.start()[j + 1]; p++) {
        int i = lower.row()[p];
        if (i != j && !taken[i] && !taken[j] && random.nextBoolean()) {
          partner[i] = j;
          partner[j] = i;
          taken[i] = true;
          taken[j] = true;
        }
      }
    }
    return partner;
  }
}
