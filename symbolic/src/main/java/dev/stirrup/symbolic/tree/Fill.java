package dev.stirrup.symbolic.tree;

import dev.stirrup.symbolic.graph.Graph;

/**
 * The size of a factor without padding or pivoting.
 *
 * @param entries Σ count over the columns of L, diagonal included
 * @param flops Σ count²
 */
public record Fill(long entries, double flops) {
  /** Returns the fill of an ordering of all vertices. A vertex is a clique of its weight. */
  public static Fill of(Graph graph, int[] permutation) {
    int[] count = ColumnCounts.of(graph, permutation, EliminationTree.of(graph, permutation));
    long entries = 0;
    double flops = 0;
    for (int k = 0; k < count.length; k++) {
      for (int rows = count[k] - graph.weight()[permutation[k]] + 1; rows <= count[k]; rows++) {
        entries += rows;
        flops += (double) rows * rows;
      }
    }
    return new Fill(entries, flops);
  }

  /** Returns the totals of the counts of single columns. */
  public static Fill ofCounts(int[] columnCount) {
    long entries = 0;
    double flops = 0;
    for (int rows : columnCount) {
      entries += rows;
      flops += (double) rows * rows;
    }
    return new Fill(entries, flops);
  }
}
