package dev.stirrup.symbolic.dissection;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.stirrup.matrix.internal.Csc;
import dev.stirrup.symbolic.dissection.NestedDissection.Style;
import dev.stirrup.symbolic.graph.Graph;
import dev.stirrup.symbolic.mindegree.MinimumDegree;
import dev.stirrup.symbolic.tree.Fill;
import dev.stirrup.symbolic.tree.Shapes;
import java.util.Arrays;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Whole orderings: their validity, their fill and the work that they take. */
class NestedDissectionTest {
  enum Shape {
    STAR(n -> Shapes.stars(n, n)),
    STARS_JUST_SHORT_OF_DENSE(n -> Shapes.stars(n, (int) (9 * Math.sqrt(n)))),
    CHAIN(Shapes::chain),
    ARROW(n -> Shapes.arrow(n, 1)),
    DENSE_ROWS(n -> Shapes.arrow(n, 18)),
    ISOLATED_VERTICES(n -> Shapes.stars(n, 1)),
    DISCONNECTED_CLIQUES(Shape::cliques);

    private final IntFunction<Csc> ofSize;

    Shape(IntFunction<Csc> ofSize) {
      this.ofSize = ofSize;
    }

    /** Returns n cliques of five vertices. */
    private static Csc cliques(int n) {
      var shape = new Shapes(5 * n);
      for (int v = 0; v < 5 * n; v++) {
        for (int u = v - v % 5; u < v; u++) {
          shape.join(u, v);
        }
      }
      return shape.lower();
    }

    Graph graph(int n) {
      return Graph.of(ofSize.apply(n));
    }
  }

  @Property(tries = 120, seed = "6")
  void givesAPermutationAndLeavesTheGraphAlone(
      @ForAll long seed, @ForAll @IntRange(max = 1500) int n, @ForAll Style style) {
    var random = new Random(seed);
    Graph graph = Graphs.motley(n, random);
    int eliminated = random.nextBoolean() ? n : random.nextInt(n + 1);
    int[] permutation = NestedDissection.order(graph, eliminated, style, null).permutation();
    Arrays.sort(permutation);
    assertArrayEquals(IntStream.range(0, eliminated).toArray(), permutation);
    Graph untouched = Graphs.motley(n, new Random(seed));
    assertArrayEquals(untouched.start(), graph.start());
    assertArrayEquals(untouched.adjacent(), graph.adjacent());
    assertArrayEquals(untouched.weight(), graph.weight());
  }

  @ParameterizedTest
  @EnumSource
  void workGrowsInStepWithSize(Shape shape) {
    Graph small = shape.graph(10_000);
    Graph large = shape.graph(100_000);
    for (Style style : Style.values()) {
      long before = order(small, style).work();
      long after = order(large, style).work();
      assertTrue(before >= 10_000 && after <= 11 * before, style + ": " + before + " to " + after);
    }
  }

  @ParameterizedTest
  @EnumSource
  void workOnAMeshGrowsOnlyByTheExtraLevels(Style style) {
    long before = order(Graphs.grid(60, 60, 1), style).work();
    long after = order(Graphs.grid(190, 190, 1), style).work();
    assertTrue(after <= 20 * before, before + " to " + after);
  }

  @ParameterizedTest
  @EnumSource
  void treesFillNothing(Style style) {
    var random = new Random(7);
    var tree = new Shapes(5000);
    for (int v = 1; v < 5000; v++) {
      tree.join(v, random.nextInt(v));
    }
    Graph graph = Graph.of(tree.lower());
    assertEquals(9999, Fill.of(graph, order(graph, style).permutation()).entries());
  }

  @ParameterizedTest
  @EnumSource
  void aCubeTakesUnderHalfTheFlopsOfMinimumDegree(Style style) {
    Graph cube = Graphs.grid(20, 20, 20);
    int[] greedy = MinimumDegree.order(cube, cube.n(), MinimumDegree.Options.AMD).permutation();
    double ratio =
        Fill.of(cube, order(cube, style).permutation()).flops() / Fill.of(cube, greedy).flops();
    assertTrue(ratio < 0.5, "ratio " + ratio);
  }

  @ParameterizedTest
  @EnumSource
  void aGraphWithoutABalancedSeparatorIsStillOrdered(Style style) {
    var shape = new Shapes(300);
    for (int v = 0; v < 300; v++) {
      for (int u = 0; u < v - v % 2; u++) {
        shape.join(u, v);
      }
    }
    Graph graph = Graph.of(shape.lower());
    assertEquals(300 * 301 / 2 - 1, Fill.of(graph, order(graph, style).permutation()).entries());
  }

  @ParameterizedTest
  @EnumSource
  void aChainIsEliminatedTowardsItsHalo(Style style) {
    Graph chain = Graph.of(new Shapes(5).join(4, 0).join(0, 1).join(1, 2).join(2, 3).lower());
    assertArrayEquals(
        new int[] {3, 2, 1, 0}, NestedDissection.order(chain, 4, style, null).permutation());
  }

  @Test
  void badArgumentsAreNamed() {
    Graph chain = Graphs.grid(3, 1, 1);
    assertRefused("eliminated is 4", chain, 4);
    assertRefused("eliminated is -1", chain, -1);
    assertRefused(
        "weight 1", new Graph(3, chain.start(), chain.adjacent(), new int[] {1, 0, 1}), 3);
    int[] heavy = {Integer.MAX_VALUE, 1, 1};
    assertRefused("add up", new Graph(3, chain.start(), chain.adjacent(), heavy), 3);
  }

  private static void assertRefused(String words, Graph graph, int eliminated) {
    var refusal =
        assertThrows(
            IllegalArgumentException.class,
            () -> NestedDissection.order(graph, eliminated, Style.METIS, null));
    assertTrue(String.valueOf(refusal.getMessage()).contains(words), refusal.getMessage());
  }

  private static NestedDissection.Result order(Graph graph, Style style) {
    return NestedDissection.order(graph, graph.n(), style, null);
  }
}
