package dev.stirrup.lu.sparse;

import dev.stirrup.lu.basis.Capacity;
import dev.stirrup.lu.basis.PackedVector;
import dev.stirrup.lu.basis.Pivots;
import dev.stirrup.lu.basis.RawDoubles;
import dev.stirrup.lu.basis.SparseColumns;
import dev.stirrup.memory.Blocks;
import dev.stirrup.memory.Buffer;
import dev.stirrup.memory.Raw;

/**
 * Unit triangles L and U and the pivots D of L·U·D. Each triangle is held by rows and by columns,
 * so that all four solves scatter and can skip zeros, and none of them divides.
 *
 * <p>While a factorization runs, only the columns of L and the rows of U·D exist, and their indices
 * are the caller's rows and slots. {@link #finish} turns these into steps, divides by D and adds
 * the transposes. An update then adds steps to both triangles and retires as many of U, whose
 * pivots become 0.
 */
final class SparseFactors {
  final SparseLines lowerColumns;
  final SparseLines lowerRows;
  final SparseLines upperColumns;
  final SparseLines upperRows;

  /** The order of the basis. */
  int dimension;

  /** The number of steps, retired ones included. */
  int steps;

  /** Entries off the diagonal, in L and U together. */
  long entries;

  /** The step of U that each step of L feeds, and the inverse. Only a permutation parts them. */
  int[] upperStep = new int[0];

  int[] lowerStep = new int[0];

  /** The retired steps. */
  int[] retired = new int[0];

  int retiredCount;

  private final Buffer diagonalBuffer;
  private long diagonal;

  SparseFactors(Blocks memory) {
    lowerColumns = new SparseLines(memory);
    lowerRows = new SparseLines(memory);
    upperColumns = new SparseLines(memory);
    upperRows = new SparseLines(memory);
    diagonalBuffer = new Buffer(memory);
  }

  /** Starts with empty triangles of the given order, which may grow to {@code capacity} steps. */
  void reset(int order, int capacity) {
    dimension = order;
    diagonal = diagonalBuffer.reserve(8L * capacity);
    lowerColumns.reset(dimension, capacity);
    lowerRows.reset(dimension, capacity);
    upperColumns.reset(dimension, capacity);
    upperRows.reset(dimension, capacity);
    steps = dimension;
    retired = Capacity.atLeast(retired, capacity - dimension);
    retiredCount = 0;
    upperStep = Capacity.atLeast(upperStep, capacity);
    lowerStep = Capacity.atLeast(lowerStep, capacity);
    for (int step = 0; step < dimension; step++) {
      upperStep[step] = step;
    }
    System.arraycopy(upperStep, 0, lowerStep, 0, dimension);
  }

  double pivot(int step) {
    return Raw.getDouble(diagonal + 8L * step);
  }

  void setPivot(int step, double value) {
    Raw.putDouble(diagonal + 8L * step, value);
  }

  /** Divides a vector, whose indices are steps, by the pivots. */
  void divide(PackedVector vector) {
    for (int k = 0; k < vector.count; k++) {
      vector.value[k] /= RawDoubles.get(diagonal, vector.index[k]);
    }
  }

  /** Ends a factorization whose pivots are complete, and tells whether every entry is finite. */
  boolean finish(Pivots pivots) {
    if (pivots.rank < steps) {
      // L⁻¹ leaves the unit vector of an uncovered row alone, so that is its column of U.
      upperRows.dropFrom(pivots.rank, pivots.stepOfSlot, pivots.rank);
      for (int step = pivots.rank; step < steps; step++) {
        setPivot(step, 1);
      }
    }
    int lower = lowerColumns.renumberAndTranspose(steps, pivots.stepOfRow, 0, lowerRows);
    int upper = upperRows.renumberAndTranspose(steps, pivots.stepOfSlot, diagonal, upperColumns);
    entries = (long) lower + upper;
    boolean finite = lower >= 0 && upper >= 0;
    for (int step = 0; step < steps; step++) {
      finite &= Double.isFinite(pivot(step));
    }
    return finite;
  }

  /** Borders L with a row and U with a column, for which room is reserved, and returns the step. */
  int addStep(PackedVector row, PackedVector column, double pivot) {
    int step = steps++;
    lowerRows.write(step, row);
    lowerColumns.appendAcross(row, step);
    lowerColumns.close(step);
    upperColumns.write(step, column);
    upperRows.appendAcross(column, step);
    upperRows.close(step);
    setPivot(step, pivot);
    upperStep[step] = step;
    lowerStep[step] = step;
    entries += (long) row.count + column.count;
    return step;
  }

  /** Makes the step of L that fed one step of U feed another. */
  void inheritRow(int from, int to) {
    lowerStep[to] = lowerStep[from];
    upperStep[lowerStep[from]] = to;
  }

  void retire(int step) {
    setPivot(step, 0);
    upperColumns.clear(step);
    retired[retiredCount++] = step;
  }

  /** Writes L or U·D with its diagonal. */
  void export(boolean upper, SparseColumns target) {
    SparseLines lines = upper ? upperColumns : lowerColumns;
    target.size = 0;
    for (int step = 0; step < steps; step++) {
      int next = target.entries();
      target.reserve(steps, next + 1L + lines.count(step));
      target.row[next] = step;
      double factor = upper ? pivot(step) : 1;
      target.value[next++] = factor;
      for (long at = lines.begin(step), end = lines.end(step); at != end; at += SparseLines.ENTRY) {
        target.row[next] = SparseLines.index(at);
        target.value[next++] = SparseLines.value(at) * factor;
      }
      target.start[++target.size] = next;
    }
  }

  void release() {
    lowerColumns.release();
    lowerRows.release();
    upperColumns.release();
    upperRows.release();
    diagonalBuffer.release();
  }
}
