package dev.stirrup.solve;

import dev.stirrup.numeric.Departures;
import dev.stirrup.symbolic.assembly.CostModel;
import org.jspecify.annotations.Nullable;

/**
 * Counts what a plan and a scaling that no longer suit the values have cost, and says when a remedy
 * has been paid for. Everything is counted work, in the units of {@link CostModel#work}.
 *
 * <p>A remedy is due once the work that it could have saved has added up to its price. No more is
 * then lost by waiting than the remedy costs, and no more is spent on it than was lost.
 */
final class Ledger {
  /** The price of an analysis, for each entry of the matrix. */
  private static final double ANALYSIS = 5e4;

  /** The price of a matching, or of a new plan without a new ordering, for each entry. */
  private static final double MATCHING = 4000;

  private static final double PLAN = 4000;

  /** The price of fresh memory, for each entry of L. */
  private static final double FRESH_ENTRY = 50;

  /** The share of the work under a provisional order that a dissection is expected to save. */
  private static final double DISSECTION_SAVING = 0.25;

  /** Smaller factorizations never call for an analysis, so that small loops never pause for one. */
  private static final double LEAST_FLOPS = 1e8;

  /** Likewise for a new plan: about a third of a millisecond. */
  private static final double LEAST_WORK = 1e7;

  /** Delays call for an analysis once they multiply the flops by this. */
  private static final double GROWTH = 2;

  /**
   * The analysed values were not typical if one entry in this many has become or ceased to be zero.
   */
  private static final int CHANGED = 16;

  /** Waste that comes from untypical values is expected to last for this many factorizations. */
  private static final double FORESIGHT = 4;

  /**
   * The fill of an order burdens all later values, so it may add at most this share to the work.
   */
  private static final double KEPT_FILL = 0.5;

  private final int entries;
  private final Departures departures = new Departures();

  /** Whether the order of the last factorization is worth keeping. */
  private boolean adoptable;

  /** A bit for each analysed value that was zero, if a new plan is ever to be made. */
  private long @Nullable [] analysedZeros;

  private double usualFlops;
  private double analysisDebt;
  private double planDebt;
  private double planPrice;
  private double matchingDebt;
  private double matchingPrice;

  /** The waste under the latest matching, which another cannot be expected to remove. */
  private double matchedWaste;

  private double lastWaste;

  /** How many factorizations each waste counts for, or 0 until there has been any. */
  private double weight;

  /** Opens the books on an analysis, and on the values that it saw if they are known. */
  Ledger(Analysis analysis, double @Nullable [] values) {
    entries = analysis.pattern.entries();
    if (values != null && analysis.plan.tasks().work() >= LEAST_WORK) {
      analysedZeros = new long[Math.ceilDiv(entries, Long.SIZE)];
      for (int word = 0; word < analysedZeros.length; word++) {
        analysedZeros[word] = zeros(values, word);
      }
    }
    usualFlops = analysis.predictedFlops();
    planPrice = PLAN * entries + FRESH_ENTRY * (double) analysis.predictedEntries();
    matchingPrice = MATCHING * entries;
  }

  private long zeros(double[] values, int word) {
    long bits = 0;
    for (int k = 0; k < Math.min(Long.SIZE, entries - Long.SIZE * word); k++) {
      bits |= (values[Long.SIZE * word + k] == 0 ? 1L : 0L) << k;
    }
    return bits;
  }

  double analysisPrice() {
    return ANALYSIS * entries;
  }

  /** Enters a whole factorization, and whether its values were the analysed ones. */
  void enter(SparseFactorization done, boolean analysed) {
    double planned = done.analysis.plan.tasks().work();
    departures.measure(done.factors(), done.counts.delayed);
    double waste = Math.max(0, departures.detours + departures.fill);
    if (done.analysis.provisional) {
      analysisDebt += DISSECTION_SAVING * (planned + waste);
    }
    enterScaling(done.matrix.scaler.isFresh(), waste);
    double flops = done.analysis.predictedFlops();
    if (waste > 0 && flops + waste >= LEAST_FLOPS) {
      flops = done.factors().flops();
    }
    adoptable = false;
    usualFlops = analysed ? Math.max(usualFlops, flops) : usualFlops;
    if (flops >= LEAST_FLOPS && flops >= GROWTH * usualFlops) {
      analysisDebt += flops - usualFlops;
    } else if (waste > 0 && planned >= LEAST_WORK && departures.fill <= KEPT_FILL * planned) {
      adoptable = true;
      planDebt += weight(done.matrix.values(), analysed) * departures.detours;
    }
  }

  private void enterScaling(boolean fresh, double waste) {
    if (fresh) {
      if (isMatchingDue() && waste > lastWaste / 2) {
        matchingPrice *= 2;
      }
      matchedWaste = waste;
      matchingDebt = 0;
    } else {
      matchingDebt += Math.max(0, waste - matchedWaste);
    }
    lastWaste = waste;
  }

  /**
   * An optimizer's first matrix often has an identity in place of the Hessian, and stored zeros
   * where the Hessian will be.
   */
  private double weight(double[] values, boolean analysed) {
    if (weight == 0 && !analysed) {
      weight = differInZeros(values) ? FORESIGHT : 1;
    }
    return Math.max(1, weight);
  }

  private boolean differInZeros(double[] values) {
    int changed = 0;
    for (int word = 0; analysedZeros != null && word < analysedZeros.length; word++) {
      changed += Long.bitCount(analysedZeros[word] ^ zeros(values, word));
    }
    return changed > entries / CHANGED;
  }

  boolean isMatchingDue() {
    return matchingDebt > matchingPrice;
  }

  boolean isPlanDue() {
    return adoptable && planDebt > planPrice;
  }

  boolean isAnalysisDue() {
    return analysisDebt > analysisPrice();
  }

  /**
   * Enters a new plan. Each costs twice the last, so that an endless loop pauses ever more rarely.
   */
  void payForPlan() {
    planDebt = 0;
    planPrice *= 2;
    matchedWaste = 0;
    matchingDebt = 0;
    weight = 1;
  }

  /** Enters the start of an analysis, so that one which is stopped is not begun on every call. */
  void payForAnalysis() {
    analysisDebt = 0;
  }
}
