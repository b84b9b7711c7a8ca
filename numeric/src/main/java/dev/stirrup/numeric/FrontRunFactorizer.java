package dev.stirrup.numeric;

import dev.stirrup.kernels.blocked.KernelContext;
import dev.stirrup.kernels.pivoting.PairInverse;
import dev.stirrup.kernels.pivoting.PivotRule;
import dev.stirrup.kernels.pivoting.TwoByTwo;
import dev.stirrup.memory.Raw;
import dev.stirrup.numeric.generated.PatternCode;
import dev.stirrup.numeric.generated.PivotJudge;
import dev.stirrup.symbolic.assembly.FrontEntries;
import dev.stirrup.symbolic.assembly.FrontRuns;
import dev.stirrup.symbolic.assembly.FrontRuns.FrontRun;
import dev.stirrup.symbolic.assembly.SweepList;
import java.util.Arrays;

/**
 * Runs {@link FrontRuns} in scratch. Each pivot meets the usual rule, alone or with the next
 * column. A front in which one fails, or which receives delayed columns, takes one of the {@link
 * RunDetours}, and the run goes on after it.
 *
 * <p>The scratch is an array because its accesses, unlike a segment's, leave C2 room to inline the
 * whole loop. Products are rounded in either arithmetic.
 */
final class FrontRunFactorizer {

  private final FactorizationData data;
  private final Factors factors;
  private final TaskMemory memory;
  private final PivotCounts counts;
  private final PivotRule rule;
  private final FrontRuns runs;
  private final int[] rows;
  private final int[] firstVariable;
  private final double[] work = new double[FrontRuns.CAPACITY];
  private final PairInverse inverse = new PairInverse();
  private final RunDetours detours;
  private final PivotJudge judge;

  /** The pivots that were taken in the front at which the elimination stopped. */
  private int pivotsTaken;

  private int negative;
  private int pairs;
  private int zeros;

  /** The bits of the least size of a pivot, which order as the sizes do. */
  private long smallest;

  FrontRunFactorizer(
      FactorizationData data, TaskMemory memory, PivotCounts counts, TinyFronts tiny) {
    this.data = data;
    this.memory = memory;
    this.counts = counts;
    factors = data.factors;
    rule = data.settings.rule;
    runs = data.plan.runs();
    rows = data.plan.fronts().rows();
    firstVariable = data.plan.fronts().first();
    detours = new RunDetours(data, memory, tiny, work);
    judge = new PivotJudge(rule);
  }

  /**
   * Factors the run that starts at a front, if there is one. Returns the first front that is not
   * done, or -1 if the factorization must end.
   */
  int run(KernelContext context, int front) {
    FrontRun run = runs.startingAt()[front];
    if (run == null) {
      return front;
    }
    if (factors.code != null) {
      factors.code.forget(front, run.end());
    }
    boolean receives = counts.delayed > 0 && receivesDelays(run);
    if (receives && !detours.canReceive(run)) {
      return front;
    }
    detours.clear();
    Arrays.fill(work, 0, run.factorEntries() + run.leavingEven() + run.leavingOdd(), 0);
    placeEntries(run);
    if (receives) {
      detours.receive(run);
    } else {
      addIncoming(0, run.incomingStart(), run.incomingEven());
      addIncoming(1, run.incomingStart() + run.incomingEven(), run.incomingOdd());
    }
    int next = eliminateAndKeep(run, front);
    if (next < run.end()) {
      return finishWithDetours(context, run, next);
    }
    leave(run);
    return next;
  }

  private int finishWithDetours(KernelContext context, FrontRun run, int failed) {
    int next = failed;
    while (next < run.end() && detours.canFactor(next)) {
      if (!detours.factor(context, next++, pivotsTaken)) {
        return -1;
      }
      if (!detours.hasRoom()) {
        break;
      }
      next = eliminateAndKeep(run, next);
    }
    if (next < run.end() || detours.holdsColumns()) {
      detours.handOver(run, next);
    } else {
      leave(run);
    }
    return next;
  }

  private boolean receivesDelays(FrontRun run) {
    for (int s = run.first(); s < run.end(); s++) {
      if (data.receivesDelays[s]) {
        return true;
      }
    }
    return false;
  }

