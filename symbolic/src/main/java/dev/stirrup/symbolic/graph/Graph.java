package dev.stirrup.symbolic.graph;

import dev.stirrup.matrix.internal.Csc;
import java.util.Arrays;

/**
 * An undirected graph without loops or repeated edges. Each edge appears in the lists of both its
 * ends, in no particular order. Nobody writes to the arrays after construction.
 *
 * @param n the number of vertices
 * @param start the neighbours of v are at {@code start[v]} to {@code start[v + 1] - 1}
 * @param adjacent the neighbour lists
 * @param weight how many variables each vertex stands for, at least 1
 */
public record Graph(int n, int[] start, int[] adjacent, int[] weight) {
  /** Returns the graph of a symmetric pattern given by its lower triangle. */
  public static Graph of(Csc lower) {
    int n = lower.columns();
    int[] columnStart = lower.start();
    int[] row = lower.row();
    int[] start = new int[n + 1];
    for (int j = 0; j < n; j++) {
      for (int p = columnStart[j]; p < columnStart[j + 1]; p++) {
        if (row[p] != j) {
          start[row[p] + 1]++;
          start[j + 1]++;
        }
      }
    }
    for (int v = 0; v < n; v++) {
      start[v + 1] = Math.addExact(start[v + 1], start[v]);
    }
    int[] next = Arrays.copyOf(start, n);
    int[] adjacent = new int[start[n]];
    for (int j = 0; j < n; j++) {
      for (int p = columnStart[j]; p < columnStart[j + 1]; p++) {
        int i = row[p];
        if (i != j) {
          adjacent[next[i]++] = j;
          adjacent[next[j]++] = i;
        }
      }
    }
    int[] weight = new int[n];
    Arrays.fill(weight, 1);
    return new Graph(n, start, adjacent, weight);
  }

  /** Returns the number of neighbours of a vertex. */
  public int degree(int vertex) {
    return start[vertex + 1] - start[vertex];
  }
}
