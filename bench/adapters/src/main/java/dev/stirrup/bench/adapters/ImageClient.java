package dev.stirrup.bench.adapters;

import dev.stirrup.ejml.EjmlSolver;
import dev.stirrup.ejml.EjmlSolvers;
import dev.stirrup.solve.SolverOptions;
import java.util.Random;
import org.ddogleg.optimization.functions.FunctionNtoM;
import org.ddogleg.optimization.functions.FunctionNtoMxN;
import org.ddogleg.optimization.lm.ConfigLevenbergMarquardt;
import org.ddogleg.optimization.lm.UnconLeastSqLevenbergMarquardt_F64;
import org.ddogleg.optimization.math.HessianLeastSquares_DSCC;
import org.ddogleg.optimization.math.MatrixMath_DSCC;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.data.DMatrixSparseTriplet;
import org.ejml.interfaces.linsol.LinearSolverSparse;
import org.ejml.ops.DConvertMatrixStruct;
import org.ejml.sparse.FillReducing;
import org.ejml.sparse.csc.factory.LinearSolverFactory_DSCC;

/**
 * DDogleg's Levenberg-Marquardt restores a square image u from noisy values of sinh u, with a
 * penalty on the differences between neighbours. The pixels are in rows, which gives EJML a band.
 */
final class ImageClient implements Client {
  private static final int MOST_ITERATIONS = 50;

  private final int side;
  private final int size;
  private final double[] observed;

  ImageClient(int unknowns) {
    side = (int) Math.sqrt(unknowns);
    size = side * side;
    observed = new double[size];
    Random random = new Random(1);
    for (int row = 0; row < side; row++) {
      for (int column = 0; column < side; column++) {
        double pixel = 3 * Math.sin(7.0 * row / side) * Math.cos(5.0 * column / side);
        observed[row * side + column] = Math.sinh(pixel) + 0.1 * random.nextGaussian();
      }
    }
  }

  @Override
  public String name() {
    return "ejml, " + size + " pixels";
  }

  @Override
  public double tolerance() {
    return 1e-7;
  }

  @Override
  public Run run(boolean stirrup) {
    if (stirrup) {
      try (EjmlSolver solver = EjmlSolvers.symmetric(SolverOptions.builder().threads(1).build())) {
        return restore(solver);
      }
    }
    return restore(LinearSolverFactory_DSCC.cholesky(FillReducing.NONE));
  }

  private Run restore(LinearSolverSparse<DMatrixSparseCSC, DMatrixRMaj> solver) {
    Stopwatch watch = new Stopwatch();
    solver.setStructureLocked(true);
    var hessian = new HessianLeastSquares_DSCC(watch.around(LinearSolverSparse.class, solver));
    var lm = new UnconLeastSqLevenbergMarquardt_F64<>(new MatrixMath_DSCC(), hessian);
    lm.configure(new ConfigLevenbergMarquardt());
    Model model = new Model();
    lm.setFunction(model, model);
    lm.initialize(new double[size], 1e-10, 1e-8);
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      if (lm.iterate()) {
        return new Run(watch.millis(), lm.getParameters());
      }
    }
    throw new IllegalStateException(name() + " did not converge");
  }

  /** Returns the pixel to the right or below, or the pixel itself at an edge. */
  private int neighbour(int pixel, int direction) {
    boolean edge = direction == 1 ? (pixel + 1) % side == 0 : pixel + side >= size;
    return edge ? pixel : pixel + (direction == 1 ? 1 : side);
  }

  /** Three residuals for each pixel: its misfit, and its differences from two neighbours. */
  private final class Model implements FunctionNtoM, FunctionNtoMxN<DMatrixSparseCSC> {
    @Override
    public void process(double[] u, double[] residuals) {
      for (int pixel = 0; pixel < size; pixel++) {
        residuals[3 * pixel] = Math.sinh(u[pixel]) - observed[pixel];
        for (int direction = 1; direction <= 2; direction++) {
          residuals[3 * pixel + direction] = u[pixel] - u[neighbour(pixel, direction)];
        }
      }
    }

    @Override
    public void process(double[] u, DMatrixSparseCSC jacobian) {
      var entries = new DMatrixSparseTriplet(3 * size, size, 5 * size);
      for (int pixel = 0; pixel < size; pixel++) {
        entries.addItem(3 * pixel, pixel, Math.cosh(u[pixel]));
        for (int direction = 1; direction <= 2; direction++) {
          if (neighbour(pixel, direction) != pixel) {
            entries.addItem(3 * pixel + direction, pixel, 1);
            entries.addItem(3 * pixel + direction, neighbour(pixel, direction), -1);
          }
        }
      }
      DConvertMatrixStruct.convert(entries, jacobian);
    }

    @Override
    public DMatrixSparseCSC declareMatrixMxN() {
      return new DMatrixSparseCSC(3 * size, size);
    }

    @Override
    public int getNumOfInputsN() {
      return size;
    }

    @Override
    public int getNumOfOutputsM() {
      return 3 * size;
    }
  }
}
