package dev.stirrup.symbolic.ordering;

import dev.stirrup.symbolic.OrderingMethod;
import dev.stirrup.symbolic.OrderingOptions;
import dev.stirrup.symbolic.mindegree.MinimumDegree;
import dev.stirrup.symbolic.tree.Permutations;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import org.jspecify.annotations.Nullable;

/** Decides which algorithms a method runs, and runs them. */
record Contest(GroupedGraph graph, OrderingOptions options, @Nullable ForkJoinPool pool) {
  /** Returns the trials in an order that does not depend on the threads. */
  List<Trial> run() {
    return List.of(trial(options.method()));
  }

  private Trial trial(OrderingMethod method) {
    return switch (method) {
      case AMD -> greedy(method, MinimumDegree.Metric.DEGREE);
      case NATURAL -> Trial.of(method, graph, Permutations.identity(graph.eliminated()), 0);
      case USER -> Trial.of(method, graph, graph.restrict(options.permutation().orElseThrow()), 0);
      default -> greedy(OrderingMethod.AMF, MinimumDegree.Metric.FILL);
    };
  }

  private Trial greedy(OrderingMethod method, MinimumDegree.Metric metric) {
    var settings = new MinimumDegree.Options(metric, options.aggressive(), options.denseFactor());
    var result = MinimumDegree.order(graph.groups(), graph.eliminated(), settings);
    return Trial.of(method, graph, result.permutation(), result.counters());
  }
}
