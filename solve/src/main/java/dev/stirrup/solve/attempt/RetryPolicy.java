package dev.stirrup.solve.attempt;

import dev.stirrup.kernels.pivoting.PivotRule;
import dev.stirrup.matrix.scaling.Scaler.Origin;
import dev.stirrup.solve.attempt.AttemptReport.Ending;
import java.util.Objects;

/**
 * Maps the report of an attempt, and the history of the call, to the next step.
 *
 * <p>Every remedy is used at most once for a budget, and the budgets are few. So one matrix takes
 * at most {@link #MOST_ATTEMPTS} attempts.
 */
public final class RetryPolicy {
  /**
   * Delays that multiply the planned work by this are a flood; less abandons more good attempts.
   */
  private static final double FLOOD = 6;

  /** The highest finite budget, which is the fourth. */
  private static final double HIGHEST_BUDGET = FLOOD * FLOOD * FLOOD * FLOOD;

  /**
   * Two scalings at four budgets on two analyses, a deflation on each, one attempt without a
   * budget, two for memory, one under an earlier call's tolerance, and those for doubtful pivots.
   */
  public static final int MOST_ATTEMPTS = 2 * 4 * 2 + 2 + 1 + 2 + 1 + PivotSearch.MOST_ATTEMPTS;

  private final PivotSearch search = new PivotSearch();
  private boolean deflationTried;

  /** The step that gives the scaling under which the delays were within the budget. */
  private Step cure = Step.RESTORE;

  private double budget;
  private boolean shedMemory;
  private boolean shedHelpers;
  private boolean reanalysed;
  private boolean rescaled;

  /** Whether the last attempt repeated an earlier one that is to be kept. */
  private boolean settled;

  /**
   * While another scaling is on trial under a fixed tolerance, the zero pivots under the first;
   * otherwise -1.
   */
  private int zerosToBeat;

  /** The zero tolerance that served earlier values. */
  private double knownTolerance = PivotRule.USUAL_ZERO;

  /** Whether that tolerance is on trial in place of the usual one. */
  private boolean guessing;

  /** Sets the zero tolerance that is tried first on new values. */
  public void startFrom(double zeroTolerance) {
    knownTolerance = zeroTolerance;
  }

  /** Starts on new values, and returns the first step. */
  public Step begin(boolean analysisIsStale) {
    shedMemory = false;
    shedHelpers = false;
    reanalysed = analysisIsStale;
    deflationTried = false;
    search.reset();
    guessing = knownTolerance != PivotRule.USUAL_ZERO;
    return restart(FLOOD, analysisIsStale ? Step.REANALYSE : Step.SCALE);
  }

  /** Returns how many times its planned work the next attempt may spend on delayed pivots. */
  public double budget() {
    return search.hasGivenUp() ? Double.POSITIVE_INFINITY : budget;
  }

  /** Returns the zero tolerance for the next attempt, unless the caller has fixed one. */
  public double zeroTolerance() {
    return guessing ? knownTolerance : search.tolerance;
  }

  /** Returns whether a single dropped pivot is to be put in, as nothing better has been found. */
  public boolean wantsMending() {
    return search.hasGivenUp();
  }

  /** Returns the threshold for the next attempt, given the caller's. */
  public double threshold(double callers) {
    return search.wantsUsualThreshold() ? Math.max(callers, PivotRule.USUAL_THRESHOLD) : callers;
  }

  /** Returns the step in place of one that had nothing new to offer. */
  public Step instead(Step step, AttemptReport report) {
    if (search.hasGivenUp()) {
      return Step.RESTORE;
    }
    return search.isUnderWay() ? returning(search.instead(step, report)) : next(report);
  }

  /** Returns the step after an attempt. */
  public Step next(AttemptReport report) {
    if (report.ending == Ending.REFUSED) {
      return afterRefusal(report);
    }
    if (zerosToBeat >= 0) {
      settled = report.ending != Ending.FINISHED || report.zeroPivots > zerosToBeat;
      zerosToBeat = -1;
      if (settled) {
        return Step.RESTORE;
      }
    }
    if (report.ending == Ending.FLOODED
        && !search.isUnderWay()
        && !settled
        && !search.hasGivenUp()) {
      return afterFlood(report);
    }
    if (guessing) {
      guessing = false;
      if (report.ending != Ending.FINISHED || report.verdict != Verdict.SOUND) {
        return Step.RETUNE;
      }
    }
    Step searching = report.automatic ? search.next(report) : null;
    if (searching != null) {
      return returning(searching);
    }
    if (!report.automatic && report.zeroPivots > 0 && !rescaled && hasAlternative(report)) {
      rescaled = true;
      zerosToBeat = report.zeroPivots;
      return Step.MATCH;
    }
    if (report.shiftable) {
      begin(false);
      return Step.SHIFT;
    }
    return Step.ACCEPT;
  }

  /**
   * What else is held is given up first, so that the status depends on neither history nor threads.
   */
  private Step afterRefusal(AttemptReport report) {
    if (report.heldMemory && !shedMemory) {
      shedMemory = true;
      return Step.SHED_MEMORY;
    } else if (report.hadHelpers && !shedHelpers) {
      shedHelpers = true;
      return Step.SHED_HELPERS;
    }
    return search.isUnderWay() ? returning(Objects.requireNonNull(search.next(report))) : Step.STOP;
  }

  /** A flood can turn milliseconds into hours, so cheaper remedies come before a larger budget. */
  private Step afterFlood(AttemptReport report) {
    if (report.mayDeflate && !deflationTried) {
      deflationTried = true;
      return Step.DEFLATE;
    }
    if (!rescaled && hasAlternative(report)) {
      rescaled = true;
      cure = report.scaling == Origin.INHERITED ? Step.EQUILIBRATE : Step.MATCH;
      return cure;
    }
    boolean mayReanalyse = !reanalysed && report.analysisCost < Double.POSITIVE_INFINITY;
    if (mayReanalyse && (budget >= report.analysisCost || budget == HIGHEST_BUDGET)) {
      reanalysed = true;
      deflationTried = false;
      return restart(FLOOD, Step.REANALYSE);
    }
    boolean hasChoice = budget < HIGHEST_BUDGET && (mayReanalyse || rescaled);
    return restart(hasChoice ? FLOOD * budget : Double.POSITIVE_INFINITY, Step.RESTORE);
  }

  /** A search that has given up goes back to the scaling with which it started. */
  private Step returning(Step step) {
    return search.hasGivenUp() ? cure : step;
  }

  private static boolean hasAlternative(AttemptReport report) {
    return report.scaling == Origin.INHERITED || report.scaling == Origin.EQUILIBRATED;
  }

  private Step restart(double newBudget, Step step) {
    budget = newBudget;
    rescaled = false;
    settled = false;
    cure = Step.RESTORE;
    zerosToBeat = -1;
    return step;
  }
}
