package dev.stirrup.matrix;

import dev.stirrup.matrix.internal.Checks;
import java.util.Arrays;
import java.util.Objects;

/** An immutable dense matrix of finite values, stored by columns on the heap. */
public final class DenseMatrix {
  private final int rows;
  private final int columns;
  private final double[] values;

  DenseMatrix(int rows, int columns, double[] values) {
    this.rows = rows;
    this.columns = columns;
    this.values = values;
  }

  /**
   * Copies values stored by columns.
   *
   * @param rows the number of rows
   * @param columns the number of columns
   * @param values entry (i, j) at {@code i + j * rows}
   * @return the matrix
   * @throws IllegalArgumentException for a wrong length, NaN or infinity
   */
  public static DenseMatrix of(int rows, int columns, double[] values) {
    Objects.requireNonNull(values, "values");
    Checks.length("values", values.length, Checks.denseLength(rows, columns));
    double[] copy = values.clone();
    for (int k = 0; k < copy.length; k++) {
      if (!Double.isFinite(copy[k])) {
        throw new IllegalArgumentException(
            "values[" + k + "] is " + copy[k] + ", at (" + k % rows + ", " + k / rows + ")");
      }
    }
    return new DenseMatrix(rows, columns, copy);
  }

  /**
   * Copies an array of rows.
   *
   * @param rows entry (i, j) at {@code rows[i][j]}
   * @return the matrix
   * @throws IllegalArgumentException for rows of unequal length, NaN or infinity
   */
  public static DenseMatrix fromRows(double[][] rows) {
    int m = Objects.requireNonNull(rows, "rows").length;
    int n = m == 0 ? 0 : Objects.requireNonNull(rows[0], "rows[0]").length;
    double[] values = new double[Checks.denseLength(m, n)];
    for (int i = 0; i < m; i++) {
      String name = "rows[" + i + "]";
      double[] row = Objects.requireNonNull(rows[i], name);
      Checks.length(name, row.length, n);
      for (int j = 0; j < n; j++) {
        values[i + j * m] = row[j];
        if (!Double.isFinite(values[i + j * m])) {
          throw new IllegalArgumentException(name + "[" + j + "] is " + values[i + j * m]);
        }
      }
    }
    return new DenseMatrix(m, n, values);
  }

  /** {@return the number of rows} */
  public int rows() {
    return rows;
  }

  /** {@return the number of columns} */
  public int columns() {
    return columns;
  }

  /**
   * {@return one entry}
   *
   * @param row its row, from 0
   * @param column its column, from 0
   */
  public double get(int row, int column) {
    Checks.index("row", row, rows);
    Checks.index("column", column, columns);
    return values[row + column * rows];
  }

  /**
   * {@return a copy of one column}
   *
   * @param column which, from 0
   */
  public double[] column(int column) {
    Checks.index("column", column, columns);
    return Arrays.copyOfRange(values, column * rows, (column + 1) * rows);
  }

  /** {@return a copy of the values, with entry (i, j) at {@code i + j * rows()}} */
  public double[] values() {
    return values.clone();
  }

  @Override
  public String toString() {
    return "DenseMatrix[" + rows + " x " + columns + "]";
  }
}
