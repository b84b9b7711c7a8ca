package dev.stirrup.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * A run of the simplex method, counted from 0.
 *
 * @param basis the column in each slot at the start
 * @param pivots the replacements, in order
 */
record Trace(int[] basis, List<Pivot> pivots) {
  /** Characters of a bad field that a message repeats. */
  private static final int QUOTE_LENGTH = 24;

  /** A column that enters at a slot, and the line that says so. */
  record Pivot(int slot, int column, int line) {}

  /**
   * Reads the starting basis from the first line and a pivot from each later one, counted from 1.
   */
  static Trace parse(String text, String name, int rows, int columns) throws IOException {
    int[] basis = null;
    var pivots = new ArrayList<Pivot>();
    int number = 0;
    for (String line : text.lines().toList()) {
      number++;
      if (line.isBlank()) {
        continue;
      }
      String[] fields = line.strip().split("\\s+", -1);
      String place = name + ":" + number + ": ";
      if (basis == null) {
        if (fields.length != rows) {
          throw new IOException(
              place
                  + "the starting basis has "
                  + Text.count(fields.length, "column", "columns")
                  + ", but the matrix has "
                  + rows
                  + " rows");
        }
        basis = new int[rows];
        for (int slot = 0; slot < rows; slot++) {
          basis[slot] = index(place, "column", fields[slot], columns);
        }
      } else if (fields.length == 2) {
        pivots.add(
            new Pivot(
                index(place, "slot", fields[0], rows),
                index(place, "column", fields[1], columns),
                number));
      } else {
        throw new IOException(
            place
                + "expected 'slot column', but found "
                + Text.count(fields.length, "field", "fields"));
      }
    }
    if (basis == null) {
      throw new IOException(
          name + ": the file is empty; its first line must list the starting basis");
    }
    return new Trace(basis, pivots);
  }

  private static int index(String place, String what, String field, int most) throws IOException {
    int value;
    try {
      value = Integer.parseInt(field);
    } catch (NumberFormatException e) {
      value = 0;
    }
    if (value < 1 || value > most) {
      String quoted =
          field.length() > QUOTE_LENGTH ? field.substring(0, QUOTE_LENGTH) + "..." : field;
      throw new IOException(place + "the " + what + " '" + quoted + "' is not in 1.." + most);
    }
    return value - 1;
  }
}