  private void placeEntries(FrontRun run) {
    FrontEntries entries = data.plan.entries();
    int[] source = entries.source();
    int[] row = entries.row();
    int[] column = entries.column();
    char[] target = runs.entryTarget();
    double[] values = data.values;
    double[] scale = data.scale;
    int end = entries.start()[run.end()];
    for (int k = entries.start()[run.first()]; k < end; k++) {
      work[target[k]] = values[source[k]] * scale[row[k]] * scale[column[k]];
    }
  }

  private void addIncoming(int side, int start, int count) {
    char[] target = runs.incomingTarget();
    long source = memory.pop(side, 8L * count);
    for (int k = 0; k < count; k++) {
      work[target[start + k]] += Raw.getDouble(source + 8L * k);
    }
  }

  /** Returns the first front that could not be finished, or the limit. */
  private int eliminate(int first, int limit) {
    double[] w = work;
    byte[] signs = data.settings.signs;
    boolean[] receivesDelays = data.receivesDelays;
    int column = first < limit ? runs.panel()[first] : 0;
    int frontTargets = runs.targetStart()[first];
    int variable = firstVariable[first];
    for (int s = first; s < limit; s++) {
      if (receivesDelays[s]) {
        return s;
      }
      int length = rows[s];
      int targets = frontTargets;
      frontTargets += (length * (length - 1)) >> 1;
      int end = firstVariable[s + 1];
      while (variable < end) {
        int next = column + length--;
        double pivot = w[column];
        if (signs == null
            ? rule.accepts(pivot, largest(column + 1, next))
            : rule.accepts(pivot, 0) && pivot * signs[variable] > 0) {
          enter(variable++, pivot);
          update(column + 1, next, 1 / pivot, targets);
          targets += length;
          column = next;
        } else if (variable + 1 < end && takePair(variable, column, next, targets + length)) {
          variable += 2;
          column = next + length;
          targets += 2 * length - 1;
          length--;
        } else if (takeZero(variable, column, next)) {
          variable++;
          targets += length;
          column = next;
        } else {
          pivotsTaken = variable - firstVariable[s];
          return s;
        }
      }
    }
    return limit;
  }

  /** As above, by generated code. The loops take each front that it leaves. */
  private int eliminate(PatternCode code, int first, int limit) {
    judge.prepare(data.settings.signs);
    int next = first;
    while (next < limit) {
      int stop = code.factor(next, limit, work, data.receivesDelays, judge);
      enterPivots(code, firstVariable[next], firstVariable[stop]);
      next = stop < limit ? eliminate(stop, stop + 1) : limit;
      if (next == stop) {
        break;
      }
    }
    return next;
  }

  private void enterPivots(PatternCode code, int first, int end) {
    int variable = first;
    while (variable < end) {
      int column = code.diagonal[variable];
      int gap = code.pairGap[variable];
      if (gap == 0) {
        enter(variable++, work[column]);
      } else {
        enterPair(variable, column, column + gap);
        variable += 2;
      }
    }
  }

  private void enter(int variable, double pivot) {
    factors.setPivot(variable, pivot);
    smallest = Math.min(smallest, Double.doubleToRawLongBits(pivot) & Long.MAX_VALUE);
    negative += (int) (Double.doubleToRawLongBits(pivot) >>> 63);
  }

  /** Enters the 2×2 pivot of the columns that start at x and y, and clears its place in L. */
  private void enterPair(int variable, int x, int y) {
    double a = work[x];
    double b = work[x + 1];
    double c = work[y];
    factors.setPair(variable, variable + 1, a, b, c, inverse);
    negative += TwoByTwo.negatives(a, b, c);
    pairs++;
    work[x + 1] = 0;
    smallest = Math.min(smallest, Double.doubleToRawLongBits(TwoByTwo.size(a, b, c)));
  }

  private double largest(int from, int end) {
    long largest = 0;
    for (int i = from; i != end; i = following(i)) {
      largest = Math.max(largest, Double.doubleToRawLongBits(work[i]) & Long.MAX_VALUE);
    }
    return Double.longBitsToDouble(largest);
  }

  /** Adds one. The mask never acts, but keeps C2 from unrolling loops of two or three turns. */
  private static int following(int offset) {
    return (offset + 1) & (2 * FrontRuns.CAPACITY - 1);
  }

  /** Subtracts x·f·xᵀ from its targets, and replaces x by x·f. */
  private void update(int x, int end, double f, int targets) {
    double[] w = work;
    char[] target = runs.target();
    int next = targets;
    for (int j = x; j != end; j = following(j)) {
      double weight = w[j] * f;
      for (int i = j; i != end; i = following(i)) {
        w[target[next++]] -= w[i] * weight;
      }
      w[j] = weight;
    }
  }

