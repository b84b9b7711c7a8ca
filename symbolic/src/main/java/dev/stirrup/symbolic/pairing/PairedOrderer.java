package dev.stirrup.symbolic.pairing;

import dev.stirrup.kernels.pivoting.PivotRule;
import dev.stirrup.matrix.internal.Csc;
import dev.stirrup.matrix.internal.Helpers;
import dev.stirrup.matrix.scaling.SymmetricMatching;
import dev.stirrup.symbolic.OrderingOptions;
import dev.stirrup.symbolic.ordering.OrderedPattern;
import dev.stirrup.symbolic.ordering.Orderer;
import dev.stirrup.symbolic.ordering.SharedJobs;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** Orders a symmetric matrix with an eye on its values, so that few pivots are delayed. */
public final class PairedOrderer {
  /** A scaled diagonal entry below this cannot be relied on as a pivot. */
  private static final double WEAK = 0.02;

  /** Pairing is tried once delays raise the cost by this factor; below, it has no room to win. */
  private static final double TOLERATED_GROWTH = 1.25;

  /**
   * What a solver tells the orderer beyond the user's options.
   *
   * @param threshold the threshold u of the factorizations
   * @param hurried whether a dissection may be left to a later analysis
   * @param early is told the flops of the first ordering, long before the end
   */
  public record Request(double threshold, boolean hurried, @Nullable DoubleConsumer early) {}

  private final Csc lower;
  private final double[] values;
  private final OrderingOptions options;
  private final @Nullable Helpers helpers;
  private final Request request;
  private final SymmetricMatching matching;

  // Both are known once the matching has run.
  private double[] scale = {};
  private double[] diagonal = {};

  private boolean provisional;

  private PairedOrderer(
      Csc lower,
      double[] values,
      OrderingOptions options,
      @Nullable Helpers helpers,
      Request request) {
    this.lower = lower;
    this.values = values;
    this.options = options;
    this.helpers = helpers;
    this.request = request;
    matching = new SymmetricMatching(lower);
  }

  /**
   * Orders a matrix given by its lower triangle.
   *
   * @param values finite values, or null to order the pattern alone
   * @param helpers where independent parts run, or null for the caller's thread
   */
  public static PairedOrdering order(
      Csc lower, double @Nullable [] values, OrderingOptions options, @Nullable Helpers helpers) {
    return order(
        lower, values, options, helpers, new Request(PivotRule.USUAL_THRESHOLD, false, null));
  }

  /** As above, for a solver's request. */
  public static PairedOrdering order(
      Csc lower,
      double @Nullable [] values,
      OrderingOptions options,
      @Nullable Helpers helpers,
      Request request) {
    if (values == null) {
      return new PairedOrdering(Orderer.order(lower, null, options, helpers), null, 0, false);
    }
    var orderer = new PairedOrderer(lower, values, options, helpers, request);
    OrderedPattern pattern = orderer.pattern();
    return new PairedOrdering(
        pattern, orderer.scale, pattern.statistics().pairs(), orderer.provisional);
  }

  private OrderedPattern pattern() {
    return switch (options.method()) {
      case AUTO -> choose().predictedBest();
      case RACE -> choose().orderer.best();
      case MATCHING -> {
        match();
        int[] mates = MatchedPairs.of(matching, diagonal, Double.POSITIVE_INFINITY);
        yield Orderer.order(lower, mates, options, helpers);
      }
      case AMD, AMF, METIS, SCOTCH, KAHIP, NATURAL, USER -> {
        match();
        yield Orderer.order(lower, null, options, helpers);
      }
    };
  }

  private void match() {
    scale = matching.scaling(values);
    diagonal = new double[lower.columns()];
    for (int j = 0; j < diagonal.length; j++) {
      int p = lower.start()[j];
      if (p < lower.start()[j + 1] && lower.row()[p] == j) {
        diagonal[j] = Math.abs(values[p]) * (scale[j] * scale[j]);
      }
    }
  }

  /** Chooses by the greedy orderings, so that only one graph has to be dissected. */
  private Candidate choose() {
    var orderer = new Orderer(lower, null, options, helpers);
    SharedJobs.run(
        2,
        new SharedJobs.Job() {
          @Override
          public void run(int job) {
            if (job == 0) {
              orderer.greedy();
            } else {
              match();
            }
          }
        },
        helpers);
    var plain = new Candidate(orderer);
    if (plain.greedy.cost() <= TOLERATED_GROWTH * plain.greedy.baseCost()) {
      return plain;
    }
    var paired =
        new Candidate(
            new Orderer(lower, MatchedPairs.of(matching, diagonal, WEAK), options, helpers));
    return paired.greedy.cost() < plain.greedy.cost() ? paired : plain;
  }

  private Forecast forecast(OrderedPattern base) {
    int strong = 0;
    while (strong < diagonal.length && diagonal[strong] >= WEAK) {
      strong++;
    }
    PivotRule rule = PivotRule.plain(request.threshold());
    return DelayPredictor.of(lower, values, scale, base, rule, strong == diagonal.length);
  }

  /** The plain or the paired graph, with the forecast for its greedy ordering. */
  private final class Candidate {
    final Orderer orderer;
    final Forecast greedy;

    Candidate(Orderer orderer) {
      this.orderer = orderer;
      if (request.early() != null) {
        request.early().accept(orderer.greedy().statistics().flops());
      }
      greedy = forecast(orderer.greedy());
    }

    OrderedPattern predictedBest() {
      provisional = request.hurried() && orderer.dissectionCanWait();
      OrderedPattern best = provisional ? orderer.greedy() : orderer.best();
      Forecast chosen = best.method() == orderer.greedy().method() ? greedy : forecast(best);
      return chosen.order().pattern(lower, best);
    }
  }
}
