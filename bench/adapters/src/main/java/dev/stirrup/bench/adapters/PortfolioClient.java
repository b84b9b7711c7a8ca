package dev.stirrup.bench.adapters;

import dev.stirrup.ojalgo.OjAlgoSolvers;
import dev.stirrup.solve.SolverOptions;
import java.util.Random;
import java.util.function.Function;
import org.ojalgo.matrix.decomposition.Cholesky;
import org.ojalgo.matrix.decomposition.LU;
import org.ojalgo.matrix.decomposition.MatrixDecomposition;
import org.ojalgo.matrix.decomposition.SparseQDLDL;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.structure.Structure2D;

/**
 * A long-short mean-variance portfolio in an {@code ExpressionsBasedModel}. Assets are correlated
 * within their industry, the weights add up to 1, and each of ten sectors has a tenth of that.
 */
final class PortfolioClient implements Client {
  private static final int INDUSTRY = 20;
  private static final int SECTORS = 10;

  private final int assets;
  private final boolean sparseHost;

  /** The host is ojAlgo's default, a dense Cholesky, or else its sparse LDLᵀ. */
  PortfolioClient(int assets, boolean sparseHost) {
    this.assets = assets;
    this.sparseHost = sparseHost;
  }

  @Override
  public String name() {
    return (sparseHost ? "ojalgo SparseQDLDL, " : "ojalgo Cholesky, ") + assets + " assets";
  }

  @Override
  public double tolerance() {
    return 1e-9;
  }

  @Override
  public Run run(boolean stirrup) {
    SolverOptions options = SolverOptions.builder().threads(1).build();
    Stopwatch watch = new Stopwatch();
    Function<Structure2D, MatrixDecomposition.Solver<Double>> own =
        sparseHost ? _ -> new SparseQDLDL() : Cholesky.R064::make;
    ExpressionsBasedModel model = model();
    model
        .options
        .convex()
        .solverSPD(
            q -> timed(watch, stirrup ? OjAlgoSolvers.positiveDefinite(options) : own.apply(q)))
        .solverGeneral(
            q -> timed(watch, stirrup ? OjAlgoSolvers.general(options) : LU.R064.make(q)));
    Optimisation.Result result = model.minimise();
    if (!result.getState().isOptimal()) {
      throw new IllegalStateException(name() + " ended as " + result.getState());
    }
    return new Run(watch.millis(), result.toRawCopy1D());
  }

  private static MatrixDecomposition.Solver<Double> timed(
      Stopwatch watch, MatrixDecomposition.Solver<Double> solver) {
    return watch.around(MatrixDecomposition.Solver.class, solver);
  }

  private ExpressionsBasedModel model() {
    Random random = new Random(2);
    ExpressionsBasedModel model = new ExpressionsBasedModel();
    for (int i = 0; i < assets; i++) {
      model.addVariable().weight(-random.nextDouble(0, 1e-3));
    }
    double[] exposure = random.doubles(assets, 0.1, 0.3).toArray();
    Expression variance = model.addExpression("variance").weight(1);
    for (int first = 0; first < assets; first += INDUSTRY) {
      int end = Math.min(assets, first + INDUSTRY);
      for (int i = first; i < end; i++) {
        for (int j = first; j < end; j++) {
          variance.set(i, j, exposure[i] * exposure[j] + (i == j ? 0.04 : 0));
        }
      }
    }
    for (int sector = 0; sector < SECTORS; sector++) {
      Expression share = model.addExpression().level(1.0 / SECTORS);
      for (int i = sector * assets / SECTORS; i < (sector + 1) * assets / SECTORS; i++) {
        share.set(i, 1);
      }
    }
    return model;
  }
}
