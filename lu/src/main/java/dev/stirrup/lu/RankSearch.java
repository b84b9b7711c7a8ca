package dev.stirrup.lu;

import dev.stirrup.lu.basis.Capacity;
import dev.stirrup.lu.basis.Pivots;
import dev.stirrup.lu.rank.KnownSolution.Finding;
import dev.stirrup.lu.rank.SingularityProbe;
import dev.stirrup.lu.rank.SlackSubstitution;
import dev.stirrup.lu.rank.SpanCheck;
import dev.stirrup.lu.rank.SpanCheck.Verdict;

/**
 * Settles the rank of a basis. An elimination only proposes it: the rank stands once the columns
 * that were kept pass the {@link SingularityProbe} and those set aside pass the {@link SpanCheck}.
 * A column that fails either changes sides, and the basis is factored again.
 */
final class RankSearch {
  /** The most span checks for columns that all prove dependent: time against an exact count. */
  private static final int GROUPS = 16;

  /** The most times that columns are put back before the rest count as uncertain. */
  private static final int RESTORATIONS = 16;

  /** The pivots of the last search that are neither shown to be zero nor shown not to be. */
  int uncertain;

  private final Factorization state;
  private final LuOptions options;
  private final SlackSubstitution slacks;
  private final SingularityProbe probe;
  private final SpanCheck span;

  /** The slots set aside, and for each the row of a pivot that its column could take, if any. */
  private int[] aside = new int[0];

  private int[] pivotRow = new int[0];
  private int independent;

  /** Which of those slots has the column that is farthest from the span, and how far. */
  private int farthest;

  private double farthestDistance;

  RankSearch(Factorization state, LuOptions options, SlackSubstitution slacks, SpanCheck span) {
    this.state = state;
    this.options = options;
    this.slacks = slacks;
    this.span = span;
    probe = new SingularityProbe(state.pivots, slacks);
  }

  /** Factors the stored basis with its dependent columns set aside. Returns false on overflow. */
  boolean run() {
    LuScaling scaling = options.scaling();
    if (!propose(scaling)) {
      return false;
    }
    if (options.hasSingularTolerance()) {
      uncertain = probe() == Finding.REGULAR ? 0 : 1;
      checkSetAside(false);
      uncertain += independent;
      return true;
    }
    if (!setAsideHiddenZeros(scaling)) {
      return false;
    }
    checkSetAside(scaling != LuScaling.MATCHING);
    if (scaling != LuScaling.MATCHING && independent > 0) {
      // The pivot was lost among larger rows, where the others are inaccurate too.
      scaling = LuScaling.MATCHING;
      if (!propose(scaling) || !setAsideHiddenZeros(scaling)) {
        return false;
      }
      checkSetAside(false);
    }
    int fewest = Integer.MAX_VALUE;
    for (int round = 0; independent > 0 && round < RESTORATIONS; round++) {
      // One column that is outside the span keeps a regular matrix regular. Several may not, so
      // they go back together only while that makes progress.
      boolean together = slacks.count() < fewest;
      fewest = Math.min(fewest, slacks.count());
      boolean regular = restoreIndependent(together) == 1 && uncertain == 0;
      int expected = slacks.count();
      uncertain = 0;
      if (!eliminateAgain(scaling)
          || (!(regular && slacks.count() == expected) && !setAsideHiddenZeros(scaling))) {
        return false;
      }
      checkSetAside(false);
    }
    uncertain += independent;
    return true;
  }

  private boolean propose(LuScaling scaling) {
    int size = state.basis.dimension();
    aside = Capacity.atLeast(aside, size);
    pivotRow = Capacity.atLeast(pivotRow, size);
    span.reserve(size);
    slacks.reset(size);
    uncertain = 0;
    return state.eliminate(scaling, options.singularTolerance());
  }

  /**
   * Eliminates with only exact zeros refused. Any of those changes the pairing of slots and rows,
   * which takes another elimination. Should that not end, no factors can be found in this range of
   * numbers, as after an overflow.
   */
  private boolean eliminateAgain(LuScaling scaling) {
    for (int stalled = 0; stalled < RESTORATIONS; ) {
      int before = slacks.count();
      if (!state.eliminate(scaling, 0)) {
        return false;
      }
      if (before == 0 || state.pivots.rank == state.pivots.dimension) {
        return true;
      }
      stalled += slacks.count() > before ? 0 : 1;
    }
    return false;
  }

  private boolean setAsideHiddenZeros(LuScaling scaling) {
    Finding finding;
    int most = slacks.count() - 1;
    while ((finding = probe()) == Finding.SUSPECT && slacks.count() > most) {
      most = slacks.count();
      slacks.add(probe.slot, probe.row);
      if (!eliminateAgain(scaling)) {
        return false;
      }
    }
    uncertain += finding == Finding.REGULAR ? 0 : 1;
    return true;
  }

  private Finding probe() {
    return probe.test(state.engine, state.scaled, state.rule.largest);
  }

  /** Counts the columns set aside that are uncertain, and those that are independent. */
  private void checkSetAside(boolean stopAtIndependent) {
    int count = slacks.count();
    for (int slot = 0, k = 0; k < count; slot++) {
      if (slacks.row(slot) != Pivots.NONE) {
        pivotRow[k] = Pivots.NONE;
        aside[k++] = slot;
      }
    }
    independent = 0;
    farthestDistance = 0;
    int width = Math.ceilDiv(count, GROUPS);
    for (int from = 0; from < count; from += width) {
      check(from, Math.min(count, from + width), stopAtIndependent);
    }
  }

  private void check(int from, int to, boolean stopAtIndependent) {
    if (stopAtIndependent && independent > 0) {
      return;
    }
    Verdict verdict = span.ofSetAside(aside, from, to);
    if (verdict != Verdict.OUTSIDE) {
      uncertain += verdict == Verdict.INSIDE ? 0 : to - from;
    } else if (to - from == 1) {
      pivotRow[from] = slacks.row(span.worstSlot());
      independent++;
      if (span.distance() > farthestDistance) {
        farthestDistance = span.distance();
        farthest = from;
      }
    } else {
      int middle = (from + to) >>> 1;
      check(from, middle, stopAtIndependent);
      check(middle, to, stopAtIndependent);
    }
  }

  /** Puts back the farthest column, or also one for each other row, and returns their number. */
  private int restoreIndependent(boolean together) {
    int count = slacks.count();
    slacks.restore(aside[farthest], pivotRow[farthest]);
    for (int k = 0; together && k < count; k++) {
      if (pivotRow[k] != Pivots.NONE && slacks.covers(pivotRow[k])) {
        slacks.restore(aside[k], pivotRow[k]);
      }
    }
    return count - slacks.count();
  }
}
