package dev.stirrup.symbolic.pairing;

import dev.stirrup.matrix.internal.Csc;
import dev.stirrup.symbolic.OrderingStatistics;
import dev.stirrup.symbolic.graph.Graph;
import dev.stirrup.symbolic.ordering.OrderedPattern;
import dev.stirrup.symbolic.tree.ColumnCounts;
import dev.stirrup.symbolic.tree.EliminationTree;
import dev.stirrup.symbolic.tree.Fill;
import dev.stirrup.symbolic.tree.Permutations;
import dev.stirrup.symbolic.tree.Postorder;
import java.util.Arrays;

/**
 * An order in which pivots were taken, in a trial elimination or in a real factorization. Planning
 * for it gives the same fill with no delay.
 *
 * @param permutation the variables in the order in which they became pivots, held ones last
 * @param follower for the first variable of each 2×2 pivot the second, otherwise -1
 */
public record PivotOrder(int[] permutation, int[] follower) {
  /**
   * Delays that multiply the flops by this are left to the factorization, which has other remedies.
   * Built into the order, they would burden all later values too.
   */
  private static final double RUINOUS_GROWTH = 16;

  private static final double LEAST_RUINOUS = 1e8;

  /** Returns this order with its own tree and counts, given the ordering that it came from. */
  public OrderedPattern pattern(Csc lower, OrderedPattern base) {
    if (Arrays.equals(permutation, base.permutation())) {
      return withPairs(permutation, base.parent(), base.columnCount(), base);
    }
    Graph graph = Graph.of(lower);
    int[] parent = EliminationTree.of(graph, permutation);
    int[] count = ColumnCounts.of(graph, permutation, parent);
    double flops = Fill.ofCounts(count).flops();
    if (flops > LEAST_RUINOUS && flops > RUINOUS_GROWTH * base.statistics().flops()) {
      return withPairs(base.permutation(), base.parent(), base.columnCount(), base);
    }
    int[] postorder = Postorder.of(parent, graph.n() - base.held());
    return withPairs(
        Permutations.gather(permutation, postorder),
        EliminationTree.renumber(parent, postorder),
        Permutations.gather(count, postorder),
        base);
  }

  private OrderedPattern withPairs(int[] order, int[] parent, int[] count, OrderedPattern base) {
    OrderingStatistics before = base.statistics();
    boolean[] pairedWithNext = new boolean[order.length];
    int pairs = 0;
    for (int k = 0; k + 1 < order.length; k++) {
      pairedWithNext[k] = follower[order[k]] == order[k + 1] && parent[k] == k + 1;
      pairs += pairedWithNext[k] ? 1 : 0;
    }
    Fill fill = Fill.ofCounts(count);
    var statistics =
        new OrderingStatistics(
            fill.entries(),
            fill.flops(),
            pairs,
            before.denseRows(),
            before.mergedVariables(),
            before.massEliminations(),
            before.aggressiveAbsorptions(),
            before.compactions(),
            before.work(),
            before.candidates(),
            fill.entries() - order.length);
    return new OrderedPattern(
        order, parent, count, pairedWithNext, base.held(), base.method(), statistics);
  }
}
