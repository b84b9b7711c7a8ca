package dev.stirrup.symbolic.tree;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.stirrup.symbolic.graph.Graph;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/** The tree and weighted column counts, found by making every pivot's neighbours a clique. */
public record NaiveFactor(int[] parent, int[] count) {
  public static NaiveFactor of(Graph graph, int[] permutation) {
    int n = graph.n();
    assertPermutation(n, permutation);
    int[] position = new int[n];
    for (int k = 0; k < n; k++) {
      position[permutation[k]] = k;
    }
    BitSet[] rows = new BitSet[n];
    for (int v = 0; v < n; v++) {
      rows[position[v]] = new BitSet();
      for (int p = graph.start()[v]; p < graph.start()[v + 1]; p++) {
        rows[position[v]].set(position[graph.adjacent()[p]]);
      }
    }
    int[] parent = new int[n];
    int[] count = new int[n];
    for (int k = 0; k < n; k++) {
      parent[k] = rows[k].nextSetBit(k + 1);
      count[k] = graph.weight()[permutation[k]];
      for (int i = parent[k]; i >= 0; i = rows[k].nextSetBit(i + 1)) {
        rows[i].or(rows[k]);
        count[k] += graph.weight()[permutation[i]];
      }
    }
    return new NaiveFactor(parent, count);
  }

  public static void assertPermutation(int n, int[] permutation) {
    assertArrayEquals(
        IntStream.range(0, n).toArray(), Arrays.stream(permutation).sorted().toArray());
  }
}
