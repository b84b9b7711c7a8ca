package dev.stirrup.symbolic.assembly;

import dev.stirrup.matrix.internal.Csc;

/**
 * The matrix's entries in the order of assembly. Each belongs to the front that eliminates the
 * earlier of its two variables; those between two held variables come last and belong to none.
 *
 * @param start front s takes entries {@code start[s]} to {@code start[s + 1] - 1}
 * @param source where each entry is in the matrix's values
 * @param row the later variable
 * @param column the earlier variable
 * @param position the offset in the front's packed triangle
 */
public record Entries(int[] start, int[] source, int[] row, int[] column, int[] position) {
  /** Sorts the entries by column. {@link RowLists} fills in the positions. */
  static Entries of(Csc lower, Fronts fronts, int[] inverse) {
    int n = lower.columns();
    int[] next = new int[n + 1];
    for (int j = 0; j < n; j++) {
      for (int p = lower.start()[j]; p < lower.start()[j + 1]; p++) {
        next[Math.min(inverse[j], inverse[lower.row()[p]]) + 1]++;
      }
    }
    for (int j = 0; j < n; j++) {
      next[j + 1] += next[j];
    }
    int[] start = new int[fronts.count() + 1];
    for (int s = 0; s <= fronts.count(); s++) {
      start[s] = next[fronts.first()[s]];
    }
    int entries = lower.entries();
    int[] source = new int[entries];
    int[] row = new int[entries];
    int[] column = new int[entries];
    for (int j = 0; j < n; j++) {
      for (int p = lower.start()[j]; p < lower.start()[j + 1]; p++) {
        int i = inverse[lower.row()[p]];
        int earlier = Math.min(i, inverse[j]);
        int k = next[earlier]++;
        source[k] = p;
        row[k] = Math.max(i, inverse[j]);
        column[k] = earlier;
      }
    }
    return new Entries(start, source, row, column, new int[entries]);
  }
}
