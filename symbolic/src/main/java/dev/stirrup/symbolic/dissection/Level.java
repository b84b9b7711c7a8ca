package dev.stirrup.symbolic.dissection;

import dev.stirrup.symbolic.graph.Graph;
import org.jspecify.annotations.Nullable;

/**
 * One graph of a multilevel hierarchy. Its arrays may be longer than it needs.
 *
 * @param n the number of vertices
 * @param start the neighbours of v are at {@code start[v]} to {@code start[v + 1] - 1}
 * @param adjacent the neighbour lists
 * @param edgeWeight how many finest edges each edge stands for, or null if one each
 * @param weight how many variables each vertex stands for
 * @param totalWeight the sum of the vertex weights
 */
record Level(
    int n,
    int[] start,
    int[] adjacent,
    int @Nullable [] edgeWeight,
    int[] weight,
    int totalWeight) {
  /** Returns a graph as the finest level. */
  static Level of(Graph graph) {
    int[] weight = graph.weight();
    int total = 0;
    for (int v = 0; v < graph.n(); v++) {
      total += weight[v];
    }
    return new Level(graph.n(), graph.start(), graph.adjacent(), null, weight, total);
  }

  /** Returns whether this graph did not come from coarsening. */
  boolean isFinest() {
    return edgeWeight == null;
  }

  /** Returns the total length of the neighbour lists. */
  int arcs() {
    return start[n];
  }
}
