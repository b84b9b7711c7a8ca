package dev.stirrup.symbolic.mindegree;

import dev.stirrup.symbolic.graph.Graph;
import java.util.Arrays;

/**
 * The vertices that are placed before the greedy elimination starts: dense ones at the end, and
 * trees that hang off the rest at the beginning. Either kind would have the list of a hub scanned
 * once for each of its neighbours.
 *
 * @param size the weight of each vertex that stays in the graph, 0 for the others
 * @param permutation the order so far, to be completed between {@code first} and {@code end}
 * @param first the number of vertices at the beginning
 * @param end the position of the first dense vertex
 */
record Pruning(int[] size, int[] permutation, int first, int end) {
  /** No row this short is dense, however small the graph. */
  private static final int NEVER_DENSE = 16;

  static Pruning of(Graph graph, int eliminated, double denseFactor) {
    int n = graph.n();
    int[] size = Arrays.copyOf(graph.weight(), n);
    int[] permutation = new int[eliminated];
    int[] neighbours = new int[n];
    double denseAbove = Math.max(NEVER_DENSE, denseFactor * Math.sqrt(n));
    int end = eliminated;
    for (int v = 0; v < n; v++) {
      neighbours[v] += graph.degree(v);
      if (graph.degree(v) > denseAbove) {
        size[v] = 0;
        for (int p = graph.start()[v]; p < graph.start()[v + 1]; p++) {
          neighbours[graph.adjacent()[p]]--;
        }
        if (v < eliminated) {
          permutation[--end] = v;
        }
      }
    }
    sortByDegree(graph, permutation, end);
    return new Pruning(size, permutation, peel(graph, size, neighbours, permutation), end);
  }

  /** Eliminates vertices of at most one neighbour, which cause no fill, and returns how many. */
  private static int peel(Graph graph, int[] size, int[] neighbours, int[] permutation) {
    int eliminated = permutation.length;
    int peeled = 0;
    for (int v = 0; v < eliminated; v++) {
      // A neighbour that is left as a leaf goes next, unless this loop has yet to reach it.
      int leaf = v;
      while (leaf <= v && size[leaf] > 0 && neighbours[leaf] <= 1) {
        size[leaf] = 0;
        permutation[peeled++] = leaf;
        if (neighbours[leaf] == 1) {
          int p = graph.start()[leaf];
          while (size[graph.adjacent()[p]] == 0) {
            p++;
          }
          leaf = graph.adjacent()[p];
          neighbours[leaf]--;
        }
      }
    }
    return peeled;
  }

  private static void sortByDegree(Graph graph, int[] permutation, int from) {
    long[] keys = new long[permutation.length - from];
    for (int k = 0; k < keys.length; k++) {
      int vertex = permutation[from + k];
      keys[k] = (long) graph.degree(vertex) << Integer.SIZE | vertex;
    }
    Arrays.sort(keys);
    for (int k = 0; k < keys.length; k++) {
      permutation[from + k] = (int) keys[k];
    }
  }
}
