package dev.stirrup.symbolic.assembly;

/**
 * The assembly tree. Fronts are numbered in postorder, the costliest subtree among siblings first.
 * Held variables form a last front that has rows and no pivots.
 *
 * @param count the number of fronts
 * @param first front s eliminates variables {@code first[s]} to {@code first[s + 1] - 1}
 * @param rows the order of each front when nothing is delayed
 * @param parent the parent of each front, or -1
 * @param childStart the children of s are at {@code childStart[s]} to {@code childStart[s + 1] -
 *     1}; the roots count as children of front {@code count}
 * @param children the lists of children, ascending
 * @param permutation the caller's index of each variable
 * @param held the number of held variables
 */
public record Fronts(
    int count,
    int[] first,
    int[] rows,
    int[] parent,
    int[] childStart,
    int[] children,
    int[] permutation,
    int held) {
  /** Returns the order of the matrix. */
  public int size() {
    return permutation.length;
  }

  /** Returns how many pivots a front has of its own. */
  public int pivots(int front) {
    return first[front + 1] - first[front];
  }

  /** Returns the order of a front's contribution block when nothing is delayed. */
  public int passed(int front) {
    return rows[front] - pivots(front);
  }

  /** Returns the number of fronts on the longest path from a root. */
  public int depth() {
    int[] depth = new int[count];
    int deepest = 0;
    for (int s = count - 1; s >= 0; s--) {
      depth[s] = parent[s] < 0 ? 1 : depth[parent[s]] + 1;
      deepest = Math.max(deepest, depth[s]);
    }
    return deepest;
  }
}
