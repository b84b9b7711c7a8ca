package dev.stirrup.lu.sparse;

import dev.stirrup.lu.basis.Capacity;

/**
 * Rows or columns in circular lists by their number of entries. The heads are nodes too, after the
 * members, so that linking and unlinking need no branch.
 */
final class CountLists {
  private int[] next = new int[0];
  private int[] previous = new int[0];
  private int members;

  /** Empties the lists, for members below {@code size} and counts up to {@code maxCount}. */
  void reset(int size, int maxCount) {
    long nodes = (long) size + maxCount + 1;
    next = Capacity.atLeast(next, nodes);
    previous = Capacity.atLeast(previous, nodes);
    members = size;
    for (int head = size; head < nodes; head++) {
      next[head] = head;
      previous[head] = head;
    }
  }

  /** Returns the first member with the given count, or a node for which {@link #isMember} fails. */
  int first(int count) {
    return next[members + count];
  }

  int next(int member) {
    return next[member];
  }

  boolean isMember(int node) {
    return node < members;
  }

  void add(int member, int count) {
    int head = members + count;
    int second = next[head];
    next[member] = second;
    previous[member] = head;
    previous[second] = member;
    next[head] = member;
  }

  /** Takes a member that was once added out of its list, if it is still in one. */
  void remove(int member) {
    int after = next[member];
    int before = previous[member];
    next[before] = after;
    previous[after] = before;
    next[member] = member;
    previous[member] = member;
  }

  void move(int member, int count) {
    remove(member);
    add(member, count);
  }
}
