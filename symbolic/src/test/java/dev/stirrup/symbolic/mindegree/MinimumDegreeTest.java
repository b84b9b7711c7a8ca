package dev.stirrup.symbolic.mindegree;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.stirrup.symbolic.graph.Graph;
import dev.stirrup.symbolic.mindegree.MinimumDegree.Metric;
import dev.stirrup.symbolic.mindegree.MinimumDegree.Options;
import dev.stirrup.symbolic.tree.Fill;
import dev.stirrup.symbolic.tree.NaiveFactor;
import dev.stirrup.symbolic.tree.Permutations;
import dev.stirrup.symbolic.tree.Shapes;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class MinimumDegreeTest {
  @Property(tries = 500, seed = "3")
  void ordersExactlyTheVerticesOutsideTheHalo(
      @ForAll @IntRange(max = 200) int n, @ForAll Metric metric, @ForAll long seed) {
    var random = new Random(seed);
    Graph graph = Shapes.weighted(Shapes.random(n, random), random);
    int[] adjacent = graph.adjacent().clone();
    int[] weight = graph.weight().clone();
    int eliminated = random.nextInt(n + 1);
    var options = new Options(metric, random.nextBoolean(), random.nextInt(4));
    NaiveFactor.assertPermutation(
        eliminated, MinimumDegree.order(graph, eliminated, options).permutation());
    assertArrayEquals(adjacent, graph.adjacent());
    assertArrayEquals(weight, graph.weight());
  }

  /** Grown by joining each new vertex to both ends of an edge, so some order causes no fill. */
  @Property(tries = 100, seed = "4")
  void fillsNothingOnATreeOfTriangles(
      @ForAll @IntRange(min = 2, max = 300) int n, @ForAll long seed) {
    var random = new Random(seed);
    int[] name = Shapes.shuffled(n, random);
    int[] joinedTo = new int[n];
    var shape = new Shapes(n).join(name[0], name[1]);
    for (int v = 2; v < n; v++) {
      joinedTo[v] = random.nextInt(1, v);
      shape.join(name[v], name[joinedTo[v]]).join(name[v], name[joinedTo[joinedTo[v]]]);
    }
    Graph graph = Graph.of(shape.lower());
    int[] order = MinimumDegree.order(graph, n, Options.AMD).permutation();
    assertEquals(3L * n - 3, Fill.of(graph, order).entries());
  }

  @Test
  void haloAndWeightsCountInDegrees() {
    // A ring of six, whose vertex 5 is the heavy halo and whose vertices 1 and 3 are light.
    Graph ring = Graph.of(ring(6).lower());
    var graph = new Graph(6, ring.start(), ring.adjacent(), new int[] {5, 1, 5, 1, 5, 9});
    assertEquals(2, MinimumDegree.order(graph, 5, Options.AMD).permutation()[0]);
    assertEquals(2, MinimumDegree.order(graph, 5, Options.AMF).permutation()[0]);
  }

  private static Shapes ring(int n) {
    var shape = new Shapes(n);
    for (int v = 0; v < n; v++) {
      shape.join(v, (v + 1) % n);
    }
    return shape;
  }

  @Test
  void rowsAboveTheThresholdGoLast() {
    // With n = 400 the threshold is 20 times the factor. Vertex 7 has 201 neighbours, 9 has 200.
    var shape = ring(400);
    for (int v = 100; v < 298; v++) {
      shape.join(7, v).join(9, v);
    }
    Graph graph = Graph.of(shape.join(7, 350).lower());
    var usual = MinimumDegree.order(graph, 400, Options.AMD);
    assertEquals(1, usual.counters().denseRows());
    assertEquals(7, usual.permutation()[399]);
    var eager = MinimumDegree.order(graph, 400, new Options(Metric.DEGREE, true, 0));
    assertEquals(2, eager.counters().denseRows());
    assertArrayEquals(new int[] {9, 7}, Arrays.copyOfRange(eager.permutation(), 398, 400));
    var never = new Options(Metric.DEGREE, true, Double.POSITIVE_INFINITY);
    assertEquals(0, MinimumDegree.order(graph, 400, never).counters().denseRows());
  }

  @Test
  void aGridUsesEveryDeviceAndBeatsTheBand() {
    Graph graph = Graph.of(Shapes.grid(16, 16, 16));
    int n = graph.n();
    var degree = MinimumDegree.order(graph, n, Options.AMD);
    var fill = MinimumDegree.order(graph, n, Options.AMF);
    assertTrue(degree.counters().mergedVariables() > 0);
    assertTrue(degree.counters().massEliminations() > 0);
    assertTrue(degree.counters().compactions() > 0);
    long entries = Fill.of(graph, degree.permutation()).entries();
    assertTrue(entries < Fill.of(graph, Permutations.identity(n)).entries() / 3);
    assertTrue(Fill.of(graph, fill.permutation()).entries() < entries);
  }

  @Test
  void aggressiveAbsorptionFollowsTheOption() {
    var random = new Random(5);
    var shape = ring(1000);
    for (int v = 0; v < 1000; v++) {
      shape.join(v, random.nextInt(1000));
    }
    Graph graph = Graph.of(shape.lower());
    var mild = new Options(Metric.DEGREE, false, 10);
    assertTrue(
        MinimumDegree.order(graph, 1000, Options.AMD).counters().aggressiveAbsorptions() > 0);
    assertEquals(0, MinimumDegree.order(graph, 1000, mild).counters().aggressiveAbsorptions());
  }

  @Test
  void fillScoresKeepTheirOrderBeyondAnInt() {
    int previous = 0;
    for (long degree = 2; degree < Integer.MAX_VALUE; degree += 1 + degree / 50) {
      int key = FillScore.key((int) degree, 0, 1);
      assertTrue(previous < key && key <= FillScore.maxKey((int) degree));
      previous = key;
    }
  }

  @Test
  void refusesMoreVerticesThanThereAre() {
    Graph graph = Graph.of(Shapes.chain(3));
    assertThrows(IllegalArgumentException.class, () -> MinimumDegree.order(graph, 4, Options.AMD));
  }
}
