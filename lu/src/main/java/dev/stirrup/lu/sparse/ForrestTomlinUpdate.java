package dev.stirrup.lu.sparse;

import dev.stirrup.lu.basis.Capacity;
import dev.stirrup.lu.basis.PackedVector;
import dev.stirrup.lu.basis.PendingUpdate;

/**
 * The update of Forrest and Tomlin (1972), written as a bordering of both triangles.
 *
 * <p>To replace the column at step p, let s = L⁻¹·a be the spike and r = u_pp·U⁻ᵀ·e_p. The
 * combination rᵀ·U of rows is zero outside column p, so it can stand last, with the spike:
 *
 * <pre>
 *   L' = [  L   0 ]     U' = [ U   s    ]    without row and column p
 *        [ -rᵀ  1 ]          [ 0   rᵀ·s ]
 * </pre>
 *
 * <p>The row eta is thus a row of L. It is also stored by columns, so a solve pays only for the
 * multipliers that meet its nonzeros. Nothing is deleted: step p is marked as retired, and solves
 * discard what is scattered into it.
 *
 * <p>The nonzeros of r are the steps that row p reaches in U. If the spike meets them only in p,
 * then U with the spike in column p becomes a triangle again when those steps move to the end, in
 * their order. That takes no eta and leaves L as it is, but writes their columns of U anew.
 */
final class ForrestTomlinUpdate {
  /** The entries of U that may be written anew for each multiplier that this saves. */
  private static final int MOVED_PER_MULTIPLIER = 2;

  /** The steps that the last commit retired. The k-th new step stands for the k-th of them. */
  final PackedVector leaving = new PackedVector();

  private final SparseFactors factors;

  /** The new row of L. */
  private final PackedVector eta = new PackedVector();

  /** The new column of U, and then each column that moves. */
  private final PackedVector column = new PackedVector();

  /** The multipliers by step while an update is prepared, and zero otherwise. */
  private double[] expanded = new double[0];

  /** How many more steps may move, beyond one for each update. */
  private int spareSteps;

  private boolean permutes;

  ForrestTomlinUpdate(SparseFactors factors) {
    this.factors = factors;
  }

  void reserve(int steps, int spare) {
    eta.reserve(steps);
    column.reserve(steps);
    leaving.reserve(steps);
    expanded = Capacity.atLeast(expanded, steps);
    spareSteps = spare;
  }

  /**
   * Works out the border without storing it.
   *
   * @param multipliers r, in ascending order and so beginning with step p
   * @param spike s, by the steps of L
   */
  void prepare(PackedVector multipliers, PackedVector spike, PendingUpdate trial) {
    int step = multipliers.index[0];
    for (int k = 0; k < multipliers.count; k++) {
      expanded[multipliers.index[k]] = multipliers.value[k];
    }
    double pivot = 0;
    double terms = 0;
    column.count = 0;
    for (int k = 0; k < spike.count; k++) {
      int at = factors.upperStep[spike.index[k]];
      double term = expanded[at] * spike.value[k];
      pivot += term;
      terms += Math.abs(term);
      if (at != step && factors.pivot(at) != 0) {
        column.add(at, spike.value[k]);
      }
    }
    permutes = permutationSuffices(multipliers);
    leaving.copy(multipliers);
    leaving.count = permutes ? multipliers.count : 1;
    eta.count = 0;
    for (int k = 0; k < multipliers.count; k++) {
      expanded[multipliers.index[k]] = 0;
      if (!permutes) {
        eta.add(factors.lowerStep[multipliers.index[k]], -multipliers.value[k]);
      }
    }
    trial.pivot = pivot;
    trial.largestEntry = Math.max(terms, spike.largest());
    // The new column is stored divided by its pivot, and must stay finite.
    boolean fits = Double.isFinite(trial.largestEntry / pivot);
    trial.largestMultiplier = fits ? eta.largest() : Double.POSITIVE_INFINITY;
  }

  /** Stores the prepared update. All memory is reserved before any write. */
  void commit(double pivot) {
    factors.lowerRows.reserve(eta.count);
    factors.lowerColumns.reserve(factors.lowerColumns.roomToAppend(eta, 1));
    reserveUpper();
    for (int k = 0; k < column.count; k++) {
      column.value[k] /= pivot;
    }
    int first = factors.addStep(eta, column, pivot);
    if (permutes) {
      factors.inheritRow(leaving.index[0], first);
    }
    for (int k = 1; k < leaving.count; k++) {
      int step = leaving.index[k];
      readColumn(step);
      factors.inheritRow(step, factors.addStep(eta, column, factors.pivot(step)));
    }
    for (int k = 0; k < leaving.count; k++) {
      factors.retire(leaving.index[k]);
    }
    spareSteps -= leaving.count - 1;
  }

  /** Tells whether the reach of the leaving row can move to the end, and cheaply. */
  private boolean permutationSuffices(PackedVector reach) {
    for (int k = 0; k < column.count; k++) {
      if (expanded[column.index[k]] != 0) {
        return false;
      }
    }
    long moved = 0;
    for (int k = 1; k < reach.count; k++) {
      moved += factors.upperColumns.count(reach.index[k]);
    }
    if (reach.count - 1 > spareSteps || moved > (long) MOVED_PER_MULTIPLIER * reach.count) {
      return false;
    }
    // A multiplier that cancelled hides a step that is reached.
    SparseLines rows = factors.upperRows;
    for (int k = 0; k < reach.count; k++) {
      int step = reach.index[k];
      for (long at = rows.begin(step), end = rows.end(step); at != end; at += SparseLines.ENTRY) {
        int reached = SparseLines.index(at);
        if (expanded[reached] == 0 && factors.pivot(reached) != 0) {
          return false;
        }
      }
    }
    return true;
  }

  private void reserveUpper() {
    SparseLines columns = factors.upperColumns;
    long entries = column.count;
    long room = factors.upperRows.roomToAppend(column, leaving.count);
    for (int k = 1; k < leaving.count; k++) {
      int step = leaving.index[k];
      entries += columns.count(step);
      for (long at = columns.begin(step); at != columns.end(step); at += SparseLines.ENTRY) {
        room += factors.upperRows.roomToAppend(SparseLines.index(at), leaving.count);
      }
    }
    columns.reserve(entries);
    factors.upperRows.reserve(room);
  }

  /** Reads the live entries of a column of U, with the rows that have moved at their new steps. */
  private void readColumn(int step) {
    SparseLines columns = factors.upperColumns;
    column.count = 0;
    for (long at = columns.begin(step), end = columns.end(step);
        at != end;
        at += SparseLines.ENTRY) {
      int row = SparseLines.index(at);
      if (factors.pivot(row) != 0) {
        column.add(factors.upperStep[factors.lowerStep[row]], SparseLines.value(at));
      }
    }
  }
}
