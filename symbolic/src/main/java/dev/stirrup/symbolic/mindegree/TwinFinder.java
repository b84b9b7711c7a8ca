package dev.stirrup.symbolic.mindegree;

import java.util.Arrays;

/**
 * Finds indistinguishable supervariables among the members of one element: those with equal lists.
 * The hash table is sized to the element, so it stays in cache and is cheap to clear.
 */
final class TwinFinder {
  private static final int GOLDEN_RATIO = 0x9E3779B1;

  private final QuotientGraph graph;
  private final int eliminated;
  private final int[] mark;
  private int stamp;
  private int[] slotVariable = new int[0];
  private int[] slotHash = new int[0];
  private int bits;

  TwinFinder(QuotientGraph graph, int eliminated) {
    this.graph = graph;
    this.eliminated = eliminated;
    mark = new int[graph.n];
  }

  /** A list's hash is the sum of this over its entries. A plain sum collides all over a grid. */
  static int hash(int node) {
    return node * (node ^ GOLDEN_RATIO);
  }

  /** Forgets every supervariable and makes room for this many. */
  void reset(int members) {
    bits = Integer.SIZE + 1 - Integer.numberOfLeadingZeros(members);
    int slots = 1 << bits;
    if (slots > slotVariable.length) {
      slotVariable = new int[slots];
      slotHash = new int[slots];
    }
    Arrays.fill(slotVariable, 0, slots, -1);
  }

  /** Returns an earlier supervariable with the same list, or remembers this one and returns -1. */
  int findOrAdd(int variable, int hash) {
    int mask = (1 << bits) - 1;
    int slot = (hash * GOLDEN_RATIO) >>> (Integer.SIZE - bits);
    for (int other = slotVariable[slot]; other >= 0; other = slotVariable[slot]) {
      if (slotHash[slot] == hash && areTwins(variable, other)) {
        return other;
      }
      slot = (slot + 1) & mask;
    }
    slotVariable[slot] = variable;
    slotHash[slot] = hash;
    return -1;
  }

  private boolean areTwins(int a, int b) {
    int length = graph.length[a];
    if (length != graph.length[b] || (a < eliminated) != (b < eliminated)) {
      return false;
    }
    if (stamp == Integer.MAX_VALUE) {
      Arrays.fill(mark, 0);
      stamp = 0;
    }
    stamp++;
    graph.work += length;
    int[] lists = graph.lists;
    for (int p = graph.start[a], end = p + length; p < end; p++) {
      mark[lists[p]] = stamp;
    }
    for (int p = graph.start[b], end = p + length; p < end; p++) {
      if (mark[lists[p]] != stamp) {
        return false;
      }
    }
    return true;
  }
}
