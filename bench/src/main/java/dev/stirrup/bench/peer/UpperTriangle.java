package dev.stirrup.bench.peer;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The upper triangle of a permuted problem by columns, rows ascending, which is what an up-looking
 * factorization reads.
 *
 * @param start where each column begins
 * @param row the row of each entry
 * @param values the entries of each variant
 */
record UpperTriangle(int[] start, int[] row, double[][] values) {
  /** Leaves the unknowns in their order. */
  static UpperTriangle of(Problem problem) {
    return of(problem, IntStream.range(0, problem.size()).toArray());
  }

  /** Puts unknown {@code order[k]} in place k. */
  static UpperTriangle of(Problem problem, int[] order) {
    int n = problem.size();
    int[] place = new int[n];
    for (int k = 0; k < n; k++) {
      place[order[k]] = k;
    }
    int[] oldRow = problem.pattern().row();
    int[] oldColumn = problem.entryColumns();
    long[] keys = new long[oldColumn.length];
    int[] start = new int[n + 1];
    for (int p = 0; p < keys.length; p++) {
      int column = Math.max(place[oldRow[p]], place[oldColumn[p]]);
      keys[p] = (long) column << 32 | Math.min(place[oldRow[p]], place[oldColumn[p]]);
      start[column + 1]++;
    }
    for (int j = 0; j < n; j++) {
      start[j + 1] += start[j];
    }
    long[] sorted = keys.clone();
    Arrays.sort(sorted);
    double[][] values = new double[problem.values().length][keys.length];
    for (int p = 0; p < keys.length; p++) {
      int to = Arrays.binarySearch(sorted, keys[p]);
      for (int variant = 0; variant < values.length; variant++) {
        values[variant][to] = problem.values()[variant][p];
      }
    }
    return new UpperTriangle(
        start, Arrays.stream(sorted).mapToInt(key -> (int) key).toArray(), values);
  }
}
