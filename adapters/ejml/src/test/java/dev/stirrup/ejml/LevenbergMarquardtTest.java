package dev.stirrup.ejml;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import org.ddogleg.optimization.functions.FunctionNtoM;
import org.ddogleg.optimization.functions.FunctionNtoMxN;
import org.ddogleg.optimization.lm.ConfigLevenbergMarquardt;
import org.ddogleg.optimization.lm.UnconLeastSqLevenbergMarquardt_F64;
import org.ddogleg.optimization.math.HessianLeastSquares_DSCC;
import org.ddogleg.optimization.math.MatrixMath_DSCC;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.interfaces.linsol.LinearSolverSparse;
import org.ejml.sparse.FillReducing;
import org.ejml.sparse.csc.factory.LinearSolverFactory_DSCC;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** DDogleg's sparse Levenberg-Marquardt, which never closes its solver. */
class LevenbergMarquardtTest {
  private static final int SIZE = 100;

  @ParameterizedTest
  @CsvSource({"true,false", "false,false", "false,true"})
  void itTakesTheStepsThatItTakesOnEjmlsCholesky(boolean symmetric, boolean locked) {
    EjmlSolver solver = symmetric ? EjmlSolvers.symmetric() : EjmlSolvers.general();
    solver.setStructureLocked(locked);
    var ours = optimizer(solver);
    var own = optimizer(LinearSolverFactory_DSCC.cholesky(FillReducing.NONE));
    boolean converged = false;
    for (int step = 0; step < 100 && !converged; step++) {
      converged = ours.iterate();
      own.iterate();
      assertArrayEquals(own.getParameters(), ours.getParameters(), 1e-9);
    }
    assertTrue(converged);
    for (double parameter : ours.getParameters()) {
      assertEquals(1, parameter, 1e-6);
    }
  }

  private static UnconLeastSqLevenbergMarquardt_F64<DMatrixSparseCSC> optimizer(
      LinearSolverSparse<DMatrixSparseCSC, DMatrixRMaj> solver) {
    var lm =
        new UnconLeastSqLevenbergMarquardt_F64<>(
            new MatrixMath_DSCC(), new HessianLeastSquares_DSCC(solver));
    lm.configure(new ConfigLevenbergMarquardt());
    lm.setFunction(new Residuals(), new Jacobian());
    lm.initialize(new Random(3).doubles(SIZE, 0.3, 2).toArray(), 1e-14, 1e-10);
    return lm;
  }

  /** Rosenbrock's valleys round a ring: 10·(x[i + 1] - x[i]²) and 1 - x[i]. */
  private static class Shape {
    public int getNumOfInputsN() {
      return SIZE;
    }

    public int getNumOfOutputsM() {
      return 2 * SIZE;
    }
  }

  private static final class Residuals extends Shape implements FunctionNtoM {
    @Override
    public void process(double[] x, double[] r) {
      for (int i = 0; i < SIZE; i++) {
        r[2 * i] = 10 * (x[(i + 1) % SIZE] - x[i] * x[i]);
        r[2 * i + 1] = 1 - x[i];
      }
    }
  }

  private static final class Jacobian extends Shape implements FunctionNtoMxN<DMatrixSparseCSC> {
    @Override
    public void process(double[] x, DMatrixSparseCSC jacobian) {
      jacobian.reshape(2 * SIZE, SIZE);
      for (int i = 0; i < SIZE; i++) {
        jacobian.set(2 * i, (i + 1) % SIZE, 10);
        jacobian.set(2 * i, i, -20 * x[i]);
        jacobian.set(2 * i + 1, i, -1);
      }
    }

    @Override
    public DMatrixSparseCSC declareMatrixMxN() {
      return new DMatrixSparseCSC(2 * SIZE, SIZE);
    }
  }
}
