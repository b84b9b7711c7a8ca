package dev.stirrup.ejml;

import dev.stirrup.matrix.SymmetricMatrix;
import dev.stirrup.solve.FactorStatistics;
import dev.stirrup.solve.FactorStatus;
import dev.stirrup.solve.Inertia;
import dev.stirrup.solve.Refinement;
import dev.stirrup.solve.Solver;
import dev.stirrup.solve.SolverOptions;

/** The multifrontal LDLᵀ on the upper triangle. */
final class SymmetricSolver extends EjmlSolver {
  private final Solver solver;
  private final Refinement refinement = new Refinement(CORRECTIONS, TOLERANCE);

  SymmetricSolver(SolverOptions options) {
    super(true);
    solver = new Solver(options);
  }

  @Override
  boolean factor(Entries a, boolean samePattern) {
    FactorStatus status =
        samePattern
            ? solver.refactor(a.value)
            : solver.factor(SymmetricMatrix.fromCsc(a.start.length - 1, a.start, a.row, a.value));
    return status == FactorStatus.SUCCESS;
  }

  /** The factors of a definite matrix have no growth, so only the others are refined. */
  @Override
  void solveInPlace(int count, double[] x, int size) {
    Inertia inertia = solver.inertia();
    if (inertia.positive() == 0 || inertia.negative() == 0) {
      solver.solve(count, x, size, x, size);
    } else {
      solver.solve(count, x, size, x, size, refinement);
    }
  }

  @Override
  double pivotRatio() {
    FactorStatistics statistics = solver.statistics();
    return statistics.largestPivot() > 0
        ? statistics.smallestPivot() / statistics.largestPivot()
        : 1;
  }

  @Override
  public void close() {
    solver.close();
  }
}
