package dev.stirrup.solve.inverse;

import static dev.stirrup.memory.Raw.getDouble;
import static dev.stirrup.memory.Raw.getInt;
import static dev.stirrup.memory.Raw.putDouble;
import static dev.stirrup.memory.Raw.putInt;

import dev.stirrup.kernels.blocked.Gemm;
import dev.stirrup.kernels.blocked.Trsm;
import dev.stirrup.kernels.micro.Kernels;
import dev.stirrup.kernels.micro.Layout;
import dev.stirrup.kernels.pivoting.PairInverse;
import dev.stirrup.numeric.Factors;

/**
 * The part of Z = (L·D·Lᵀ)⁻¹ on one front's rows, by the recurrences of Takahashi, Fagan and Chen
 * (1973). The lower triangle of Z·L = L⁻ᵀ·D⁻¹ is that of D⁻¹, so for i ≥ j
 *
 * <pre>
 * Z(i, j) = D⁻¹(i, j) - Σ Z(i, k)·L(k, j),   over k > j.
 * </pre>
 *
 * <p>Z is held as a full square, so that its products need no symmetric kernel.
 */
final class FrontInverse {
  /** Columns in a panel: more hide the packing of Z, and add to the work inside the panel. */
  private static final int PANEL = 96;

  /** Fronts with fewer rows or pivots do not repay packing. */
  private static final int LEAST_ROWS = 48;

  private static final int LEAST_PIVOTS = 6;

  /** Shorter runs of rows are copied entry by entry. */
  private static final int SHORTEST_RUN = 8;

  private final Factors factors;
  private final Kernels kernels;
  private final PairInverse inverse = new PairInverse();

  // The current front.
  private int rows;
  private int pivots;
  private long z;
  private long l;
  private long index;

  FrontInverse(Factors factors, Kernels kernels) {
    this.factors = factors;
    this.kernels = kernels;
  }

  static long scratchBytes(int rows) {
    long products =
        Math.max(Gemm.scratchBytes(rows, PANEL + 1, rows), Trsm.scratchBytes(rows, PANEL + 1));
    return Math.max(4L * rows + 4, rows < LEAST_ROWS ? 0 : products);
  }

  /** Turns to a front, whose square is at the given address. */
  void begin(int front, long square) {
    rows = factors.rows[front];
    pivots = factors.eliminated[front];
    l = factors.values[front];
    index = factors.index[front];
    z = square;
  }

  /** Returns the address of an entry of Z. */
  long at(int row, int column) {
    return z + 8 * (row + (long) rows * column);
  }

  /** Copies the rows that are not pivots from the parent's square, where a map says they are. */
  void inherit(long parent, int parentRows, long map, long scratch) {
    int passed = rows - pivots;
    long end = scratch;
    for (int i = 0; i < passed; i++) {
      if (i == 0 || getInt(map + 4L * i) != getInt(map + 4L * i - 4) + 1) {
        putInt(end, i);
        end += 4;
      }
    }
    putInt(end, passed);
    for (int j = 0; j < passed; j++) {
      long column = parent + 8L * parentRows * getInt(map + 4L * j);
      for (long run = scratch; run != end; run += 4) {
        int first = getInt(run);
        copy(
            getInt(run + 4) - first,
            column + 8L * getInt(map + 4L * first),
            at(pivots + first, pivots + j));
      }
    }
  }

  private void copy(int count, long from, long to) {
    if (count >= SHORTEST_RUN) {
      kernels.scale(count, 1, from, to);
    } else {
      for (long i = 0; i != 8L * count; i += 8) {
        putDouble(to + i, getDouble(from + i));
      }
    }
  }

  /** Fills in the rows and columns of the pivots, from the last to the first. */
  void complete(long scratch) {
    if (rows < LEAST_ROWS || pivots < LEAST_PIVOTS) {
      clear(0, pivots);
      recur(0, pivots, rows);
      return;
    }
    int end = pivots;
    while (end > 0) {
      int first = end - Math.ceilDiv(end, Math.ceilDiv(end, PANEL));
      first -= factors.mate(variable(first)) == Factors.SECOND ? 1 : 0;
      clear(first, end);
      if (end < rows) {
        multiply(first, end, scratch);
      }
      recur(first, end, end);
      end = first;
    }
  }

  private int variable(int row) {
    return getInt(index + 4L * row);
  }

  private void clear(int first, int end) {
    for (int j = first; j < end; j++) {
      kernels.zero(rows - first, at(first, j));
    }
  }

  /** For the panel J and the rows R below it: Z_RJ = -Z_RR·L_RJ·L_JJ⁻¹, and Z_JJ = -Z_JR·L_RJ. */
  private void multiply(int first, int end, long scratch) {
    int width = end - first;
    int below = rows - end;
    long dense = Layout.dense(rows);
    long layout = Layout.skip(Layout.packed(rows), first);
    long triangle = Layout.at(l, Layout.packed(rows), first, first);
    long block = triangle + 8L * width;
    long side = at(end, first);
    Gemm.subtract(
        kernels,
        below,
        width,
        below,
        at(end, end),
        dense,
        block,
        layout,
        false,
        side,
        dense,
        scratch);
    Trsm.solve(kernels, below, width, triangle, layout, false, side, rows, scratch);
    for (int i = end; i < rows; i++) {
      transpose(width, at(i, first), at(first, i));
    }
    long top = at(first, first);
    Gemm.subtract(
        kernels,
        width,
        width,
        below,
        at(first, end),
        dense,
        block,
        layout,
        false,
        top,
        dense,
        scratch);
  }

  private void transpose(int count, long row, long column) {
    long from = row;
    for (long to = column; to != column + 8L * count; to += 8, from += 8L * rows) {
      putDouble(to, getDouble(from));
    }
  }

  /** Adds the terms with k under {@code limit} to some columns, and mirrors those rows of them. */
  private void recur(int first, int end, int limit) {
    for (int j = end - 1; j >= first; j--) {
      int below = limit - j - 1;
      long diagonal = at(j, j);
      long column = Layout.at(l, Layout.packed(rows), j + 1, j);
      double entry = inversePivot(j, diagonal);
      kernels.subtractColumns(
          below, below, at(j + 1, j + 1), Layout.dense(rows), column, diagonal + 8);
      putDouble(diagonal, entry + getDouble(diagonal) - mirror(below, diagonal, column));
    }
  }

  /** Returns D⁻¹(j, j), and adds D⁻¹(j + 1, j) to its place. */
  private double inversePivot(int j, long diagonal) {
    int mate = factors.mate(variable(j));
    if (mate == Factors.ALONE) {
      return 1 / factors.diagonal(variable(j));
    }
    int head = mate == Factors.SECOND ? variable(j - 1) : variable(j);
    factors.readInverse(head, factors.mate(head), inverse);
    if (mate == Factors.SECOND) {
      return inverse.second;
    }
    putDouble(diagonal + 8, getDouble(diagonal + 8) + inverse.coupling);
    return inverse.first;
  }

  /** Copies the entries below a diagonal one to its right, and returns their product with L's. */
  private double mirror(int count, long diagonal, long column) {
    double sum = 0;
    for (long i = 0; i != 8L * count; i += 8) {
      double entry = getDouble(diagonal + 8 + i);
      putDouble(diagonal + (8 + i) * rows, entry);
      sum += entry * getDouble(column + i);
    }
    return sum;
  }
}
