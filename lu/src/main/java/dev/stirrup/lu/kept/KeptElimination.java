package dev.stirrup.lu.kept;

import dev.stirrup.lu.basis.Capacity;
import dev.stirrup.lu.basis.RawDoubles;
import dev.stirrup.memory.Raw;

/**
 * Computes L·U·D in the places of a plan, with unit triangles, and tests that the pivots still suit
 * the values. Every test fails on NaN.
 */
final class KeptElimination {
  /**
   * How far a multiplier may exceed what the threshold allowed when its pivot was chosen: stability
   * against new searches for pivots that have only just drifted past the threshold.
   */
  private static final double SLACK = 10;

  private static final long PLACE = (1L << PivotPlan.PLACE_BITS) - 1;
  private static final long LOWER_HALF = 0xFFFF_FFFFL;

  /** By step: the largest magnitude in the column, rounded up, and the reciprocal of the pivot. */
  double[] largest = new double[0];

  double[] reciprocal = new double[0];

  private final double multiplierLimit;
  private final double singularTolerance;
  private final double growthLimit;
  private int[] upperHalf = new int[0];
  private double[] work = new double[0];

  KeptElimination(double pivotThreshold, double singularTolerance, double growthLimit) {
    multiplierLimit = SLACK / pivotThreshold;
    this.singularTolerance = singularTolerance;
    this.growthLimit = growthLimit;
  }

  /**
   * Factors the scaled values into the places at an address, and tells whether all tests passed.
   */
  boolean run(PivotPlan plan, double[] values, long places) {
    largest = Capacity.atLeast(largest, plan.size);
    reciprocal = Capacity.atLeast(reciprocal, plan.size);
    upperHalf = Capacity.atLeast(upperHalf, plan.size);
    load(plan, values, places);
    long[] updates = plan.updates;
    boolean sound = updates == null ? byColumns(plan, places) : byLevels(plan, updates, places);
    return sound && divideUpper(plan, places);
  }

  private void load(PivotPlan plan, double[] values, long places) {
    for (int place = 0, end = plan.entries(); place < end; place++) {
      RawDoubles.set(places, place, 0);
    }
    // The columns ascend, so one running maximum of (column, upper half of a magnitude) measures
    // them all, with no branch at their ends and no chain through memory.
    int[] top = upperHalf;
    int[] place = plan.placeOfEntry;
    int[] column = plan.givenColumnOfEntry;
    long key = 0;
    for (int p = 0; p < place.length; p++) {
      RawDoubles.set(places, place[p], values[p]);
      long magnitude = Double.doubleToRawLongBits(values[p]) & Long.MAX_VALUE;
      key = Math.max(key, ((long) column[p] << 32) | (magnitude >>> 32));
      top[column[p]] = (int) key;
    }
    for (int step = 0; step < plan.size; step++) {
      largest[step] =
          Double.longBitsToDouble(((long) top[plan.columnOfStep[step]] << 32) | LOWER_HALF);
    }
  }

  private boolean byLevels(PivotPlan plan, long[] updates, long places) {
    for (int level = 0; level + 1 < plan.levelStart.length; level++) {
      int first = plan.levelStart[level];
      int end = plan.levelStart[level + 1];
      if (!invertPivots(plan, first, end, places) || !divideLower(plan, first, end, places)) {
        return false;
      }
      subtract(updates, plan.updateStart[first], plan.updateStart[end], places);
    }
    return true;
  }

  private static void subtract(long[] updates, int from, int to, long places) {
    for (int k = from; k < to; k++) {
      long update = updates[k];
      int target = (int) (update & PLACE);
      double lower = RawDoubles.get(places, (int) ((update >>> PivotPlan.PLACE_BITS) & PLACE));
      double upper = RawDoubles.get(places, (int) (update >>> (2 * PivotPlan.PLACE_BITS)));
      RawDoubles.set(places, target, RawDoubles.get(places, target) - lower * upper);
    }
  }

  /** Left-looking, for factors whose columns are long enough to need no list. */
  private boolean byColumns(PivotPlan plan, long places) {
    work = Capacity.atLeast(work, plan.size);
    for (int step = 0; step < plan.size; step++) {
      updateColumn(plan, step, places);
      if (!invertPivots(plan, step, step + 1, places)
          || !divideLower(plan, step, step + 1, places)) {
        return false;
      }
    }
    return true;
  }

  private void updateColumn(PivotPlan plan, int step, long places) {
    long pivot = places + 8L * (plan.row.length + step);
    scatter(plan.row, plan.upperStart[step], plan.upperStart[step + 1], places);
    scatter(plan.row, plan.lowerStart[step], plan.lowerStart[step + 1], places);
    work[step] = Raw.getDouble(pivot);
    for (int place = plan.upperStart[step]; place < plan.upperStart[step + 1]; place++) {
      int k = plan.row[place];
      RawDoubles.set(places, place, work[k]);
      subtractColumn(plan.row, plan.lowerStart[k], plan.lowerStart[k + 1], places, work[k]);
    }
    Raw.putDouble(pivot, work[step]);
    for (int place = plan.lowerStart[step]; place < plan.lowerStart[step + 1]; place++) {
      RawDoubles.set(places, place, work[plan.row[place]]);
    }
  }

  private void scatter(int[] row, int from, int to, long places) {
    for (int place = from; place < to; place++) {
      work[row[place]] = RawDoubles.get(places, place);
    }
  }

  private void subtractColumn(int[] row, int from, int to, long places, double factor) {
    double[] x = work;
    for (int place = from; place < to; place++) {
      x[row[place]] -= RawDoubles.get(places, place) * factor;
    }
  }

  private boolean invertPivots(PivotPlan plan, int first, int end, long places) {
    long pivots = places + 8L * plan.row.length;
    for (int step = first; step != end; step++) {
      double pivot = RawDoubles.get(pivots, step);
      double size = Math.abs(pivot);
      if (!(size > singularTolerance * largest[step] && size <= growthLimit * largest[step])) {
        return false;
      }
      reciprocal[step] = 1 / pivot;
    }
    return true;
  }

  private boolean divideLower(PivotPlan plan, int first, int end, long places) {
    int[] column = plan.column;
    double[] factor = reciprocal;
    double limit = multiplierLimit;
    for (int place = plan.lowerStart[first], stop = plan.lowerStart[end]; place != stop; place++) {
      double multiplier = RawDoubles.get(places, place) * factor[column[place]];
      RawDoubles.set(places, place, multiplier);
      // A step with an empty row of U updates nothing, so its multipliers may have any size.
      if (!(Math.abs(multiplier) <= limit) && plan.upperCount[column[place]] > 0) {
        return false;
      }
    }
    return true;
  }

  private boolean divideUpper(PivotPlan plan, long places) {
    int[] column = plan.column;
    double[] factor = reciprocal;
    double[] sizes = largest;
    double limit = growthLimit;
    for (int place = plan.upperStart[0]; place < column.length; place++) {
      double entry = RawDoubles.get(places, place);
      if (!(Math.abs(entry) <= limit * sizes[column[place]])) {
        return false;
      }
      RawDoubles.set(places, place, entry * factor[column[place]]);
    }
    return true;
  }
}
