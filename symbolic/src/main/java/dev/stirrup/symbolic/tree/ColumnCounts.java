package dev.stirrup.symbolic.tree;

import dev.stirrup.symbolic.graph.Graph;
import java.util.Arrays;

/**
 * The lengths of the columns of L, in time nearly linear in the entries of A (Gilbert, Ng and
 * Peyton 1994).
 *
 * <p>Row i of L is the union of the tree paths from i's earlier neighbours up to i. Put i's weight
 * on each of those neighbours, and take it off the common ancestor of each two that are consecutive
 * in postorder and off the parent of i: the sum over a subtree is then i's weight exactly when the
 * subtree's root is in row i. Summing all rows at once gives the counts.
 */
public final class ColumnCounts {
  private ColumnCounts() {}

  /**
   * Returns, for each position, the total weight of the rows in its column, its own included.
   *
   * @param parent the elimination tree of this permutation, which need not be postordered
   */
  public static int[] of(Graph graph, int[] permutation, int[] parent) {
    int n = graph.n();
    int[] start = graph.start();
    int[] adjacent = graph.adjacent();
    int[] weight = graph.weight();
    int[] position = Permutations.inverse(permutation);
    int[] link = Permutations.identity(n);
    int[] lastColumn = new int[n];
    Arrays.fill(lastColumn, -1);
    int[] count = new int[n];
    for (int column : Postorder.of(parent)) {
      int vertex = permutation[column];
      // A row with an earlier neighbour has reached its own diagonal already.
      int added = lastColumn[vertex] < 0 ? weight[vertex] : 0;
      for (int p = start[vertex], end = start[vertex + 1]; p < end; p++) {
        int row = adjacent[p];
        if (position[row] > column) {
          added += weight[row];
          if (lastColumn[row] >= 0) {
            count[EliminationTree.root(link, lastColumn[row])] -= weight[row];
          }
          lastColumn[row] = column;
        }
      }
      count[column] += added;
      if (parent[column] >= 0) {
        link[column] = parent[column];
        count[parent[column]] += count[column] - weight[vertex];
      }
    }
    return count;
  }
}
