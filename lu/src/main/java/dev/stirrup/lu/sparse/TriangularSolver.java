package dev.stirrup.lu.sparse;

import dev.stirrup.lu.basis.Capacity;
import dev.stirrup.lu.basis.PackedVector;
import dev.stirrup.lu.basis.StepQueue;
import java.util.Arrays;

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
  private static final int QUEUED_STEP = 20;

  private static final int QUEUED_ENTRY = 3;

  /** The entries that a line is taken to have, when a finished solve is judged. */
  private static final int USUAL_LINE = 3;

  /** The weight of the last solve in a triangle's share of dense results. */
  private static final double RECENT = 1.0 / 8;

  /**
   * The least part of a dense pass's cost that the queue may spend, in case the vector is sparse.
   */
  private static final double LEAST_PATIENCE = 1.0 / 32;

  private final SparseFactors factors;
  private final StepQueue queue = new StepQueue();
  private final PackedVector found = new PackedVector();
  private double[] work = new double[0];

  /** The cost of all solves so far, in streamed entries. */
  long spent;

  TriangularSolver(SparseFactors factors) {
    this.factors = factors;
  }

  void reserve(int steps) {
    work = Capacity.atLeast(work, steps);
    queue.reserve(steps);
    found.reserve(steps);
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
   * Solves with a lower triangle, L or Uᵀ, for the loaded right-hand side.
   *
   * @param lines the columns of that triangle
   * @param retiring whether it is Uᵀ, and so has retired steps
   * @param result receives the nonzeros by step, ascending
   */
  void forward(SparseLines lines, boolean retiring, PackedVector result) {
    long densePass = factors.steps;
    int rest = drain(lines, true, retiring, densePass, result);
    if (rest != StepQueue.EMPTY) {
      sweep(lines, rest, true, retiring, result);
    }
    learn(lines, result.count, densePass);
  }

  /**
   * Solves with an upper triangle for the loaded right-hand side.
   *
   * @param upper whether that is U·D, or else Lᵀ
   * @param label the slot or the row of each step
   * @param result receives the nonzeros by label, in the order of the solve
   */
  void backward(boolean upper, int[] label, PackedVector result) {
    SparseLines lines = upper ? factors.upperColumns : factors.lowerRows;
    long densePass =
        factors.steps + (lines.streams() ? lines.entriesThrough(factors.steps - 1) : 0L);
    int rest = drain(lines, false, upper, densePass, found);
    if (rest != StepQueue.EMPTY && !lines.streams()) {
      sweep(lines, rest, false, upper, found);
      rest = StepQueue.EMPTY;
    }
    // The steps that updates added to L stand for no row.
    int end = upper ? factors.steps : factors.dimension;
    int first = 0;
    while (first < found.count && found.index[first] >= end) {
      first++;
    }
    int count = found.count - first;
    System.arraycopy(found.index, first, result.index, 0, count);
    System.arraycopy(found.value, first, result.value, 0, count);
    result.count = count;
    if (rest != StepQueue.EMPTY) {
      stream(lines, rest, upper);
      collect(Math.min(rest + 1, end), result);
      Arrays.fill(work, 0, rest + 1, 0);
    }
    if (upper) {
      factors.divide(result);
    }
    result.renumber(label);
    learn(lines, result.count, densePass);
  }

  private static void learn(SparseLines lines, int nonzeros, long densePass) {
    boolean dense = (long) nonzeros * (QUEUED_STEP + USUAL_LINE * QUEUED_ENTRY) > densePass;
    lines.denseShare += RECENT * ((dense ? 1 : 0) - lines.denseShare);
  }

  /** Empties the queue, and returns the step at which a dense pass should take over, if any. */
  private int drain(
      SparseLines lines, boolean ascending, boolean upper, long densePass, PackedVector result) {
    // The more of the recent results were dense, the sooner the queue gives up.
    double sparseShare = 1 - lines.denseShare;
    long budget = (long) (densePass * (LEAST_PATIENCE + sparseShare * sparseShare));
    result.count = 0;
    long cost = 0;
    int word;
    while ((word = ascending ? queue.firstWord() : queue.lastWord()) != StepQueue.EMPTY) {
      int step;
      while ((step = queue.poll(word, ascending)) != StepQueue.EMPTY) {
        if (cost > budget) {
          spent += cost;
          queue.clear();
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

  /** Finishes a descending solve in the work vector. */
  private void stream(SparseLines lines, int first, boolean upper) {
    lines.subtractDescending(first, work);
    for (int k = 0; upper && k < factors.retiredCount; k++) {
      work[factors.retired[k]] = 0;
    }
    spent += (long) first + lines.entriesThrough(first);
  }

  /**
   * Appends the nonzeros below a step, descending. A mask finds them without a branch for each. The
   * loops are kept apart, because C2 runs out of registers in one that does it all.
   */
  private void collect(int end, PackedVector result) {
    int count = result.count;
    for (int top = end; top > 0; top -= Long.SIZE) {
      long mask = nonzeros(work, Math.max(0, top - Long.SIZE), top);
      count = list(mask, top - 1, result.index, count);
    }
    int[] steps = result.index;
    double[] values = result.value;
    for (int k = result.count; k < count; k++) {
      values[k] = work[steps[k]];
    }
    result.count = count;
  }

  /** Returns a bit for each nonzero in a range, with the last element in the lowest bit. */
  private static long nonzeros(double[] x, int from, int to) {
    long mask = 0;
    for (int step = from; step < to; step++) {
      mask = 2 * mask + (-(Double.doubleToRawLongBits(x[step]) & Long.MAX_VALUE) >>> 63);
    }
    return mask;
  }

  private static int list(long mask, int last, int[] steps, int from) {
    int end = from + Long.bitCount(mask);
    long rest = mask;
    for (int k = from; k < end; k++) {
      steps[k] = last - Long.numberOfTrailingZeros(rest);
      rest &= rest - 1;
    }
    return end;
  }

  /** Clears a step of the work vector and returns its component of the solution. */
  private double take(int step, boolean upper) {
    double value = work[step];
    work[step] = 0;
    return upper && factors.pivot(step) == 0 ? 0 : value;
  }
}
