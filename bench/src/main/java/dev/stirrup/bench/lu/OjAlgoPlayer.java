package dev.stirrup.bench.lu;

import dev.stirrup.matrix.SparseMatrix;
import java.util.Arrays;
import org.ojalgo.matrix.decomposition.LU;
import org.ojalgo.matrix.store.ColumnsSupplier;
import org.ojalgo.matrix.store.R064Store;

/** ojAlgo's SparseLU, with the storage and the update limit of ojAlgo's own revised simplex. */
final class OjAlgoPlayer implements Player {
  private static final int UPDATE_LIMIT = 100;

  private final LU<Double> lu = LU.newSparseR064();
  private final ColumnsSupplier<Double> columns;
  private final R064Store solution;
  private final R064Store row;
  private int updates;

  OjAlgoPlayer(SparseMatrix matrix) {
    columns = R064Store.FACTORY.makeColumnsSupplier(matrix.rows());
    columns.addColumns(matrix.columns());
    int[] start = matrix.columnStarts();
    int[] rows = matrix.rowIndices();
    double[] values = matrix.values();
    for (int j = 0; j < matrix.columns(); j++) {
      for (int p = start[j]; p < start[j + 1]; p++) {
        columns.set(rows[p], j, values[p]);
      }
    }
    solution = R064Store.FACTORY.make(matrix.rows(), 1);
    row = R064Store.FACTORY.make(matrix.rows(), 1);
  }

  @Override
  public void factor(int[] basis) {
    lu.decompose(columns.columns(basis));
    updates = 0;
  }

  @Override
  public void solve(int slot, int column) {
    columns.getColumn(column).supplyTo(solution.data);
    lu.ftran(solution);
    Arrays.fill(row.data, 0);
    row.data[slot] = 1;
    lu.btran(row);
  }

  @Override
  public boolean update(int slot, int column) {
    return updates++ < UPDATE_LIMIT && lu.updateColumn(slot, columns.getColumn(column));
  }

  @Override
  public void results(double[] x, double[] y) {
    System.arraycopy(solution.data, 0, x, 0, x.length);
    System.arraycopy(row.data, 0, y, 0, y.length);
  }
}
