package dev.stirrup.matrix.io;

import dev.stirrup.matrix.InputOptions;
import dev.stirrup.matrix.SparseMatrix;
import dev.stirrup.matrix.SymmetricMatrix;
import dev.stirrup.matrix.internal.Assembly;
import dev.stirrup.matrix.internal.Coordinates;
import dev.stirrup.matrix.internal.Csc;
import dev.stirrup.matrix.internal.EntryMap;
import dev.stirrup.matrix.internal.MatrixAccess;
import java.util.Arrays;

/**
 * How the two triangles of a square matrix relate.
 *
 * @param matrix the matrix
 * @param lower whether there is a nonzero below the diagonal
 * @param upper whether there is one above it
 * @param row the row of the first entry that differs from its mirror image, or -1
 * @param column its column
 */
record Mirror(SparseMatrix matrix, boolean lower, boolean upper, int row, int column) {
  static Mirror of(SparseMatrix a) {
    Csc pattern = MatrixAccess.pattern(a);
    double[] values = MatrixAccess.values(a);
    boolean lower = false;
    boolean upper = false;
    int row = -1;
    int column = -1;
    for (int j = 0; j < a.columns(); j++) {
      for (int p = pattern.start()[j]; p < pattern.start()[j + 1]; p++) {
        int i = pattern.row()[p];
        lower |= i > j && values[p] != 0;
        upper |= i < j && values[p] != 0;
        if (row < 0 && values[p] != a.get(j, i)) {
          row = i;
          column = j;
        }
      }
    }
    return new Mirror(a, lower, upper, row, column);
  }

  boolean isSymmetric() {
    return row < 0;
  }

  boolean isSingleTriangle() {
    return lower != upper;
  }

  /** Describes the first difference, counting from 1. */
  String difference() {
    return entry(row, column) + " but " + entry(column, row) + ", counting from 1";
  }

  private String entry(int i, int j) {
    return "(" + (i + 1) + ", " + (j + 1) + ") is " + matrix.get(i, j);
  }

  /** Returns the pattern of A + Aᵀ, with the values of the triangle that has nonzeros. */
  SymmetricMatrix fold() {
    Csc pattern = MatrixAccess.pattern(matrix);
    int[] rows = new int[pattern.entries()];
    int[] columns = new int[rows.length];
    double[] values = Arrays.copyOf(MatrixAccess.values(matrix), rows.length);
    for (int j = 0; j < pattern.columns(); j++) {
      for (int p = pattern.start()[j]; p < pattern.start()[j + 1]; p++) {
        int i = pattern.row()[p];
        rows[p] = Math.max(i, j);
        columns[p] = Math.min(i, j);
        if (i < j && lower) {
          // Adding a zero of the same sign keeps the bits of the lower entry, even of -0.
          values[p] = Math.copySign(0.0, values[p]);
        }
      }
    }
    var given = new Coordinates(rows.length, rows, columns, "rows");
    EntryMap map = Assembly.symmetric(pattern.columns(), given, InputOptions.defaults());
    return MatrixAccess.symmetric(map.pattern(), map.gather(values));
  }
}
