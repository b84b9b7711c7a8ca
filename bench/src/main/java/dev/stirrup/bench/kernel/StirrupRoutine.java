package dev.stirrup.bench.kernel;

import dev.stirrup.kernels.Arithmetic;
import dev.stirrup.kernels.BunchKaufman;
import dev.stirrup.kernels.DenseKernels;
import dev.stirrup.kernels.OffHeapMatrix;
import java.util.Arrays;

/** Stirrup's public dense kernels, with their checks and their packing. */
final class StirrupRoutine implements Routine {
  private final DenseKernels kernels;
  private final BunchKaufman factorization;
  private final OffHeapMatrix a;
  private final OffHeapMatrix b;
  private final OffHeapMatrix c;
  private final double[] diagonal;
  private final double[] subdiagonal;

  StirrupRoutine(Operands operands, Arithmetic arithmetic) {
    kernels = new DenseKernels(arithmetic);
    kernels.warmUp();
    factorization = new BunchKaufman(arithmetic);
    a = copy(operands.a(), operands.order());
    b = copy(operands.b(), operands.order());
    c = copy(operands.c(), operands.order());
    diagonal = new double[operands.order()];
    subdiagonal = new double[operands.order()];
    Arrays.fill(diagonal, 1);
  }

  @Override
  public void call(Operation operation) {
    switch (operation) {
      case GEMM -> kernels.gemmTransposed(c, a, b);
      case SCHUR -> kernels.schurUpdate(c, a, diagonal, subdiagonal);
      case TRSM -> kernels.trsmTransposed(c, b);
      case BUNCH_KAUFMAN -> {
        if (!factorization.factor(a)) {
          throw new IllegalStateException("the factorization broke down");
        }
      }
    }
  }

  @Override
  public double entry(int row, int column) {
    return c.get(row, column);
  }

  @Override
  public void close() {
    kernels.close();
    factorization.close();
    a.close();
    b.close();
    c.close();
  }

  private static OffHeapMatrix copy(double[] values, int order) {
    var matrix = new OffHeapMatrix(order, order);
    matrix.copyFrom(values, order);
    return matrix;
  }
}
