package dev.stirrup.lu;

import dev.stirrup.lu.basis.Capacity;
import dev.stirrup.lu.basis.PackedVector;
import dev.stirrup.lu.basis.SparseColumns;
import dev.stirrup.matrix.scaling.UnsymmetricScaler;
import java.util.Arrays;

/** The scalings R and C of the last factorization. An entering column is scaled by R alone. */
final class BasisScaling {
  private final UnsymmetricScaler scaler = new UnsymmetricScaler();
  private final SparseColumns scaled = new SparseColumns();
  private LuScaling used = LuScaling.NONE;
  private double[] row = new double[0];
  private double[] column = new double[0];

  /** Chooses the factors and returns R·B·C. */
  SparseColumns apply(SparseColumns basis, LuScaling wanted) {
    used = LuScaling.NONE;
    if (wanted == LuScaling.NONE) {
      return basis;
    }
    int size = basis.size;
    row = Capacity.atLeast(row, size);
    column = Capacity.atLeast(column, size);
    used = LuScaling.INFINITY_NORM;
    if (wanted == LuScaling.INFINITY_NORM) {
      scaler.equilibrate(size, basis.start, basis.row, basis.value, row, column);
    } else if (scaler.match(size, basis.start, basis.row, basis.value, row, column)) {
      used = LuScaling.MATCHING;
    }
    scaled.size = size;
    scaled.start = basis.start;
    scaled.row = basis.row;
    scaled.value = Capacity.atLeast(scaled.value, basis.entries());
    for (int slot = 0; slot < size; slot++) {
      for (int p = basis.start[slot]; p < basis.start[slot + 1]; p++) {
        scaled.value[p] = basis.value[p] * (row[basis.row[p]] * column[slot]);
      }
    }
    return scaled;
  }

  LuScaling used() {
    return used;
  }

  void byRow(PackedVector vector) {
    if (used != LuScaling.NONE) {
      vector.scale(row);
    }
  }

  void bySlot(PackedVector vector) {
    if (used != LuScaling.NONE) {
      vector.scale(column);
    }
  }

  /** Multiplies a dense column by the factors of the slots, or else by those of the rows. */
  void apply(boolean bySlot, double[] x, int offset) {
    double[] factors = bySlot ? column : row;
    for (int i = 0; used != LuScaling.NONE && i < scaled.size; i++) {
      x[offset + i] *= factors[i];
    }
  }

  /** Records that the factors hold R·a in a slot, with no factor of its own. */
  void clearSlot(int slot) {
    if (used != LuScaling.NONE) {
      column[slot] = 1;
    }
  }

  /** Gives a slot the factor that keeps the unit vector of a row a unit vector. */
  void cancelRow(int slot, int unitRow) {
    if (used != LuScaling.NONE) {
      column[slot] = 1 / row[unitRow];
    }
  }

  double[] copyOfRowFactors(int size) {
    return copy(row, size);
  }

  double[] copyOfSlotFactors(int size) {
    return copy(column, size);
  }

  private double[] copy(double[] factors, int size) {
    double[] copy = Arrays.copyOf(factors, size);
    if (used == LuScaling.NONE) {
      Arrays.fill(copy, 1);
    }
    return copy;
  }
}
