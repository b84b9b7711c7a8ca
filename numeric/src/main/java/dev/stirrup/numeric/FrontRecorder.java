package dev.stirrup.numeric;

import dev.stirrup.kernels.pivoting.PairInverse;
import dev.stirrup.kernels.pivoting.Panel;
import dev.stirrup.kernels.pivoting.TwoByTwo;
import dev.stirrup.memory.Raw;

/** Enters pivots and finished fronts in the {@link Factors}, and counts them. */
final class FrontRecorder {
  final PivotCounts counts = new PivotCounts();

  /** The inverse of the 2×2 pivot that was entered last. */
  final PairInverse inverse = new PairInverse();

  private final FactorizationData data;
  private final Factors factors;
  private final TaskMemory memory;

  FrontRecorder(FactorizationData data, TaskMemory memory) {
    this.data = data;
    this.memory = memory;
    factors = data.factors;
  }

  /** Says what a front does with columns that it cannot eliminate stably. */
  Panel.Leftovers leftovers(int front, int received, int columns) {
    if (data.plan.fronts().parent()[front] < 0) {
      return Panel.Leftovers.FINISH;
    }
    boolean flooded = received > data.settings.delayedShareLimit * columns;
    return flooded || !data.settings.delays ? Panel.Leftovers.FORCE : Panel.Leftovers.DELAY;
  }

  /** Enters a nonzero 1×1 pivot. */
  void pivot(int variable, double pivot) {
    factors.setPivot(variable, pivot);
    counts.meet(Math.abs(pivot));
    counts.negative += (int) (Double.doubleToRawLongBits(pivot) >>> 63);
  }

  void pair(int variable, int mate, double a, double b, double c) {
    factors.setPair(variable, mate, a, b, c, inverse);
    counts.negative += TwoByTwo.negatives(a, b, c);
    counts.pairs++;
    counts.meet(TwoByTwo.size(a, b, c));
  }

  /** Enters a panel's pivots from the given column on. Returns false if the work must end. */
  boolean pivots(int front, Panel panel, int from) {
    byte[] signs = data.settings.signs;
    int k = from;
    while (k < panel.eliminated) {
      int variable = Raw.getInt(panel.index + 4L * k);
      double a = Raw.getDouble(panel.diagonal + 8L * k);
      double b = Raw.getDouble(panel.subdiagonal + 8L * k++);
      if (signs != null && !(a * signs[variable] > 0)) {
        return fail(front, Outcome.WRONG_SIGN, variable);
      } else if (b != 0) {
        pair(
            variable,
            Raw.getInt(panel.index + 4L * k),
            a,
            b,
            Raw.getDouble(panel.diagonal + 8L * k++));
      } else if (a != 0) {
        pivot(variable, a);
      } else if (data.settings.failOnZero) {
        return fail(front, Outcome.ZERO_PIVOT, variable);
      } else {
        factors.setPivot(variable, 0);
        counts.zero++;
      }
    }
    counts.perturbed += panel.perturbed;
    panel.perturbed = 0;
    return !panel.overflowed || fail(front, Outcome.OVERFLOW, -1);
  }

  private boolean fail(int front, Outcome kind, int variable) {
    counts.fail(front, kind, variable);
    return false;
  }

  /**
   * Enters a front whose part of L lies from {@code address} to {@code end}. An index that is not
   * the planned one is in scratch, and is copied to after L.
   */
  void finish(
      int front, int rows, int columns, int eliminated, long address, long end, long index) {
    factors.rows[front] = rows;
    counts.largestFront = Math.max(counts.largestFront, rows);
    factors.candidates[front] = columns;
    factors.eliminated[front] = eliminated;
    factors.values[front] = address;
    factors.listedEnd[front] = front;
    factors.listedFirst[front] = front + 1;
    if (index == factors.plannedIndex(front)) {
      factors.index[front] = index;
      memory.keep(end);
    } else {
      factors.index[front] = end;
      memory.keep((FrontAssembly.copyInts(index, rows, end) + 7) & -8);
    }
    if (eliminated < columns) {
      counts.delayed += columns - eliminated;
      data.receivesDelays[data.plan.fronts().parent()[front]] = true;
    }
  }
}
