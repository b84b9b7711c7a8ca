package dev.stirrup.numeric.generated;

import dev.stirrup.symbolic.assembly.CostModel;

/**
 * All that the code for a front depends on.
 *
 * @param rows its order
 * @param pivots its fully summed columns
 * @param pairs a bit for each column at which a 2×2 pivot starts
 */
record FrontShape(int rows, int pivots, int pairs) {
  /** HotSpot never compiles a method of this many bytes. */
  static final int HUGE_METHOD = 8000;

  boolean startsPair(int column) {
    return (pairs >> column & 1) != 0;
  }

  /** Returns the column of the pivot after the one that starts at a column. */
  int next(int column) {
    return column + (startsPair(column) ? 2 : 1);
  }

  /** Returns the offset of an entry in the packed triangle. */
  int at(int row, int column) {
    return (int) CostModel.entries(rows, column) + row - column;
  }

  /** Returns whether a bound on the bytes of its longest method lets that be compiled. */
  boolean fits() {
    int panel = at(pivots, pivots);
    int passed = at(rows, rows) - panel;
    int products = 0;
    for (int k = 0; k < pivots; k++) {
      products += at(rows, rows) - at(k + 1, k + 1);
    }
    // A local beyond the first 256 slots takes twice the bytes to name.
    int productBytes = 4 * panel + 8 * pivots < 240 ? 7 : 12;
    return 60 * pivots + 60 * panel + 14 * passed + productBytes * products < HUGE_METHOD;
  }
}
