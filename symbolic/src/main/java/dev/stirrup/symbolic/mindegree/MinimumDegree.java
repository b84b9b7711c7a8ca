package dev.stirrup.symbolic.mindegree;

import dev.stirrup.symbolic.graph.Graph;

/**
 * Approximate minimum degree (Amestoy, Davis and Duff 1996) and approximate minimum fill (Rothberg
 * and Eisenstat 1998), with a halo (Pellegrini, Roman and Amestoy 2000).
 */
public final class MinimumDegree {
  private MinimumDegree() {}

  /** What the next pivot has least of. */
  public enum Metric {
    /** An upper bound on the number of its neighbours. */
    DEGREE,
    /** An estimate of the fill that it causes, for each variable that it eliminates. */
    FILL
  }

  /**
   * How to order.
   *
   * @param metric what picks the pivots
   * @param aggressive whether every element that a new one covers is absorbed, or only those that
   *     touch the pivot
   * @param denseFactor vertices with more than max(16, denseFactor·√n) neighbours go last
   */
  public record Options(Metric metric, boolean aggressive, double denseFactor) {
    /** Approximate minimum degree with the usual settings. */
    public static final Options AMD = new Options(Metric.DEGREE, true, 10);

    /** Approximate minimum fill with the usual settings. */
    public static final Options AMF = new Options(Metric.FILL, true, 10);
  }

  /**
   * What happened during an ordering.
   *
   * @param denseRows vertices set aside as dense
   * @param mergedVariables supervariables merged into an indistinguishable one
   * @param massEliminations supervariables eliminated along with a pivot
   * @param aggressiveAbsorptions elements absorbed although they did not touch the pivot
   * @param compactions garbage collections of the lists
   * @param work list entries and buckets visited
   */
  public record Counters(
      int denseRows,
      int mergedVariables,
      int massEliminations,
      int aggressiveAbsorptions,
      int compactions,
      long work) {}

  /**
   * An ordering.
   *
   * @param permutation the vertex eliminated k-th is {@code permutation[k]}; no halo vertex is in
   *     it
   * @param counters what happened on the way
   */
  public record Result(int[] permutation, Counters counters) {}

  /**
   * Orders the vertices below {@code eliminated}. The others are the halo: they count in degrees
   * and are never pivots. Weights are the initial sizes of the supervariables.
   */
  public static Result order(Graph graph, int eliminated, Options options) {
    if (eliminated < 0 || eliminated > graph.n()) {
      throw new IllegalArgumentException(
          "eliminated is " + eliminated + ", outside 0.." + graph.n());
    }
    return new Elimination(graph, eliminated, options).run();
  }
}
