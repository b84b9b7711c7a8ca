package dev.stirrup.matrix.scaling;

import dev.stirrup.matrix.ScalingMethod;
import dev.stirrup.matrix.ScalingOptions;
import dev.stirrup.matrix.ScalingReport;
import dev.stirrup.matrix.internal.Csc;
import dev.stirrup.matrix.internal.Passes;
import java.util.Arrays;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * Chooses and computes the scaling for each factorization of one pattern. Not thread-safe.
 *
 * <p>Values must be finite. Unless reuse was asked for or {@link #learn} is called, a result
 * depends only on the values, the options and the analysis's scaling. Nothing is allocated after
 * {@link #reserve}.
 */
public final class Scaler {
  /** A kept scaling fits while every row's largest entry is within 2^this of 1. */
  static final int FIT = 3;

  /**
   * Up to 2^this away, Ruiz passes and the delays that they leave cost less than a new matching.
   */
  static final int NEAR = 20;

  /** A scaling that the user asked to keep is stale once a row's largest entry is 2^this from 1. */
  static final int STALE = 16;

  /** MC64 is not trusted unasked when it spreads the equilibrated rows by more than 1/ε. */
  static final int MAX_SPREAD = 52;

  private static final int UNKNOWN = -1;

  private final Csc lower;
  private final int n;
  private final ScalingOptions options;
  private final Ruiz ruiz;
  private final Crowding crowding;
  private final @Nullable Envelope envelope;

  /** The user's vector or the analysis's scaling. */
  private final double @Nullable [] given;

  /** The scaling from {@link #scale}, while another replaces it. */
  private final double[] first;

  private final double[] kept;

  /** The last scaling that was learned. */
  private final double[] learned;

  /** Whether the next values start from that scaling. */
  private boolean following;

  /** Whether they are to be matched afresh instead. */
  private boolean rematch;

  private @Nullable SymmetricMatching matching;

  private Passes passes = Passes.ALONE;
  private Outcome outcome = Outcome.NOT_RUN;
  private Outcome firstOutcome = Outcome.NOT_RUN;
  private ScalingMethod keptMethod = ScalingMethod.NONE;

  /** Whether the workspace holds an optimal matching of the latest values. */
  private boolean matched;

  private int unmatched;
  private int rank = UNKNOWN;
  private long fallbacks;
  private long retries;
  private long cacheHits;

  /**
   * Prepares for a pattern given by its lower triangle.
   *
   * @param analysisScaling the scaling that the ordering found, if any; only read
   * @throws IllegalArgumentException if the user's vector has the wrong length
   */
  public Scaler(Csc lower, ScalingOptions options, double @Nullable [] analysisScaling) {
    this.lower = lower;
    this.options = options;
    n = lower.columns();
    given = options.userScaling().orElse(analysisScaling);
    if (given != null && given.length != n) {
      throw new IllegalArgumentException(
          "the scaling has " + given.length + " factors, but the matrix has " + n + " rows");
    }
    ruiz = new Ruiz(lower);
    crowding = new Crowding(lower);
    boolean automatic = options.method() == ScalingMethod.AUTO;
    envelope = automatic && given != null ? new Envelope(lower) : null;
    first = new double[automatic ? n : 0];
    kept = new double[options.reuse() ? n : 0];
    learned = new double[envelope != null ? n : 0];
  }

  /** Allocates every workspace that a later call could need. */
  public void reserve() {
    matching();
  }

  /** Sets how later passes over the entries are shared. No result depends on it. */
  public void share(Passes shared) {
    passes = shared;
    ruiz.share(shared);
  }

  /** Fills {@code scale} with the diagonal of S for S·A·S. */
  public void scale(double[] values, double[] scale) {
    unmatched = 0;
    rank = UNKNOWN;
    matched = false;
    ScalingMethod method = options.method();
    if (method == ScalingMethod.NONE) {
      Arrays.fill(scale, 0, n, 1);
      outcome = Outcome.NONE;
    } else if (method == ScalingMethod.USER && given != null) {
      System.arraycopy(given, 0, scale, 0, n);
      outcome = Outcome.USER;
    } else if (keptMethod != ScalingMethod.NONE && ruiz.measure(values, kept) <= STALE) {
      System.arraycopy(kept, 0, scale, 0, n);
      cacheHits++;
      outcome = Outcome.REUSED;
    } else {
      outcome = compute(method, values, scale);
      keep(scale);
    }
  }

  /**
   * Replaces the scaling from {@link #scale} by a fresh MC64 with no limit on its spread.
   *
   * @return false, with the first scaling in {@code scale}, if that is as good
   */
  public boolean match(double[] values, double[] scale) {
    saveFirst(scale);
    if (isAsGoodAsMatched(values, scale)) {
      return false;
    }
    ruiz.equilibrate(values, scale);
    matchExactly(values, scale);
    return replaceFirst(
        matching().writeScaling(values, scale, Integer.MAX_VALUE), Outcome.RETRIED, scale);
  }

  /** Spares a singular matrix a second factorization on every call. */
  private boolean isAsGoodAsMatched(double[] values, double[] scale) {
    matched = false;
    int size = outcome == Outcome.REUSED ? -1 : matching().matchLargeEntries(values, scale, -FIT);
    if (size >= 0) {
      recordRank(size);
    }
    return size >= 0;
  }

  /**
   * Replaces the scaling from {@link #scale} by an equilibration from S = I.
   *
   * @return false, with the first scaling in {@code scale}, if that is the same
   */
  public boolean equilibrate(double[] values, double[] scale) {
    saveFirst(scale);
    ruiz.equilibrate(values, scale);
    return replaceFirst(true, Outcome.REEQUILIBRATED, scale);
  }

  /**
   * Replaces the scaling from {@link #scale} by an equilibration that keeps the diagonal even,
   * which a quasi-definite matrix needs.
   *
   * @return false, with the first scaling in {@code scale}, if that is the same
   */
  public boolean balance(double[] values, double[] scale) {
    saveFirst(scale);
    ruiz.balance(values, scale);
    return replaceFirst(true, Outcome.REEQUILIBRATED, scale);
  }

  /** Leaves the first scaling both in {@code scale} and in a copy. */
  private void saveFirst(double[] scale) {
    restore(scale);
    System.arraycopy(scale, 0, first, 0, n);
    firstOutcome = outcome;
  }

  private boolean replaceFirst(boolean found, Outcome replacement, double[] scale) {
    if (!found || Arrays.equals(scale, 0, n, first, 0, n)) {
      System.arraycopy(first, 0, scale, 0, n);
      return false;
    }
    retries++;
    outcome = replacement;
    keep(scale);
    return true;
  }

  /** Goes back to the scaling from {@link #scale}, if it has been replaced. */
  public void restore(double[] scale) {
    if (outcome == Outcome.RETRIED || outcome == Outcome.REEQUILIBRATED) {
      System.arraycopy(first, 0, scale, 0, n);
      outcome = firstOutcome;
      keep(scale);
    }
  }

  /**
   * Lets the next values start from the latest scaling, unless that is the analysis's own.
   * Successive iterates of an optimizer are close, so one or two Ruiz passes then do the work of a
   * new matching.
   *
   * @param worn whether that scaling has led to so many delays that a new matching is wanted
   */
  public void learn(double[] scale, boolean worn) {
    if (envelope != null && outcome != Outcome.REUSED) {
      following = outcome != Outcome.FROM_ANALYSIS;
      rematch = worn;
      if (following) {
        System.arraycopy(scale, 0, learned, 0, n);
      }
    }
  }

  /** Returns whether a new matching could not be expected to improve on the latest scaling. */
  public boolean isFresh() {
    return outcome != Outcome.FOLLOWED && outcome != Outcome.POLISHED;
  }

  /** Returns a largest matching of these values, given any scaling of them. */
  public SymmetricMatching largestMatching(double[] values, double[] scale) {
    if (!matched) {
      matchExactly(values, scale);
    }
    return matching();
  }

  /** Says where the latest scaling came from. */
  public Origin origin() {
    if (options.method() != ScalingMethod.AUTO) {
      return Origin.REQUESTED;
    } else if (outcome.applied == ScalingMethod.MC64) {
      return Origin.MATCHED;
    }
    boolean fresh =
        outcome == Outcome.EQUILIBRATED
            || outcome == Outcome.FOLLOWED
            || outcome == Outcome.TOO_SPREAD
            || outcome == Outcome.REEQUILIBRATED;
    return fresh ? Origin.EQUILIBRATED : Origin.INHERITED;
  }

  /** Describes the latest scaling. */
  public ScalingReport report() {
    return new ScalingReport(
        outcome == Outcome.REUSED ? keptMethod : outcome.applied,
        outcome.why,
        unmatched,
        rank == UNKNOWN ? OptionalInt.empty() : OptionalInt.of(rank),
        fallbacks,
        retries,
        cacheHits);
  }

  private Outcome compute(ScalingMethod method, double[] values, double[] scale) {
    if (method == ScalingMethod.AUTO) {
      return automatic(values, scale);
    }
    if (method == ScalingMethod.MATCHING && given != null && ruiz.measure(values, given) <= STALE) {
      return fromAnalysis(given, scale);
    }
    ruiz.equilibrate(values, scale);
    if (method == ScalingMethod.RUIZ) {
      return Outcome.RUIZ;
    }
    if (method == ScalingMethod.AUCTION) {
      unmatched = n - matching().matchByAuction(values, scale);
      rank = unmatched == 0 ? n : UNKNOWN;
      return guarded(values, scale, Outcome.AUCTION);
    }
    matchExactly(values, scale);
    return guarded(values, scale, Outcome.MC64);
  }

  private Outcome automatic(double[] values, double[] scale) {
    if (given == null || envelope == null) {
      ruiz.equilibrate(values, scale);
      if (!crowding.isCrowded(values, scale)) {
        return Outcome.EQUILIBRATED;
      }
      matchExactly(values, scale);
      return guarded(values, scale, Outcome.CROWDED);
    }
    if (envelope.contains(values, passes)) {
      return fromAnalysis(given, scale);
    }
    if (following) {
      boolean followed = !rematch && ruiz.follow(values, learned, scale);
      return followed
          ? Outcome.FOLLOWED
          : matchAfresh(values, scale, rematch ? Outcome.WORN : Outcome.REMATCHED);
    }
    int distance = ruiz.measure(values, given);
    if (distance <= FIT && !crowding.isCrowded(values, given)) {
      envelope.surround(values, given, FIT, ruiz, crowding);
      return fromAnalysis(given, scale);
    }
    if (distance > FIT && distance <= NEAR) {
      ruiz.polish(values, scale);
      if (!crowding.isCrowded(values, scale)) {
        return Outcome.POLISHED;
      }
    }
    return matchAfresh(values, scale, distance > NEAR ? Outcome.REMATCHED : Outcome.CROWDED);
  }

  private Outcome matchAfresh(double[] values, double[] scale, Outcome success) {
    ruiz.equilibrate(values, scale);
    matchExactly(values, scale);
    return guarded(values, scale, success);
  }

  private Outcome fromAnalysis(double[] analysisScaling, double[] scale) {
    System.arraycopy(analysisScaling, 0, scale, 0, n);
    cacheHits++;
    return Outcome.FROM_ANALYSIS;
  }

  /** Replaces an equilibration by the scaling of the latest matching, if that is safe. */
  private Outcome guarded(double[] values, double[] scale, Outcome success) {
    if (matching().writeUnlessSpread(values, scale, crowding)) {
      return success;
    }
    fallbacks++;
    return Outcome.TOO_SPREAD;
  }

  private void matchExactly(double[] values, double[] equilibration) {
    recordRank(matching().matchExactly(values, equilibration));
    matched = true;
  }

  private void recordRank(int structuralRank) {
    rank = structuralRank;
    unmatched = n - rank;
    if (unmatched > 0 && options.warnOnPartialMatching()) {
      System.getLogger(Scaler.class.getPackageName())
          .log(
              System.Logger.Level.WARNING,
              "structurally singular matrix: " + unmatched + " of " + n + " rows are unmatched");
    }
  }

  private void keep(double[] scale) {
    if (options.reuse()) {
      System.arraycopy(scale, 0, kept, 0, n);
      keptMethod = outcome.applied;
    }
  }

  private SymmetricMatching matching() {
    if (matching == null) {
      matching = new SymmetricMatching(lower);
    }
    return matching;
  }

  /** Where a scaling came from. Only an automatic one may be replaced. */
  public enum Origin {
    /** The options name its method. */
    REQUESTED,
    /** It is from the analysis or an earlier call, perhaps repaired. */
    INHERITED,
    /**
     * It is an equilibration that owes nothing to the analysis, so its alternative is a matching.
     */
    EQUILIBRATED,
    /** It is from a matching of these values. */
    MATCHED
  }

  private enum Outcome {
    NOT_RUN(ScalingMethod.NONE, "nothing has been factored yet"),
    NONE(ScalingMethod.NONE, "requested"),
    USER(ScalingMethod.USER, "requested"),
    RUIZ(ScalingMethod.RUIZ, "requested"),
    MC64(ScalingMethod.MC64, "a matching of these values was requested"),
    AUCTION(ScalingMethod.AUCTION, "requested"),
    REUSED(ScalingMethod.RUIZ, "kept from an earlier factorization"),
    FROM_ANALYSIS(ScalingMethod.MATCHING, "the scaling from the analysis fits these values"),
    POLISHED(ScalingMethod.RUIZ, "the values have moved a little since the analysis"),
    FOLLOWED(ScalingMethod.RUIZ, "the values have moved a little since the last factorization"),
    REMATCHED(ScalingMethod.MC64, "the values have moved far since the analysis"),
    WORN(ScalingMethod.MC64, "delays under the last scaling have cost as much as a matching"),
    EQUILIBRATED(ScalingMethod.RUIZ, "the analysis saw no values, and equilibration suffices"),
    CROWDED(ScalingMethod.MC64, "equilibration leaves many rows depending on a few long ones"),
    TOO_SPREAD(ScalingMethod.RUIZ, "the factors from the matching spread too far"),
    REEQUILIBRATED(
        ScalingMethod.RUIZ, "the first scaling led to a flood of delays, or to doubtful pivots"),
    RETRIED(ScalingMethod.MC64, "the first scaling left zero or doubtful pivots");

    final ScalingMethod applied;
    final String why;

    Outcome(ScalingMethod applied, String why) {
      this.applied = applied;
      this.why = why;
    }
  }
}
