package dev.stirrup.lu.sparse;

import dev.stirrup.lu.basis.StepQueue;
import dev.stirrup.lu.basis.Capacity;
import dev.stirrup.lu.basis.PackedVector;

/**
 * Solves with a unit triangle at a cost that follows the nonzeros of the result.
 *
 * <p>A solve takes steps from a queue until the vector proves dense. It then either sweeps over the
 * steps and skips the zeros, or streams through all remaining entries without a branch, which wins
 * where lines are so short that the end of each is mispredicted. All three subtract in the same
 * order, so the choice changes no bit. Between solves the work vector is zero and the queue empty.
 */
final class TriangularSolver {
  /** What the queue spends on a step and on an entry, in streamed entries. */
  private static final int QUEUED_STEP = Integer.getInteger("qs",20);

  private static final int QUEUED_ENTRY = Integer.getInteger("qe",3);

  /** The weight of the last solve in a triangle's share of dense results. */
  private static final double RECENT = 1.0 / 8;

  /** The least part of a dense pass's cost that the queue may spend, in case the vector is sparse. */
  private static final double LEAST_PATIENCE = 1.0 / 32;

  private final SparseFactors factors;
  private final StepQueue queue = new StepQueue();
  private double[] work = new double[0];

  /** The cost of all solves so far, in streamed entries. */
  long spent;

  TriangularSolver(SparseFactors factors) {
    this.factors = factors;
  }

  void reserve(int steps) {
    work = Capacity.atLeast(work, steps);
    queue.reserve(steps);
  }

  /** Sets one entry of the next right-hand side. */
  void load(int step, double value) {
    work[step] = value;
    queue.add(step);
  }

  /** Sets the next right-hand side, renumbered through a map. */
  void load(PackedVector vector, int[] stepOf) {
    for (int k = 0; k < vector.count; k++) {
      load(stepOf[vector.index[k]], vector.value[k]);
    }
  }

  /**
   * Solves for the loaded right-hand side.
   *
   * @param lines the columns of the triangle to invert
   * @param ascending whether that triangle is a lower one
   * @param upper whether it is U or its transpose, and so has retired steps
   * @param result receives the nonzeros, in the order of the solve
   */
  void solve(SparseLines lines, boolean ascending, boolean upper, PackedVector result) {
    result.count = 0;
    int steps = factors.steps;
    long densePass = steps + (lines.streams() ? lines.entriesThrough(steps - 1) : 0L);
    // The more of the recent results were dense, the sooner the queue gives up.
    double sparseShare = 1 - lines.denseShare;
    long budget = (long) (densePass * (LEAST_PATIENCE + sparseShare * sparseShare));
    int rest = drain(lines, ascending, upper, budget, result);
    if (rest != StepQueue.EMPTY) {
      queue.clear();
      if (lines.streams()) {
        stream(lines, rest, upper, result);
      } else {
        sweep(lines, rest, ascending, upper, result);
      }
    }
    boolean dense = (long) result.count * (QUEUED_STEP + 3 * QUEUED_ENTRY) > densePass;
    lines.denseShare += RECENT * ((dense ? 1 : 0) - lines.denseShare);
  }

  /** Takes steps from the queue, and returns the one at which the budget ran out, if any. */
  private int drain(
      SparseLines lines, boolean ascending, boolean upper, long budget, PackedVector result) {
    long cost = 0;
    int word;
    while ((word = ascending ? queue.firstWord() : queue.lastWord()) != StepQueue.EMPTY) {
      int step;
      while ((step = queue.poll(word, ascending)) != StepQueue.EMPTY) {
        if (cost > budget) {
          spent += cost;
          return step;
        }
        double value = take(step, upper);
        if (value != 0) {
          result.add(step, value);
          cost += QUEUED_STEP + QUEUED_ENTRY * (long) lines.count(step);
          scatterAndQueue(lines.begin(step), lines.end(step), value);
        }
      }
      queue.retire(word);
    }
    spent += cost;
    return StepQueue.EMPTY;
  }

  private void scatterAndQueue(long begin, long end, double value) {
    double[] x = work;
    StepQueue pending = queue;
    for (long at = begin; at != end; at += SparseLines.ENTRY) {
      int target = SparseLines.index(at);
      x[target] -= SparseLines.value(at) * value;
      pending.add(target);
    }
  }

  private void sweep(
      SparseLines lines, int first, boolean ascending, boolean upper, PackedVector result) {
    int steps = factors.steps;
    long cost = ascending ? steps - first : first;
    for (int step = first;
        step >= 0 && step < steps;
        step = ascending ? nextNonzero(step + 1, steps) : previousNonzero(step - 1)) {
      double value = take(step, upper);
      if (value != 0) {
        result.add(step, value);
        cost += QUEUED_STEP + lines.count(step);
        lines.subtract(step, value, work);
      }
    }
    spent += cost;
  }

  private int nextNonzero(int from, int end) {
    double[] x = work;
    int step = from;
    while (step < end && x[step] == 0) {
      step++;
    }
    return step;
  }

  private int previousNonzero(int from) {
    double[] x = work;
    int step = from;
    while (step >= 0 && x[step] == 0) {
      step--;
    }
    return step;
  }

  /** Finishes a descending solve. */
  private void stream(SparseLines lines, int first, boolean upper, PackedVector result) {
    lines.subtractDescending(first, work);
    for (int k = 0; upper && k < factors.retiredCount; k++) {
      work[factors.retired[k]] = 0;
    }
    result.count = pack(first, result.index, result.value, result.count);
    spent += (long) first + lines.entriesThrough(first);
  }

  /** Moves the nonzeros from a step down into a list, without a branch, and returns its length. */
  private int pack(int first, int[] index, double[] value, int length) {
    double[] x = work;
    int count = length;
    for (int step = first; step >= 0; step--) {
      double entry = x[step];
      index[count] = step;
      value[count] = entry;
      count += (int) (-(Double.doubleToRawLongBits(entry) & Long.MAX_VALUE) >>> 63);
    }
    java.util.Arrays.fill(x, 0, first + 1, 0);
    return count;
  }

  /** Clears a step of the work vector and returns its component of the solution. */
  private double take(int step, boolean upper) {
    double value = work[step];
    work[step] = 0;
    return upper && factors.pivot(step) == 0 ? 0 : value;
  }
}
