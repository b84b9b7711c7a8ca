package dev.stirrup.symbolic.pairing;

import dev.stirrup.kernels.pivoting.PivotRule;
import dev.stirrup.matrix.internal.Checkpoint;
import dev.stirrup.matrix.internal.Csc;
import dev.stirrup.symbolic.ordering.OrderedPattern;
import dev.stirrup.symbolic.tree.Permutations;
import java.util.Arrays;

/**
 * Plays an elimination through on the analysed values, to learn which pivots would be delayed and
 * how far. Ordering them where they end up gives the same fill with no delay at all.
 *
 * <p>Only the small fronts at the bottom of the tree are played, so the work is linear in n. Above
 * them the cost is estimated: each variable of a front lets one delayed variable be eliminated.
 * Variables go by their positions in the base ordering throughout.
 */
final class DelayPredictor {
  /** The largest front that is played. Larger sees more of the tree, at quadratic cost a column. */
  private static final int LARGEST_FRONT = 48;

  /**
   * With no weak diagonal entry, the rest is not played once this many pivots and an eighth of all
   * have passed in order. Fewer would miss more of the delays that come from cancellation.
   */
  private static final int CONVINCING = 2000;

  /** Every delayed variable is tested after every pivot, so a flood is estimated and not played. */
  private static final int MOST_WAITING = 24;

  /** The flops that take as long as assembling, storing and solving with one entry of L. */
  private static final double FLOPS_PER_ENTRY = 100;

  /** The flops that take as long as the failed pivots and exchanges of a delay in a large front. */
  private static final double FLOPS_PER_DELAY = 1.5e5;

  private final OrderedPattern base;
  private final int n;
  private final int movable;

  /** The lower triangle of the scaled and permuted matrix. */
  private final int[] start;

  private final int[] row;
  private final double[] value;

  private final TrialFront front;
  private final BlockStack stack = new BlockStack();

  /** Each variable's row in the front, valid only if the front lists it there. */
  private final int[] frontRow;

  private final int[] blockRows;

  /** Positions whose front cannot be played. */
  private final boolean[] skipped;

  /** How many delayed variables the fronts that were not played are expected to pass up. */
  private final int[] carried;

  private final int[] permutation;
  private final int[] follower;
  private int placed;
  private int visits;
  private double cost;

  /** Whether no diagonal entry is weak, and every pivot so far has passed alone and in order. */
  private boolean uneventful;

  private DelayPredictor(
      Csc lower,
      double[] values,
      double[] scale,
      OrderedPattern base,
      PivotRule rule,
      boolean strong) {
    uneventful = strong;
    this.base = base;
    n = lower.columns();
    movable = n - base.held();
    start = new int[n + 1];
    row = new int[lower.entries()];
    value = new double[lower.entries()];
    front = new TrialFront(Math.min(n, LARGEST_FRONT), rule);
    frontRow = new int[n];
    blockRows = new int[LARGEST_FRONT];
    skipped = new boolean[n];
    carried = new int[n];
    permutation = base.permutation().clone();
    follower = new int[n];
    Arrays.fill(follower, -1);
    permute(lower, values, scale);
  }

  /** Predicts the delays in an ordering of S·A·S, given whether its whole diagonal is strong. */
  static Forecast of(
      Csc lower,
      double[] values,
      double[] scale,
      OrderedPattern base,
      PivotRule rule,
      boolean strong) {
    return new DelayPredictor(lower, values, scale, base, rule, strong).run();
  }

  private void permute(Csc lower, double[] values, double[] scale) {
    int[] position = Permutations.inverse(base.permutation());
    for (int j = 0; j < n; j++) {
      countColumn(lower, j, position);
    }
    for (int k = 0; k < n; k++) {
      start[k + 1] += start[k];
    }
    for (int j = 0; j < n; j++) {
      placeColumn(lower, j, position, values, scale);
    }
  }

  private void countColumn(Csc lower, int j, int[] position) {
    Checkpoint.poll(j);
    for (int p = lower.start()[j]; p < lower.start()[j + 1]; p++) {
      start[Math.min(position[j], position[lower.row()[p]])]++;
    }
  }

  private void placeColumn(Csc lower, int j, int[] position, double[] values, double[] scale) {
    Checkpoint.poll(j);
    for (int p = lower.start()[j]; p < lower.start()[j + 1]; p++) {
      int i = lower.row()[p];
      int at = --start[Math.min(position[j], position[i])];
      row[at] = Math.max(position[j], position[i]);
      value[at] = values[p] * (scale[i] * scale[j]);
    }
  }

  private Forecast run() {
    int[] parent = base.parent();
    int[] count = base.columnCount();
    double baseCost = 0;
    for (int k = 0; k < movable; k++) {
      skipped[k] = count[k] > LARGEST_FRONT;
      baseCost += columnCost(count[k]);
    }
    int first = 0;
    for (int last = 0; last < movable; last++) {
      boolean root = parent[last] < 0 || parent[last] >= movable;
      if (root || parent[last] != last + 1 || !joinsNext(last)) {
        visit(first, last, root ? -1 : parent[last]);
        first = last + 1;
        uneventful &= placed == first;
        if (uneventful && placed > CONVINCING + n / 8) {
          cost = baseCost;
          break;
        }
      }
    }
    return new Forecast(new PivotOrder(permutation, follower), cost, baseCost);
  }

