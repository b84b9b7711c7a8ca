package dev.stirrup.symbolic.tree;

/**
 * Numbers a forest so that every subtree is a run of nodes that ends at its root. Siblings keep
 * their order, so a node that stood just before its parent still does.
 */
public final class Postorder {
  private Postorder() {}

  /** Returns the nodes in postorder. Every parent is above its children, or -1. */
  public static int[] of(int[] parent) {
    return of(parent, parent.length);
  }

  /** Postorders the forest of the nodes below {@code movable}; the others stay where they are. */
  public static int[] of(int[] parent, int movable) {
    // Holds the size of a subtree until its root is placed, then the end of the room left in it.
    int[] room = new int[movable];
    for (int node = 0; node < movable; node++) {
      room[node]++;
      int above = parent[node];
      if (above >= 0 && above < movable) {
        room[above] += room[node];
      }
    }
    int[] order = Permutations.identity(parent.length);
    int roomForRoots = movable;
    for (int node = movable - 1; node >= 0; node--) {
      int above = parent[node];
      int end;
      if (above >= 0 && above < movable) {
        end = room[above];
        room[above] -= room[node];
      } else {
        end = roomForRoots;
        roomForRoots -= room[node];
      }
      room[node] = end - 1;
      order[end - 1] = node;
    }
    return order;
  }
}
