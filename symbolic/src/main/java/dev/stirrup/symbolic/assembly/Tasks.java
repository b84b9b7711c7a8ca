package dev.stirrup.symbolic.assembly;

import dev.stirrup.matrix.internal.Checkpoint;
import java.util.Arrays;

/**
 * The assembly tree cut into runs of consecutive fronts, each of which one thread takes in order.
 * The cut depends on the analysis alone, never on the number of threads.
 *
 * <p>A task is a batch of small sibling subtrees, or a chain of fronts with the small subtrees that
 * hang from it. Its roots share one parent front, and only one of its fronts has children in other
 * tasks.
 *
 * @param count the number of tasks, numbered in postorder
 * @param start task t holds fronts {@code start[t]} to {@code start[t + 1] - 1}
 * @param parent the task that waits for each, or -1
 * @param childStart the children of t are at {@code childStart[t]} to {@code childStart[t + 1] - 1}
 * @param children the lists of children, ascending
 * @param ofFront the task of each front
 * @param ownWork the cost of each task's fronts by {@link CostModel#work}
 * @param work the cost of all fronts
 */
public record Tasks(
    int count,
    int[] start,
    int[] parent,
    int[] childStart,
    int[] children,
    int[] ofFront,
    double[] ownWork,
    double work) {
  /** By default a small subtree has at most this share of the work; smaller balances better. */
  private static final double SHARE = 1.0 / 128;

  /** Work that repays handing a task to another thread. */
  private static final double LEAST_WORK = 4e6;

  /**
   * Cuts the tree.
   *
   * @param smallSubtree the work up to which a subtree stays whole, or 0 to choose it
   * @param batch whether small siblings share a task
   */
  static Tasks of(Fronts fronts, double smallSubtree, boolean batch) {
    int count = fronts.count();
    double[] work = new double[count + 1];
    for (int s = 0; s < count; s++) {
      work[s] += CostModel.work(fronts.rows()[s], fronts.pivots(s));
      work[fronts.parent()[s] < 0 ? count : fronts.parent()[s]] += work[s];
    }
    double limit = smallSubtree > 0 ? smallSubtree : Math.max(LEAST_WORK, SHARE * work[count]);
    boolean[] ends = new boolean[count];
    for (int s = 0; s <= count; s++) {
      if (work[s] > limit) {
        cutChildren(fronts, s, work, limit, batch, ends);
      }
    }
    int[] start = new int[count + 1];
    int[] ofFront = new int[count];
    int tasks = 0;
    for (int s = 0; s < count; s++) {
      ofFront[s] = tasks;
      if (ends[s] || s == count - 1) {
        start[++tasks] = s + 1;
      }
    }
    return link(fronts, Arrays.copyOf(start, tasks + 1), ofFront, work[count]);
  }

  /** Marks the children of a large front that end a task. */
  private static void cutChildren(
      Fronts fronts, int front, double[] work, double limit, boolean batch, boolean[] ends) {
    int from = fronts.childStart()[front];
    int to = fronts.childStart()[front + 1];
    int[] children = fronts.children();
    double others = 0;
    for (int p = from + 1; p < to; p++) {
      others += work[children[p]];
    }
    boolean large =
        front < fronts.count()
            && CostModel.work(fronts.rows()[front], fronts.pivots(front)) > limit;
    if (front < fronts.count() && !large && others <= limit && (batch || to - from == 1)) {
      return; // A chain goes on.
    }
    if (large) {
      // A large front is a task of its own, and so holds no more than it needs.
      ends[front] = true;
      if (to > from) {
        ends[children[to - 1]] = true;
      }
    }
    double batched = 0;
    for (int p = from; p < to; p++) {
      batched += work[children[p]];
      boolean largeNext = p + 1 < to && work[children[p + 1]] > limit;
      if (batched > limit || largeNext || !batch) {
        ends[children[p]] = true;
        batched = 0;
      }
    }
  }

  private static Tasks link(Fronts fronts, int[] start, int[] ofFront, double work) {
    Checkpoint.poll();
    int count = start.length - 1;
    int[] parent = new int[count];
    int[] childStart = new int[count + 1];
    for (int t = 0; t < count; t++) {
      int above = fronts.parent()[start[t + 1] - 1];
      parent[t] = above < 0 ? -1 : ofFront[above];
      if (above >= 0) {
        childStart[parent[t] + 1]++;
      }
    }
    for (int t = 0; t < count; t++) {
      childStart[t + 1] += childStart[t];
    }
    int[] next = childStart.clone();
    int[] children = new int[childStart[count]];
    for (int t = 0; t < count; t++) {
      if (parent[t] >= 0) {
        children[next[parent[t]]++] = t;
      }
    }
    double[] ownWork = new double[count];
    for (int s = 0; s < fronts.count(); s++) {
      ownWork[ofFront[s]] += CostModel.work(fronts.rows()[s], fronts.pivots(s));
    }
    return new Tasks(count, start, parent, childStart, children, ofFront, ownWork, work);
  }
}
