package dev.stirrup.symbolic.dissection;

import dev.stirrup.symbolic.graph.Graph;
import dev.stirrup.symbolic.tree.Shapes;
import java.util.Random;

/** Graphs for the dissection tests. */
final class Graphs {
  private Graphs() {}

  static Graph grid(int x, int y, int z) {
    return Graph.of(Shapes.grid(x, y, z));
  }

  /** Returns a connected graph: a random tree with more edges, all within a random reach. */
  static Graph connected(int n, Random random) {
    var shape = new Shapes(n);
    int reach = 1 + random.nextInt(n);
    int extra = random.nextInt(5);
    for (int v = 1; v < n; v++) {
      for (int k = random.nextInt(extra + 1); k >= 0; k--) {
        shape.join(v, v - 1 - random.nextInt(Math.min(v, reach)));
      }
    }
    return reweighted(Graph.of(shape.lower()), random);
  }

  /** Returns a graph with components, hubs, twins and indistinguishable vertices. */
  static Graph motley(int n, Random random) {
    var shape = new Shapes(n);
    int copies = 1 + random.nextInt(3);
    boolean cliques = random.nextBoolean();
    int block = 1 + random.nextInt(n + 1);
    int edges = random.nextInt(4 * n + 1) / copies;
    for (int k = 0; k < edges; k++) {
      int a = random.nextInt(n);
      int b = cliques && k % 2 == 0 ? a : a - random.nextInt(a % block + 1);
      for (int i = a - a % copies; i < Math.min(n, a - a % copies + copies); i++) {
        for (int j = b - b % copies; j < Math.min(n, b - b % copies + copies); j++) {
          shape.join(i, j);
        }
      }
    }
    for (int hubs = n == 0 ? 0 : random.nextInt(3); hubs > 0; hubs--) {
      int hub = random.nextInt(n);
      for (int v = 0; v < n; v += hubs) {
        shape.join(hub, v);
      }
    }
    return reweighted(Graph.of(shape.lower()), random);
  }

  private static Graph reweighted(Graph graph, Random random) {
    int heaviest = new int[] {1, 1, 2, 100_000}[random.nextInt(4)];
    int[] weight = random.ints(graph.n(), 1, heaviest + 1).toArray();
    return new Graph(graph.n(), graph.start(), graph.adjacent(), weight);
  }
}
