package dev.stirrup.bench.peer;

import org.ejml.EjmlVersion;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.decomposition.chol.CholeskyUpLooking_DSCC;
import org.ejml.sparse.csc.linsol.chol.LinearSolverCholesky_DSCC;

/**
 * EJML's sparse Cholesky. It needs a positive definite matrix and has no fill-reducing ordering.
 */
final class EjmlCholesky implements Contender {
  private final Problem problem;
  private final double[][] values;
  private final DMatrixSparseCSC matrix;
  private final DMatrixRMaj x;
  private final CholeskyUpLooking_DSCC cholesky = new CholeskyUpLooking_DSCC();
  private final LinearSolverCholesky_DSCC solver = new LinearSolverCholesky_DSCC(cholesky, null);

  EjmlCholesky(Problem problem) {
    this.problem = problem;
    UpperTriangle upper = UpperTriangle.of(problem);
    values = upper.values();
    matrix = new DMatrixSparseCSC(problem.size(), problem.size(), 0);
    matrix.col_idx = upper.start();
    matrix.nz_rows = upper.row();
    matrix.nz_values = values[0];
    matrix.nz_length = upper.row().length;
    matrix.indicesSorted = true;
    x = new DMatrixRMaj(problem.size(), 1);
  }

  @Override
  public void analyse() {
    cholesky.performSymbolic(matrix);
  }

  @Override
  public void factor(int variant) {
    matrix.nz_values = values[variant];
    if (!solver.setA(matrix)) {
      throw new IllegalStateException("not positive definite");
    }
    solver.setStructureLocked(true);
  }

  @Override
  public void solve(int variant, int refinementSteps) {
    solver.solve(DMatrixRMaj.wrap(problem.size(), 1, problem.rightHandSides()[variant]), x);
  }

  @Override
  public double[] solution() {
    return x.data;
  }

  @Override
  public Facts facts() {
    return new Facts(
        "EJML " + EjmlVersion.VERSION, problem.size(), 0, cholesky.getL().nz_length, 0, 0);
  }

  @Override
  public void close() {}
}
