package dev.stirrup.bench.kernel;

import static dev.stirrup.bench.peer.OpenBlas.AS_IS;
import static dev.stirrup.bench.peer.OpenBlas.COLUMN_MAJOR;
import static dev.stirrup.bench.peer.OpenBlas.LOWER;
import static dev.stirrup.bench.peer.OpenBlas.RIGHT;
import static dev.stirrup.bench.peer.OpenBlas.TRANSPOSED;
import static dev.stirrup.bench.peer.OpenBlas.UNIT_DIAGONAL;

import dev.stirrup.bench.peer.OpenBlas;
import dev.stirrup.kernels.internal.BunchKaufmanPivoting;
import dev.stirrup.kernels.internal.Gemm;
import dev.stirrup.kernels.internal.Kernels;
import dev.stirrup.kernels.internal.Lane;
import dev.stirrup.kernels.internal.Layout;
import dev.stirrup.kernels.internal.Panel;
import dev.stirrup.kernels.internal.PanelFactorization;
import dev.stirrup.kernels.internal.SchurUpdate;
import dev.stirrup.kernels.internal.Trsm;
import dev.stirrup.memory.Raw;

/** Each operation as one call on given operands, packing included, on one thread. */
final class Routines {
  /** Pivots applied in one update. */
  private static final int PIVOT_BLOCK = 32;

  /** Columns of workspace for LAPACK: more than its block size, so that it does not shrink that. */
  private static final int LAPACK_COLUMNS = 128;

  private Routines() {}

  static Runnable ours(Operation operation, Operands on, Kernels kernels) {
    int n = on.order;
    long dense = Layout.dense(n);
    var lane = new Lane(kernels);
    lane.equip(kernels, on.allocate(Lane.SCRATCH_BYTES));
    return switch (operation) {
      case GEMM -> {
        long scratch = on.allocate(Gemm.scratchBytes(n, n, n));
        yield () ->
            Gemm.subtract(kernels, n, n, n, on.a, dense, on.b, dense, true, on.c, dense, scratch);
      }
      case SCHUR -> schur(on, lane);
      case TRSM -> {
        long scratch = on.allocate(Trsm.scratchBytes(n, n));
        yield () -> Trsm.solve(kernels, n, n, on.b, dense, true, on.c, n, scratch);
      }
      case BUNCH_KAUFMAN -> bunchKaufman(on, lane);
    };
  }

  static Runnable openBlas(Operation operation, Operands on) {
    int n = on.order;
    OpenBlas.threads(1);
    return switch (operation) {
      case GEMM ->
          () ->
              OpenBlas.GEMM.call(
                  COLUMN_MAJOR, AS_IS, TRANSPOSED, n, n, n, -1, on.a, n, on.b, n, 1, on.c, n);
      case SCHUR ->
          () -> OpenBlas.SYRK.call(COLUMN_MAJOR, LOWER, AS_IS, n, n, -1, on.a, n, 1, on.c, n);
      case TRSM ->
          () ->
              OpenBlas.TRSM.call(
                  COLUMN_MAJOR, RIGHT, LOWER, TRANSPOSED, UNIT_DIAGONAL, n, n, 1, on.b, n, on.c, n);
      case BUNCH_KAUFMAN -> {
        long pivots = on.allocate(4L * n);
        long work = on.allocate(8L * LAPACK_COLUMNS * n);
        yield () -> {
          on.copyLowerTriangle(j -> on.at(on.c, j, j));
          requireFinished(
              OpenBlas.SYTRF.call(COLUMN_MAJOR, 'L', n, on.c, n, pivots, work, LAPACK_COLUMNS * n)
                  == 0);
        };
      }
    };
  }

  /** Runs a routine once and tests an entry of its result, so that a wrong call is never timed. */
  static void check(Operation operation, Operands on, Runnable routine) {
    int i = on.order - 1;
    int j = on.order / 2;
    double before = Raw.getDouble(on.at(on.c, i, j));
    routine.run();
    double change = before - Raw.getDouble(on.at(on.c, i, j));
    double expected =
        switch (operation) {
          case GEMM -> on.dot(on.a, i, on.b, j, on.order);
          case SCHUR -> on.dot(on.a, i, on.a, j, on.order);
          case TRSM -> on.dot(on.c, i, on.b, j, j);
          case BUNCH_KAUFMAN -> Double.NaN;
        };
    // The factorizations check on every call that they came to the end.
    if (operation != Operation.BUNCH_KAUFMAN
        && !(Math.abs(change - expected) <= 1e-6 * Math.abs(expected))) {
      throw new IllegalStateException(operation + " changed C by " + change + ", not " + expected);
    }
  }

  private static Runnable schur(Operands on, Lane lane) {
    int n = on.order;
    long diagonal = on.allocate(8L * n);
    long subdiagonal = on.allocate(8L * n);
    Raw.fill(diagonal, n, 1);
    Raw.fill(subdiagonal, n, 0);
    long scratch = on.allocate(SchurUpdate.scratchBytes(n, n));
    var update = new SchurUpdate();
    return () -> {
      update.target(n, n, on.c, Layout.dense(n));
      update.subtract(lane, n, on.a, Layout.dense(n), diagonal, subdiagonal, false, scratch);
    };
  }

  private static Runnable bunchKaufman(Operands on, Lane lane) {
    int n = on.order;
    long pivots = on.allocate(Panel.scratchBytes(n, n));
    long scratch = on.allocate(PanelFactorization.scratchBytes(n, n));
    var panel = new Panel();
    var factorization = new BunchKaufmanPivoting(panel);
    return () -> {
      panel.begin(on.c, n, n, pivots);
      on.copyLowerTriangle(j -> panel.at(j, j));
      factorization.factor(lane, PIVOT_BLOCK, scratch);
      requireFinished(panel.eliminated == n);
    };
  }

  private static void requireFinished(boolean finished) {
    if (!finished) {
      throw new IllegalStateException("the factorization broke down");
    }
  }
}
