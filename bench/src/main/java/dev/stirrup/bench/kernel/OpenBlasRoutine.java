package dev.stirrup.bench.kernel;

import static dev.stirrup.bench.peer.OpenBlas.AS_IS;
import static dev.stirrup.bench.peer.OpenBlas.COLUMN_MAJOR;
import static dev.stirrup.bench.peer.OpenBlas.LOWER;
import static dev.stirrup.bench.peer.OpenBlas.RIGHT;
import static dev.stirrup.bench.peer.OpenBlas.TRANSPOSED;
import static dev.stirrup.bench.peer.OpenBlas.UNIT_DIAGONAL;

import dev.stirrup.bench.peer.OpenBlas;
import dev.stirrup.kernels.OffHeapMatrix;
import dev.stirrup.memory.Blocks;
import dev.stirrup.memory.Raw;

/** OpenBLAS, on matrices that are aligned and padded as Stirrup's are. */
final class OpenBlasRoutine implements Routine {
  /** Columns of workspace for LAPACK: more than its block size, so that it does not shrink that. */
  private static final int WORK_COLUMNS = 128;

  private final Blocks memory = new Blocks();
  private final int n;
  private final int stride;
  private final long a;
  private final long b;
  private final long c;
  private final long pivots;
  private final long work;

  OpenBlasRoutine(Operands operands) {
    OpenBlas.threads(1);
    n = operands.order();
    try (var column = new OffHeapMatrix(n, 1)) {
      stride = column.leadingDimension();
    }
    a = copy(operands.a());
    b = copy(operands.b());
    c = copy(operands.c());
    pivots = memory.allocate(4L * n);
    work = memory.allocate(8L * WORK_COLUMNS * n);
  }

  @Override
  public void call(Operation operation) {
    switch (operation) {
      case GEMM ->
          OpenBlas.GEMM.call(
              COLUMN_MAJOR, AS_IS, TRANSPOSED, n, n, n, -1, a, stride, b, stride, 1, c, stride);
      case SCHUR ->
          OpenBlas.SYRK.call(COLUMN_MAJOR, LOWER, AS_IS, n, n, -1, a, stride, 1, c, stride);
      case TRSM ->
          OpenBlas.TRSM.call(
              COLUMN_MAJOR, RIGHT, LOWER, TRANSPOSED, UNIT_DIAGONAL, n, n, 1, b, stride, c, stride);
      case BUNCH_KAUFMAN -> factorCopy();
    }
  }

  @Override
  public double entry(int row, int column) {
    return Raw.getDouble(at(c, row, column));
  }

  @Override
  public void close() {
    memory.close();
  }

  /** LAPACK works in place, so A's lower triangle is copied over B first. */
  private void factorCopy() {
    for (int j = 0; j < n; j++) {
      Raw.copy(at(a, j, j), at(b, j, j), 8L * (n - j));
    }
    int info = OpenBlas.SYTRF.call(COLUMN_MAJOR, 'L', n, b, stride, pivots, work, WORK_COLUMNS * n);
    if (info != 0) {
      throw new IllegalStateException("dsytrf returned " + info);
    }
  }

  private long copy(double[] values) {
    long matrix = memory.allocate(8L * stride * n);
    for (int j = 0; j < n; j++) {
      Raw.copy(values, j * n, at(matrix, 0, j), n);
    }
    return matrix;
  }

  private long at(long matrix, int row, int column) {
    return matrix + 8 * (row + (long) stride * column);
  }
}
