package dev.stirrup.ojalgo;

import dev.stirrup.solve.SolverOptions;
import java.util.Objects;
import org.ojalgo.optimisation.Optimisation;

/** Makes decompositions that stand in for ojAlgo's Cholesky and LU in its convex solver. */
public final class OjAlgoSolvers {
  private OjAlgoSolvers() {}

  /**
   * Makes the convex solver use Stirrup for both of its decompositions.
   *
   * @param target the options of a model or of a solver
   */
  public static void configure(Optimisation.Options target) {
    configure(target, SolverOptions.defaults());
  }

  /**
   * Makes the convex solver use Stirrup for both of its decompositions.
   *
   * @param target the options of a model or of a solver
   * @param options the settings of the decompositions
   */
  public static void configure(Optimisation.Options target, SolverOptions options) {
    Objects.requireNonNull(options, "options");
    Objects.requireNonNull(target, "target")
        .convex()
        .solverSPD(_ -> positiveDefinite(options))
        .solverGeneral(_ -> general(options));
  }

  /**
   * {@return a decomposition that reads the lower triangle, and is solvable if the symmetric matrix
   * is positive definite}
   *
   * @param options its settings, apart from the kind of matrix
   */
  public static OjAlgoDecomposition positiveDefinite(SolverOptions options) {
    return new OjAlgoDecomposition(Objects.requireNonNull(options, "options"), true);
  }

  /**
   * {@return a decomposition that is solvable if the columns are independent} It uses the LDLᵀ for
   * a symmetric matrix and the LU for another square one, and gives least-squares solutions for one
   * with more rows than columns.
   *
   * @param options the settings of the LDLᵀ; the LU takes their memory limit and arithmetic
   */
  public static OjAlgoDecomposition general(SolverOptions options) {
    return new OjAlgoDecomposition(Objects.requireNonNull(options, "options"), false);
  }
}
