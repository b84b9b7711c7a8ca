package dev.stirrup.matrix.internal;

import java.util.Arrays;
import java.util.Objects;

/**
 * The positions of entries in the order given, not yet checked against any shape.
 *
 * <p>The arrays are private copies, so a caller who changes the originals meanwhile cannot get an
 * unchecked index into a pattern.
 *
 * @param count how many leading elements of the arrays are entries
 * @param row the row of each entry
 * @param column the column of each entry
 * @param rowName the caller's name for the row array
 */
public record Coordinates(int count, int[] row, int[] column, String rowName) {
  /** Copies triplet indices. */
  public static Coordinates ofTriplets(int[] rows, int[] cols) {
    Objects.requireNonNull(rows, "rows");
    Checks.length("cols", Objects.requireNonNull(cols, "cols").length, rows.length);
    return new Coordinates(rows.length, rows.clone(), cols.clone(), "rows");
  }

  /** Checks and expands column pointers. */
  public static Coordinates ofCsc(int columns, int[] start, int[] row, int base) {
    Objects.requireNonNull(start, "start");
    return expand(columns, Arrays.stream(start).asLongStream().toArray(), row, base);
  }

  /** Checks and expands column pointers. */
  public static Coordinates ofCsc(int columns, long[] start, int[] row, int base) {
    return expand(columns, Objects.requireNonNull(start, "start").clone(), row, base);
  }

  private static Coordinates expand(int columns, long[] start, int[] row, int base) {
    Objects.requireNonNull(row, "row");
    Checks.length("start", start.length, columns + 1L);
    if (start[0] != base) {
      throw new IllegalArgumentException(
          "start[0] is " + start[0] + ", but the input is declared to count from " + base);
    }
    for (int j = 1; j <= columns; j++) {
      if (start[j] < start[j - 1]) {
        throw new IllegalArgumentException(
            "start[" + j + "] is " + start[j] + ", below start[" + (j - 1) + "] = " + start[j - 1]);
      }
    }
    if (start[columns] - base != row.length) {
      throw new IllegalArgumentException(
          "start[" + columns + "] is " + start[columns] + ", but row has length " + row.length);
    }
    int[] column = new int[row.length];
    for (int j = 0; j < columns; j++) {
      Arrays.fill(column, (int) (start[j] - base), (int) (start[j + 1] - base), j + base);
    }
    return new Coordinates(row.length, row.clone(), column, "row");
  }
}
