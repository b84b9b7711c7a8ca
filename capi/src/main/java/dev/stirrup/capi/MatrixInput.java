package dev.stirrup.capi;

import dev.stirrup.matrix.InputOptions;
import dev.stirrup.matrix.SparseMatrix;
import dev.stirrup.matrix.SymmetricMatrix;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A copy of the arrays that a {@code stirrup_matrix} describes. */
final class MatrixInput {
  private final int rows;
  private final int columns;
  private final InputOptions options;
  private final long @Nullable [] start;
  private final int[] row;
  private final int[] column;
  private final long values;

  MatrixInput(Struct a) {
    rows = a.length("n");
    int givenColumns = a.length("columns");
    columns = givenColumns == 0 ? rows : givenColumns;
    int entries = a.length("entries");
    options = inputOptions(a);
    Indices starts = new Indices("start", a.word(), a.word());
    Indices rowIndices = new Indices("row", a.word(), a.word());
    Indices columnIndices = new Indices("column", a.word(), a.word());
    values = a.word();
    a.requireNoMore();
    if (starts.isGiven() && columnIndices.isGiven()) {
      throw new IllegalArgumentException("start and column are both given");
    } else if (starts.isGiven()) {
      start = starts.wide(columns + 1);
      entries = countEntries(start, entries, options.base());
      column = new int[0];
    } else if (rowIndices.isGiven() && !columnIndices.isGiven()) {
      throw new IllegalArgumentException("neither start nor column is given");
    } else {
      start = null;
      column = columnIndices.narrow(entries, options.lenient());
    }
    row = rowIndices.narrow(entries, options.lenient());
  }

  private static InputOptions inputOptions(Struct a) {
    InputOptions.Builder builder =
        InputOptions.builder()
            .base(a.integer("base"))
            .triangle(Choice.TRIANGLE.decode(a.word()))
            .lenient(a.flag());
    double tolerance = a.real();
    return (tolerance == 0 ? builder : builder.symmetryTolerance(Math.max(0, tolerance))).build();
  }

  /** Checks the starts before their last is trusted as the length of the other arrays. */
  private static int countEntries(long[] start, int declared, int base) {
    if (start[0] != base) {
      throw new IllegalArgumentException("start[0] is " + start[0] + ", but base is " + base);
    }
    for (int j = 1; j < start.length; j++) {
      if (start[j] < start[j - 1]) {
        throw new IllegalArgumentException("start[" + j + "] is less than start[" + (j - 1) + "]");
      }
    }
    long counted = start[start.length - 1] - base;
    if (declared != 0 && declared != counted) {
      throw new IllegalArgumentException(
          "entries is " + declared + ", but start counts " + counted);
    }
    return Native.length("the number of entries", counted);
  }

  boolean hasValues() {
    return values != 0 || row.length == 0;
  }

  SymmetricMatrix symmetric() {
    return symmetric(Native.doubles("value", values, row.length));
  }

  /** Returns the matrix, with the given value for every entry if it has none. */
  SymmetricMatrix symmetricOr(double filler) {
    if (hasValues()) {
      return symmetric();
    }
    double[] filled = new double[row.length];
    Arrays.fill(filled, filler);
    return symmetric(filled);
  }

  private SymmetricMatrix symmetric(double[] value) {
    if (rows != columns) {
      throw new IllegalArgumentException(
          "the matrix is " + rows + " x " + columns + ", not square");
    }
    return start == null
        ? SymmetricMatrix.fromTriplets(rows, row, column, value, options)
        : SymmetricMatrix.fromCsc(rows, start, row, value, options);
  }

  SparseMatrix general() {
    double[] value = Native.doubles("value", values, row.length);
    return start == null
        ? SparseMatrix.fromTriplets(rows, columns, row, column, value, options)
        : SparseMatrix.fromCsc(rows, columns, start, row, value, options);
  }

  /** An array that is given with 32 bits, with 64, or not at all. */
  private record Indices(String name, long address32, long address64) {
    Indices {
      if (address32 != 0 && address64 != 0) {
        throw new IllegalArgumentException(name + " and " + name + "64 are both given");
      }
    }

    boolean isGiven() {
      return address32 != 0 || address64 != 0;
    }

    long[] wide(int length) {
      if (address64 != 0) {
        return Native.longs(name, address64, length);
      }
      int[] narrow = Native.ints(name, address32, length);
      long[] wide = new long[length];
      for (int k = 0; k < length; k++) {
        wide[k] = narrow[k];
      }
      return wide;
    }

    int[] narrow(int length, boolean lenient) {
      if (address64 == 0) {
        return Native.ints(name, address32, length);
      }
      long[] wide = wide(length);
      int[] narrow = new int[length];
      for (int k = 0; k < length; k++) {
        narrow[k] = Math.clamp(wide[k], -1, Integer.MAX_VALUE);
        if (narrow[k] != wide[k] && !lenient) {
          throw new IllegalArgumentException(
              name + "64[" + k + "] = " + wide[k] + " is outside the matrix");
        }
      }
      return narrow;
    }
  }
}
