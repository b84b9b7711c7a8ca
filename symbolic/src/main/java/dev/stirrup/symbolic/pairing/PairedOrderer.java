package dev.stirrup.symbolic.pairing;

import dev.stirrup.matrix.internal.Csc;
import dev.stirrup.matrix.scaling.SymmetricMatching;
import dev.stirrup.symbolic.OrderingMethod;
import dev.stirrup.symbolic.OrderingOptions;
import dev.stirrup.symbolic.ordering.OrderedPattern;
import dev.stirrup.symbolic.ordering.Orderer;
import java.util.Arrays;
import java.util.concurrent.ForkJoinPool;
import org.jspecify.annotations.Nullable;

/** Orders a symmetric matrix, keeping matched entries together where the method asks for it. */
public final class PairedOrderer {
  private static final double WEAK = 0.02;

  private PairedOrderer() {}

  /**
   * Orders a matrix given by its lower triangle.
   *
   * @param values finite values, or null to order the pattern alone
   * @param pool where independent parts run, or null for the caller's thread
   */
  public static PairedOrdering order(
      Csc lower, double @Nullable [] values, OrderingOptions options, @Nullable ForkJoinPool pool) {
    OrderingMethod method = options.method();
    boolean all = method == OrderingMethod.MATCHING;
    if (values == null
        || !(all || method == OrderingMethod.AUTO || method == OrderingMethod.RACE)) {
      return new PairedOrdering(Orderer.order(lower, null, options, pool), null, 0);
    }
    int n = lower.columns();
    var matching = new SymmetricMatching(lower);
    double[] scale = matching.scaling(values);
    boolean[] weak = new boolean[n];
    for (int j = 0; j < n; j++) {
      int p = lower.start()[j];
      boolean stored = p < lower.start()[j + 1] && lower.row()[p] == j;
      weak[j] = all || !stored || Math.abs(values[p]) * scale[j] * scale[j] < WEAK;
    }
    int[] partner = new int[n];
    Arrays.fill(partner, -1);
    for (int j = 0; j < n; j++) {
      int v = j;
      int mate = matching.rowOf(v);
      while (mate >= 0 && mate != v && partner[v] < 0 && partner[mate] < 0) {
        if (weak[v] || weak[mate]) {
          partner[v] = mate;
          partner[mate] = v;
          v = matching.rowOf(mate);
          mate = matching.rowOf(v);
        } else {
          break;
        }
      }
    }
    OrderedPattern pattern = Orderer.order(lower, partner, options, pool);
    return new PairedOrdering(pattern, scale, pattern.statistics().pairs());
  }
}
