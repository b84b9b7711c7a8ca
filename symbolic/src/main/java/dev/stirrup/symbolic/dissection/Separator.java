package dev.stirrup.symbolic.dissection;

/**
 * A split of a graph into two sides with no edge between them, and the vertices that part them.
 *
 * <p>The weights and the member list always agree with {@link #side} between calls.
 */
final class Separator {
  /** The side of a separator vertex. The parts are 0 and 1, so side >> 1 tests for it. */
  static final byte BETWEEN = 2;

  /** The share of all weight that one side may hold. It bounds the depth of the dissection. */
  static final double LARGEST_SHARE = 0.8;

  /** What imbalance costs: larger gives evener halves, smaller gives lighter separators. */
  private static final double IMBALANCE_PENALTY = 1.3;

  /** The weight of the fourth power of imbalance, which keeps splits off the limit. */
  private static final double STEEPENING = 1;

  /** Above the cost of every split that keeps to {@link #LARGEST_SHARE}. */
  private static final double LOPSIDED = 0x1p40;

  byte[] side = new byte[0];
  int[] members = new int[0];
  int size;
  final int[] weight = new int[3];

  /**
   * Returns the cost of a split with the given weights: that of the separator, raised by a
   * polynomial in the imbalance (first - second) / (first + second). Less is better.
   */
  static double cost(int first, int second, int between) {
    double total = (double) first + second + between;
    int larger = Math.max(first, second);
    if (larger > LARGEST_SHARE * total || first == 0 || second == 0) {
      return LOPSIDED + larger + between;
    }
    double imbalance = (first - second) / ((double) first + second);
    double square = imbalance * imbalance;
    return between * (1 + square * (IMBALANCE_PENALTY + STEEPENING * square));
  }

  double cost() {
    return cost(weight[0], weight[1], weight[BETWEEN]);
  }

  /** Returns whether both sides hold something and neither holds too much. */
  boolean isBalanced() {
    return cost() < LOPSIDED;
  }

  /** Makes room for a graph of n vertices. Contents are not kept. */
  void reserve(int n) {
    if (side.length < n) {
      side = new byte[n];
      members = new int[n];
    }
  }

  /** Derives the weights and the member list from the sides. */
  void recount(Level graph) {
    int[] vertexWeight = graph.weight();
    int second = 0;
    int between = 0;
    int count = 0;
    for (int v = 0; v < graph.n(); v++) {
      int s = side[v];
      second += (s & 1) * vertexWeight[v];
      if (s == BETWEEN) {
        between += vertexWeight[v];
        members[count++] = v;
      }
    }
    size = count;
    weight[0] = graph.totalWeight() - second - between;
    weight[1] = second;
    weight[BETWEEN] = between;
  }

  /** Becomes a copy of a separator of a graph of n vertices. */
  void copy(Separator other, int n) {
    reserve(n);
    System.arraycopy(other.side, 0, side, 0, n);
    System.arraycopy(other.members, 0, members, 0, other.size);
    System.arraycopy(other.weight, 0, weight, 0, weight.length);
    size = other.size;
  }

  /** Becomes the separator of n vertices in which v lies where {@code image[v]} lies in another. */
  void project(Separator coarse, int[] image, int n) {
    reserve(n);
    byte[] coarseSide = coarse.side;
    int count = 0;
    for (int v = 0; v < n; v++) {
      byte s = coarseSide[image[v]];
      side[v] = s;
      members[count] = v;
      count += s >> 1;
    }
    size = count;
    System.arraycopy(coarse.weight, 0, weight, 0, weight.length);
  }
}