  /** Takes a column that is as good as zero, where that needs no more than counting it. */
  private boolean takeZero(int variable, int column, int end) {
    boolean counted =
        !data.settings.failOnZero && !rule.untested && rule.zeroFloor == 0 && rule.staticFloor == 0;
    if (!counted || !rule.isZero(work[column], largest(column + 1, end))) {
      return false;
    }
    Arrays.fill(work, column, end, 0);
    factors.setPivot(variable, 0);
    zeros++;
    return true;
  }

  private boolean takePair(int variable, int x, int y, int targets) {
    double[] w = work;
    int gap = y - x - 1;
    double a = w[x];
    double b = w[x + 1];
    double c = w[y];
    if (!rule.acceptsPair(a, b, c, largest(x + 2, y), largest(y + 1, y + gap))) {
      return false;
    }
    enterPair(variable, x, y);
    updatePair(x + 2, y, gap, inverse.first, inverse.coupling, inverse.second, targets);
    return true;
  }

  /** As {@link #update}, for [x y] and F = [[a, b], [b, c]], with y {@code gap} after x. */
  private void updatePair(int x, int end, int gap, double a, double b, double c, int targets) {
    double[] w = work;
    char[] target = runs.target();
    int next = targets;
    for (int j = x; j != end; j = following(j)) {
      double first = w[j] * a + w[j + gap] * b;
      double second = w[j] * b + w[j + gap] * c;
      for (int i = j; i != end; i = following(i)) {
        w[target[next++]] -= w[i] * first + w[i + gap] * second;
      }
      w[j] = first;
      w[j + gap] = second;
    }
  }

  /** Eliminates and enters fronts, and returns the first that needs a detour, or the run's end. */
  private int eliminateAndKeep(FrontRun run, int first) {
    negative = 0;
    pairs = 0;
    zeros = 0;
    smallest = Double.doubleToRawLongBits(Double.POSITIVE_INFINITY);
    pivotsTaken = 0;
    PatternCode code = factors.code;
    int end = code == null ? eliminate(first, run.end()) : eliminate(code, first, run.end());
    counts.negative += negative;
    counts.pairs += pairs;
    counts.zero += zeros;
    counts.meet(Double.longBitsToDouble(smallest));
    if (end > first) {
      keep(first, end, end < run.end() ? runs.panel()[end] : run.factorEntries());
      if (code != null) {
        code.remember(first, end, work);
      }
    }
    return end;
  }

  private void keep(int first, int end, int endOffset) {
    char[] panel = runs.panel();
    int offset = panel[first];
    long bytes = 8L * (endOffset - offset);
    long address = memory.factorRoom(bytes);
    Raw.copy(work, offset, address, endOffset - offset);
    memory.keep(address + bytes);
    System.arraycopy(rows, first, factors.rows, first, end - first);
    System.arraycopy(runs.pivots(), first, factors.candidates, first, end - first);
    System.arraycopy(runs.pivots(), first, factors.eliminated, first, end - first);
    SweepList listed = data.plan.sweeps();
    int largest = counts.largestFront;
    for (int s = first; s < end; s++) {
      factors.values[s] = address + 8L * (panel[s] - offset);
      factors.index[s] = factors.plannedIndex(s);
      factors.listedEnd[s] = Math.min(end, listed.end()[s]);
      factors.listedFirst[s] = Math.max(first, listed.first()[s]);
      largest = Math.max(largest, rows[s]);
    }
    counts.largestFront = largest;
  }

  /** Pushes the contributions that leave a finished run, when none has a delayed column. */
  private void leave(FrontRun run) {
    long even = push(0, run.factorEntries(), run.leavingEven());
    long odd = push(1, run.factorEntries() + run.leavingEven(), run.leavingOdd());
    byte[] side = data.plan.side();
    for (int s = run.first(); s < run.end(); s++) {
      // Nobody asks for a contribution that stays in the run.
      data.contribution[s] = (side[s] == 0 ? even : odd) + 8L * runs.leaving()[s];
    }
  }

  /** Pushes part of the scratch, and returns its offset in the stack. */
  private long push(int side, int from, int count) {
    long offset = memory.height(side);
    Raw.copy(work, from, memory.push(side, 8L * count), count);
    return offset;
  }
}
