package dev.stirrup.ojalgo;

import dev.stirrup.matrix.SparseMatrix;
import dev.stirrup.matrix.SymmetricMatrix;
import java.util.Arrays;
import org.ojalgo.matrix.store.R064Store;
import org.ojalgo.matrix.store.TransformableRegion;
import org.ojalgo.structure.Access2D;
import org.ojalgo.structure.ElementView2D;

/** The nonzeros of one of ojAlgo's matrices, or of its lower triangle, as triplets. */
final class Nonzeros {
  final int rows;
  final int columns;
  boolean finite = true;

  private int[] row = new int[16];
  private int[] column = new int[16];
  private double[] value = new double[16];
  private int count;

  Nonzeros(int rows, int columns) {
    this.rows = rows;
    this.columns = columns;
  }

  static Nonzeros of(
      Access2D.Collectable<Double, ? super TransformableRegion<Double>> matrix, boolean lower) {
    Nonzeros found = new Nonzeros(matrix.getRowDim(), matrix.getColDim());
    if (matrix instanceof R064Store dense) {
      found.scan(dense.data, lower);
    } else if (matrix instanceof Access2D<?> readable) {
      // The view is its own cursor.
      for (ElementView2D<?, ?> entry = readable.nonzeros(); entry.step(); ) {
        if (!lower || entry.row() >= entry.column()) {
          found.add((int) entry.row(), (int) entry.column(), entry.doubleValue());
        }
      }
    } else {
      R064Store dense = R064Store.FACTORY.make(found.rows, found.columns);
      matrix.supplyTo(dense);
      found.scan(dense.data, lower);
    }
    return found;
  }

  void add(int i, int j, double entry) {
    if (entry == 0) {
      return;
    }
    if (count == value.length) {
      resize(Math.addExact(count, count / 2 + 16));
    }
    finite &= Double.isFinite(entry);
    row[count] = i;
    column[count] = j;
    value[count++] = entry;
  }

  /** Adds to another list the entries for which i + offset ≥ j, moved down by the offset. */
  void copyLowerTo(Nonzeros target, int offset) {
    for (int k = 0; k < count; k++) {
      if (row[k] + offset >= column[k]) {
        target.add(row[k] + offset, column[k], value[k]);
      }
    }
  }

  double largest() {
    return Arrays.stream(value, 0, count).map(Math::abs).max().orElse(0);
  }

  /** Tells whether each entry equals its mirror image in the assembled matrix. */
  boolean mirroredIn(SparseMatrix assembled) {
    for (int k = 0; k < count; k++) {
      if (assembled.get(column[k], row[k]) != value[k]) {
        return false;
      }
    }
    return true;
  }

  SparseMatrix toSparse() {
    resize(count);
    return SparseMatrix.fromTriplets(rows, columns, row, column, value);
  }

  /** Takes the entries as one triangle. */
  SymmetricMatrix toSymmetric() {
    resize(count);
    return SymmetricMatrix.fromTriplets(rows, row, column, value);
  }

  private void scan(double[] dense, boolean lower) {
    for (int j = 0; j < columns; j++) {
      scanColumn(dense, j, lower ? Math.min(j, rows) : 0);
    }
  }

  private void scanColumn(double[] dense, int j, int first) {
    int top = j * rows;
    for (int i = first; i < rows; i++) {
      if (dense[top + i] != 0) {
        add(i, j, dense[top + i]);
      }
    }
  }

  private void resize(int length) {
    if (value.length != length) {
      row = Arrays.copyOf(row, length);
      column = Arrays.copyOf(column, length);
      value = Arrays.copyOf(value, length);
    }
  }
}
