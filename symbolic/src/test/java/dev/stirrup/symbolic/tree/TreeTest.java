package dev.stirrup.symbolic.tree;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.stirrup.symbolic.graph.Graph;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class TreeTest {
  @Property(tries = 300, seed = "2")
  void weightedCountsMatchNaiveElimination(@ForAll @IntRange(max = 80) int n, @ForAll long seed) {
    var random = new Random(seed);
    Graph graph = Shapes.weighted(Shapes.random(n, random), random);
    int[] permutation = Shapes.shuffled(n, random);
    var naive = NaiveFactor.of(graph, permutation);
    assertArrayEquals(naive.parent(), EliminationTree.of(graph, permutation));
    assertArrayEquals(naive.count(), ColumnCounts.of(graph, permutation, naive.parent()));
  }

  @Test
  void aWeightedVertexFillsLikeAClique() {
    var edge = new Graph(2, new int[] {0, 1, 2}, new int[] {1, 0}, new int[] {3, 2});
    assertEquals(new Fill(5 + 4 + 3 + 2 + 1, 25 + 16 + 9 + 4 + 1), Fill.of(edge, new int[] {1, 0}));
  }

  @Test
  void totalsGoBeyondAnInt() {
    int n = 100_000;
    Fill fill = Fill.of(Graph.of(Shapes.stars(n, n)), Permutations.identity(n));
    assertEquals(n * (n + 1L) / 2, fill.entries());
    assertEquals(n * (n + 1L) * (2L * n + 1) / 6, (long) fill.flops());
  }

  @Test
  void postorderKeepsSiblingsInOrder() {
    int[] parent = {3, 4, 3, 5, 5, -1, -1};
    assertArrayEquals(new int[] {0, 2, 3, 1, 4, 5, 6}, Postorder.of(parent));
    assertArrayEquals(new int[] {1, 0, 2, 3, 4, 5, 6}, Postorder.of(parent, 4));
  }
}
