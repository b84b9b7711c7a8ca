package dev.stirrup.matrix.scaling;

/** A binary min-heap of rows, whose keys can fall. Emptying it costs no more than filling it. */
final class RowHeap {
  private final int[] rows;
  private final long[] keys;
  private final int[] position;
  private int size;

  RowHeap(int capacity) {
    rows = new int[capacity];
    keys = new long[capacity];
    position = new int[capacity];
  }

  void clear() {
    size = 0;
  }

  /** Returns the least key, or the largest long if the heap is empty. */
  long leastKey() {
    return size == 0 ? Long.MAX_VALUE : keys[0];
  }

  /** Adds a row, or lowers its key if it is present. */
  void offer(int row, long key) {
    int at = position[row];
    if (at >= size || rows[at] != row) {
      at = size++;
    }
    while (at > 0 && keys[(at - 1) >> 1] > key) {
      int parent = (at - 1) >> 1;
      place(at, rows[parent], keys[parent]);
      at = parent;
    }
    place(at, row, key);
  }

  /** Removes and returns a row of least key. */
  int poll() {
    int least = rows[0];
    int row = rows[--size];
    long key = keys[size];
    int at = 0;
    while (at < size >> 1) {
      int child = 2 * at + 1;
      if (child + 1 < size && keys[child + 1] < keys[child]) {
        child++;
      }
      if (keys[child] >= key) {
        break;
      }
      place(at, rows[child], keys[child]);
      at = child;
    }
    place(at, row, key);
    return least;
  }

  private void place(int at, int row, long key) {
    rows[at] = row;
    keys[at] = key;
    position[row] = at;
  }
}
