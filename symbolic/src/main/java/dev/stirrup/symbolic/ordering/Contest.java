package dev.stirrup.symbolic.ordering;

import dev.stirrup.matrix.internal.Helpers;
import dev.stirrup.symbolic.OrderingMethod;
import dev.stirrup.symbolic.OrderingOptions;
import dev.stirrup.symbolic.dissection.NestedDissection;
import dev.stirrup.symbolic.graph.Graph;
import dev.stirrup.symbolic.mindegree.MinimumDegree;
import dev.stirrup.symbolic.tree.Permutations;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides which algorithms a method runs, and runs them.
 *
 * @param known a trial that was made earlier and need not be repeated
 */
record Contest(
    GroupedGraph graph,
    OrderingOptions options,
    @Nullable Helpers helpers,
    @Nullable CandidateOrdering known) {
  /** Slowest first, so that the threads finish together. */
  private static final List<OrderingMethod> RUNNERS =
      List.of(
          OrderingMethod.KAHIP,
          OrderingMethod.SCOTCH,
          OrderingMethod.METIS,
          OrderingMethod.AMF,
          OrderingMethod.AMD);

  /**
   * The flops, for each vertex and arc, above which AUTO tries dissection: a longer analysis
   * against shorter factorizations. Here it takes some tens of factorizations to repay.
   */
  private static final double DISSECT_ABOVE = 250;

  /**
   * Up to these flops for each vertex and arc, a dissection costs over ten factorizations' gain.
   */
  private static final double CAN_WAIT = 2000;

  /** Under these flops a loop may be waiting for each call, and must not pause to dissect. */
  private static final double LEAST_WAITING = 1e7;

  /** Returns whether a greedy ordering with these flops will do for the first factorizations. */
  boolean dissectionCanWait(double flops) {
    return flops > Math.max(LEAST_WAITING, DISSECT_ABOVE * size()) && flops <= CAN_WAIT * size();
  }

  private double size() {
    Graph groups = graph.groups();
    return (double) groups.n() + groups.start()[groups.n()];
  }

  /** Returns the trials in an order that does not depend on the threads. */
  List<CandidateOrdering> run() {
    return switch (options.method()) {
      case AUTO, MATCHING -> automatic();
      case RACE -> race();
      default -> List.of(trial(options.method()));
    };
  }

  private List<CandidateOrdering> race() {
    var trials = new CandidateOrdering[RUNNERS.size()];
    SharedJobs.run(trials.length, k -> trials[k] = trial(RUNNERS.get(k)), helpers);
    return List.of(trials).reversed();
  }

  private List<CandidateOrdering> automatic() {
    CandidateOrdering greedy = trial(OrderingMethod.AMF);
    if (greedy.fill().flops() <= DISSECT_ABOVE * size()) {
      return List.of(greedy);
    }
    return List.of(greedy, trial(OrderingMethod.METIS));
  }

  /** Runs one algorithm. */
  CandidateOrdering trial(OrderingMethod method) {
    if (known != null && known.method() == method) {
      return known;
    }
    return switch (method) {
      case AMD -> greedy(method, MinimumDegree.Metric.DEGREE);
      case AMF -> greedy(method, MinimumDegree.Metric.FILL);
      case METIS -> dissect(method, NestedDissection.Style.METIS);
      case SCOTCH -> dissect(method, NestedDissection.Style.SCOTCH);
      case KAHIP -> dissect(method, NestedDissection.Style.KAHIP);
      case NATURAL ->
          CandidateOrdering.of(method, graph, Permutations.identity(graph.eliminated()), 0);
      case USER ->
          CandidateOrdering.of(
              method, graph, graph.restrict(options.permutation().orElseThrow()), 0);
      case AUTO, RACE, MATCHING -> throw new AssertionError(method + " is not one algorithm");
    };
  }

  private CandidateOrdering greedy(OrderingMethod method, MinimumDegree.Metric metric) {
    var settings = new MinimumDegree.Options(metric, options.aggressive(), options.denseFactor());
    var result = MinimumDegree.order(graph.groups(), graph.eliminated(), settings);
    return CandidateOrdering.of(method, graph, result.permutation(), result.counters());
  }

  private CandidateOrdering dissect(OrderingMethod method, NestedDissection.Style style) {
    var result = NestedDissection.order(graph.groups(), graph.eliminated(), style, helpers);
    return CandidateOrdering.of(method, graph, result.permutation(), result.work());
  }
}
