package dev.stirrup.symbolic.ordering;

import dev.stirrup.matrix.internal.Csc;
import dev.stirrup.matrix.internal.Helpers;
import dev.stirrup.symbolic.OrderingMethod;
import dev.stirrup.symbolic.OrderingOptions;
import dev.stirrup.symbolic.OrderingStatistics;
import dev.stirrup.symbolic.graph.Graph;
import dev.stirrup.symbolic.tree.EliminationTree;
import dev.stirrup.symbolic.tree.Permutations;
import dev.stirrup.symbolic.tree.Postorder;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Orders a symmetric pattern as the options ask. */
public final class Orderer {
  private final OrderingOptions options;
  private final @Nullable Helpers helpers;
  private final int @Nullable [] mates;
  private final int held;
  private final GroupedGraph graph;
  private @Nullable CandidateOrdering greedy;
  private @Nullable OrderedPattern greedyPattern;

  /** Prepares to order in two steps. The arguments are those of {@link #order}. */
  public Orderer(
      Csc lower, int @Nullable [] partner, OrderingOptions options, @Nullable Helpers helpers) {
    this.options = options;
    this.helpers = helpers;
    int[] heldToEnd = options.heldToEnd();
    requireFits(options, heldToEnd, lower.columns());
    held = heldToEnd.length;
    boolean given =
        options.method() == OrderingMethod.NATURAL || options.method() == OrderingMethod.USER;
    mates = given ? null : partner;
    graph = new GroupedGraph(Graph.of(lower), mates, heldToEnd);
  }

  /**
   * Returns the cheapest of the orderings that the method tries, postordered.
   *
   * @param lower the lower triangle
   * @param partner each variable's mate or -1, or null for no pairs. Mates must be adjacent in the
   *     pattern. NATURAL and USER ignore all pairs, and every method those with a held member.
   * @param options the method and its settings
   * @param helpers where independent parts run, or null for the caller's thread; the result is the
   *     same
   */
  public static OrderedPattern order(
      Csc lower, int @Nullable [] partner, OrderingOptions options, @Nullable Helpers helpers) {
    return new Orderer(lower, partner, options, helpers).best();
  }

  /** Returns the AMF ordering, as a cheap first look. It is computed once. */
  public OrderedPattern greedy() {
    if (greedyPattern == null) {
      greedy = contest().trial(OrderingMethod.AMF);
      greedyPattern = cheapest(List.of(greedy));
    }
    return greedyPattern;
  }

  /** Returns whether {@link #best} would dissect, though one factorization cannot repay that. */
  public boolean dissectionCanWait() {
    double flops = greedy().statistics().flops();
    return contest().dissectionCanWait(flops);
  }

  private Contest contest() {
    return new Contest(graph, options, helpers, greedy);
  }

  /** Returns what {@link #order} does. */
  public OrderedPattern best() {
    List<CandidateOrdering> trials = contest().run();
    boolean unopposed = trials.size() == 1 && trials.getFirst().method() == OrderingMethod.AMF;
    return unopposed && greedyPattern != null ? greedyPattern : cheapest(trials);
  }

  private OrderedPattern cheapest(List<CandidateOrdering> trials) {
    CandidateOrdering best = trials.getFirst();
    for (CandidateOrdering trial : trials) {
      best = trial.cost() < best.cost() ? trial : best;
    }
    int n = graph.variables().n();
    int movable = n - held;
    int[] postorder = Postorder.of(best.parent(), movable);
    int[] permutation = Permutations.gather(best.permutation(), postorder);
    int[] parent = EliminationTree.renumber(best.parent(), postorder);
    boolean[] pairedWithNext = new boolean[n];
    int pairs = 0;
    for (int k = 0; mates != null && k + 1 < movable; k++) {
      if (mates[permutation[k]] == permutation[k + 1] && parent[k] == k + 1) {
        pairedWithNext[k] = true;
        pairs++;
      }
    }
    return new OrderedPattern(
        permutation,
        parent,
        Permutations.gather(best.columnCount(), postorder),
        pairedWithNext,
        held,
        best.method(),
        statistics(best, trials, pairs));
  }

  private static void requireFits(OrderingOptions options, int[] held, int n) {
    Optional<int[]> given = options.permutation();
    int length = given.isPresent() ? given.get().length : n;
    if (length != n) {
      throw new IllegalArgumentException(
          "permutation has " + length + " entries, but the matrix has " + n + " rows");
    }
    for (int k = 0; k < held.length; k++) {
      if (held[k] >= n) {
        throw new IllegalArgumentException(
            "heldToEnd[" + k + "] = " + held[k] + ", but the matrix has " + n + " rows");
      }
    }
  }

  private static OrderingStatistics statistics(
      CandidateOrdering best, List<CandidateOrdering> trials, int pairs) {
    long work = 0;
    List<OrderingStatistics.Candidate> candidates = new ArrayList<>();
    for (CandidateOrdering trial : trials) {
      work += trial.counters().work();
      candidates.add(summary(trial));
    }
    var counters = best.counters();
    return new OrderingStatistics(
        best.fill().entries(),
        best.fill().flops(),
        pairs,
        counters.denseRows(),
        counters.mergedVariables(),
        counters.massEliminations(),
        counters.aggressiveAbsorptions(),
        counters.compactions(),
        work,
        candidates,
        best.fill().entries() - best.permutation().length);
  }

  private static OrderingStatistics.Candidate summary(CandidateOrdering trial) {
    return new OrderingStatistics.Candidate(
        trial.method(), trial.fill().entries(), trial.fill().flops());
  }
}
