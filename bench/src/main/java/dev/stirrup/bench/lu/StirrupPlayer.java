package dev.stirrup.bench.lu;

import dev.stirrup.lu.BasisLu;
import dev.stirrup.lu.LuStatus;
import dev.stirrup.lu.SparseVector;
import dev.stirrup.lu.UpdateStatus;
import dev.stirrup.matrix.SparseMatrix;

/** Stirrup with its defaults, on sparse vectors. */
final class StirrupPlayer implements Player {
  private final BasisLu lu = new BasisLu();
  private final SparseMatrix matrix;
  private final boolean followHint;
  private final SparseVector entering;
  private final SparseVector solution;
  private final SparseVector row;

  StirrupPlayer(SparseMatrix matrix, boolean followHint) {
    this.matrix = matrix;
    this.followHint = followHint;
    entering = new SparseVector(matrix.rows());
    solution = new SparseVector(matrix.rows());
    row = new SparseVector(matrix.rows());
  }

  @Override
  public void factor(int[] basis) {
    LuStatus status = lu.factor(matrix, basis);
    if (status != LuStatus.OK) {
      throw new IllegalStateException("Stirrup returned " + status);
    }
  }

  @Override
  public void solve(int slot, int column) {
    lu.ftran(solution.setColumn(matrix, column));
    lu.btran(row.clear().set(slot, 1));
  }

  @Override
  public boolean update(int slot, int column) {
    return !(followHint && lu.refactorPays())
        && lu.update(slot, entering.setColumn(matrix, column)) == UpdateStatus.OK;
  }

  @Override
  public void results(double[] x, double[] y) {
    solution.copyTo(x);
    row.copyTo(y);
  }

  @Override
  public void close() {
    lu.close();
  }
}