  private boolean joinsNext(int k) {
    return base.columnCount()[k + 1] == base.columnCount()[k] - 1;
  }

  /** Handles the supernode of positions first to last. */
  private void visit(int first, int last, int parent) {
    Checkpoint.poll(visits++);
    int firstBlock = stack.firstFor(last);
    int waiting = 0;
    for (int b = firstBlock; b < stack.depth; b++) {
      waiting += stack.waiting[b];
    }
    boolean playable =
        base.columnCount()[first] + waiting <= LARGEST_FRONT && waiting <= MOST_WAITING;
    for (int k = first; k <= last; k++) {
      playable &= !skipped[k];
    }
    if (playable) {
      assemble(first, last, firstBlock);
      stack.depth = firstBlock;
      play(last - first + 1 + waiting, parent);
    } else {
      placeUnplayed(first, last, firstBlock);
      stack.depth = firstBlock;
      estimate(first, last, waiting, parent);
    }
  }

  /** Builds the front: the supernode, then the delayed variables, then the rest. */
  private void assemble(int first, int last, int firstBlock) {
    front.size = 0;
    for (int k = first; k <= last; k++) {
      list(k);
    }
    for (int b = firstBlock; b < stack.depth; b++) {
      for (int q = 0; q < stack.waiting[b]; q++) {
        list(stack.variables[stack.variableStart[b] + q]);
      }
    }
    for (int q = stack.variableStart[firstBlock]; q < stack.variableStart[stack.depth]; q++) {
      list(stack.variables[q]);
    }
    for (int p = start[first]; p < start[last + 1]; p++) {
      list(row[p]);
    }
    front.clear();
    for (int k = first; k <= last; k++) {
      for (int p = start[k]; p < start[k + 1]; p++) {
        front.add(frontRow[row[p]], k - first, value[p]);
      }
    }
    for (int b = firstBlock; b < stack.depth; b++) {
      extendAdd(b);
    }
  }

  private void list(int variable) {
    if (frontRow[variable] >= front.size || front.variable[frontRow[variable]] != variable) {
      frontRow[variable] = front.size;
      front.variable[front.size++] = variable;
    }
  }

  private void extendAdd(int block) {
    int order = stack.variableStart[block + 1] - stack.variableStart[block];
    for (int q = 0; q < order; q++) {
      blockRows[q] = frontRow[stack.variables[stack.variableStart[block] + q]];
    }
    double[] values = stack.values;
    int at = stack.valueStart[block];
    for (int j = 0; j < order; j++) {
      front.addColumn(blockRows, j, order, values, at);
      at += order - j;
    }
  }

  private void play(int summed, int parent) {
    for (int order = front.eliminateNext(summed); order > 0; order = front.eliminateNext(summed)) {
      for (int k = front.done - order; k < front.done; k++) {
        place(front.variable[k]);
        cost += columnCost(front.size - k);
      }
      if (order == 2) {
        uneventful = false;
        follower[permutation[placed - 2]] = permutation[placed - 1];
      }
    }
    if (parent < 0) {
      for (int k = front.done; k < summed; k++) {
        place(front.variable[k]);
        cost += columnCost(front.size - k);
      }
    } else if (!stack.push(front, summed - front.done, parent, !skipped[parent])) {
      skipped[parent] = true;
    }
  }

  /** Keeps a supernode and its pairs as they were, with the delayed variables after them. */
  private void placeUnplayed(int first, int last, int firstBlock) {
    for (int k = first; k <= last; k++) {
      place(k);
      if (base.pairedWithNext()[k]) {
        follower[base.permutation()[k]] = base.permutation()[k + 1];
      }
    }
    for (int b = firstBlock; b < stack.depth; b++) {
      for (int q = 0; q < stack.waiting[b]; q++) {
        place(stack.variables[stack.variableStart[b] + q]);
      }
    }
  }

  private void estimate(int first, int last, int arrived, int parent) {
    cost += FLOPS_PER_DELAY * arrived;
    int waiting = arrived;
    for (int k = first; k <= last; k++) {
      waiting += carried[k];
    }
    int own = last - first + 1;
    int absorbed = parent < 0 ? waiting : Math.min(waiting, own);
    for (int k = 0; k < own + absorbed; k++) {
      cost += columnCost(base.columnCount()[first] + waiting - k);
    }
    if (parent >= 0) {
      skipped[parent] = true;
      carried[parent] += waiting - absorbed;
    }
  }

  private void place(int position) {
    uneventful &= position == placed;
    permutation[placed++] = base.permutation()[position];
  }

  private static double columnCost(int count) {
    return count * (count + FLOPS_PER_ENTRY);
  }
}
