package dev.stirrup.lu.rank;

import dev.stirrup.lu.basis.BasisEngine;
import dev.stirrup.lu.basis.Capacity;
import dev.stirrup.lu.basis.PackedVector;
import dev.stirrup.lu.basis.Pivots;
import dev.stirrup.lu.basis.SparseColumns;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Tests fresh factors on a {@link KnownSolution}, and finds a column to set aside if they fail.
 * Singletons are exact, so only the steps after them take part.
 */
public final class SingularityProbe extends KnownSolution {
  /** The share of the worst relative error from which a slot counts as part of the null vector. */
  private static final double INVOLVED = 0x1p-6;

  /** After {@link Finding#SUSPECT}, the slot with a large entry in the null vector. */
  public int slot;

  /** After {@link Finding#SUSPECT}, the row whose unit vector best takes that slot. */
  public int row;

  private final PackedVector vector = new PackedVector();
  private final Pivots pivots;
  private final SlackSubstitution slacks;

  /** What is under test. */
  private @Nullable BasisEngine factors;

  private SparseColumns matrix = new SparseColumns();

  /** M·x and |M|·|x|, by row. */
  private double[] product = new double[0];

  private double[] magnitude = new double[0];

  /** Makes a probe that never names a slot or a row that is already set aside. */
  public SingularityProbe(Pivots pivots, SlackSubstitution slacks) {
    this.pivots = pivots;
    this.slacks = slacks;
  }

  /** Tests fresh factors of a scaled matrix, whose columns have the given largest magnitudes. */
  public Finding test(BasisEngine engine, SparseColumns scaled, double[] largest) {
    factors = engine;
    matrix = scaled;
    reserve(scaled.size);
    for (int step = pivots.peeled; step < pivots.rank; step++) {
      choose(step, largest[pivots.slot[step]]);
    }
    Finding finding = test(pivots.peeled, pivots.rank);
    return finding == Finding.SUSPECT && !locate(engine, largest) ? Finding.UNKNOWN : finding;
  }

  @Override
  protected void solveKnown() {
    int first = pivots.peeled;
    int end = pivots.rank;
    for (int step = first; step < end; step++) {
      product[pivots.row[step]] = 0;
      magnitude[pivots.row[step]] = 0;
    }
    // Other rows collect sums too, which are never read.
    for (int step = first; step < end; step++) {
      int column = pivots.slot[step];
      double x = known[step];
      for (int p = matrix.start[column], last = matrix.start[column + 1]; p < last; p++) {
        double term = matrix.value[p] * x;
        product[matrix.row[p]] += term;
        magnitude[matrix.row[p]] += Math.abs(term);
      }
      error[step] = -x;
    }
    vector.count = 0;
    for (int step = first; step < end; step++) {
      int i = pivots.row[step];
      vector.add(i, disturb(product[i], magnitude[i]));
    }
    Objects.requireNonNull(factors).ftran(vector);
    for (int k = 0; k < vector.count; k++) {
      error[pivots.stepOfSlot[vector.index[k]]] += vector.value[k];
    }
  }

  /** Takes the slot from the error, and the row from that slot's row of the inverse. */
  private boolean locate(BasisEngine engine, double[] largest) {
    slot = Pivots.NONE;
    double best = 0;
    for (int step = pivots.peeled; step < pivots.rank; step++) {
      int candidate = pivots.slot[step];
      double size = Math.abs(error[step]) * largest[candidate];
      if (size > best
          && Math.abs(error[step] / known[step]) >= INVOLVED * Math.min(1, worst)
          && slacks.row(candidate) == Pivots.NONE) {
        best = size;
        slot = candidate;
      }
    }
    if (slot == Pivots.NONE) {
      return false;
    }
    vector.count = 0;
    vector.add(slot, 1);
    engine.btran(vector);
    row = Pivots.NONE;
    best = 0;
    for (int k = 0; k < vector.count; k++) {
      int i = vector.index[k];
      double size = Math.abs(vector.value[k]) * magnitude[i];
      if (pivots.stepOfRow[i] >= pivots.peeled && !slacks.covers(i) && size > best) {
        best = size;
        row = i;
      }
    }
    return row != Pivots.NONE;
  }

  private void reserve(int size) {
    vector.reserve(size);
    begin(size);
    product = Capacity.atLeast(product, size);
    magnitude = Capacity.atLeast(magnitude, size);
  }
}
