package dev.stirrup.ejml;

import dev.stirrup.lu.LuOptions;
import dev.stirrup.lu.LuScaling;
import dev.stirrup.solve.SolverOptions;

/** Makes solvers that stand in for those of EJML's {@code LinearSolverFactory_DSCC}. */
public final class EjmlSolvers {
  private EjmlSolvers() {}

  /**
   * {@return a solver for symmetric matrices, definite or not} Like EJML's Cholesky solver, it
   * reads the upper triangle and ignores the rest.
   */
  public static EjmlSolver symmetric() {
    return symmetric(SolverOptions.defaults());
  }

  /**
   * {@return a solver like that of {@link #symmetric()}}
   *
   * @param options its settings
   */
  public static EjmlSolver symmetric(SolverOptions options) {
    return new SymmetricSolver(options);
  }

  /** {@return a solver for square matrices, which scales them by a matching} */
  public static EjmlSolver general() {
    return general(LuOptions.builder().scaling(LuScaling.MATCHING).build());
  }

  /**
   * {@return a solver for square matrices}
   *
   * @param options its settings
   */
  public static EjmlSolver general(LuOptions options) {
    return new GeneralSolver(options);
  }
}
