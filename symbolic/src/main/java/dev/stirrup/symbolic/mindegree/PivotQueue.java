package dev.stirrup.symbolic.mindegree;

import java.util.Arrays;

/**
 * Variables in buckets by a small integer key. Among equal keys the last one in comes out first,
 * which keeps the elimination close to the previous pivot.
 *
 * <p>The head of bucket k is node {@code end + 1 + k} of the same lists, and all of them finish at
 * node {@code end}, so unlinking a variable needs neither its key nor a branch.
 */
final class PivotQueue {
  private final int end;
  private final int[] next;
  private final int[] previous;
  private int lowest;

  /** Empty buckets passed over so far. */
  long work;

  /** Makes an empty queue for variables below {@code capacity} and keys up to {@code maxKey}. */
  PivotQueue(int capacity, int maxKey) {
    end = capacity;
    next = new int[Math.addExact(capacity + 2, maxKey)];
    previous = new int[capacity + 1];
    Arrays.fill(next, capacity, next.length, end);
    lowest = next.length - 1;
  }

  void add(int variable, int key) {
    int head = end + 1 + key;
    int first = next[head];
    next[variable] = first;
    previous[variable] = head;
    previous[first] = variable;
    next[head] = variable;
    lowest = Math.min(lowest, head);
  }

  void remove(int variable) {
    int before = previous[variable];
    int after = next[variable];
    next[before] = after;
    previous[after] = before;
  }

  /** Removes and returns a variable of least key. The queue must not be empty. */
  int take() {
    int head = lowest;
    while (next[head] == end) {
      head++;
    }
    work += head - lowest;
    lowest = head;
    int variable = next[head];
    remove(variable);
    return variable;
  }
}
