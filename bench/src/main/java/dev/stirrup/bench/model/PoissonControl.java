package dev.stirrup.bench.model;

import dev.stirrup.matrix.SymmetricMatrix;
import dev.stirrup.matrix.internal.Csc;
import dev.stirrup.matrix.internal.MatrixAccess;

/**
 * The KKT system of min ½‖y‖² + ½α‖u‖² subject to K·y = u. The Hessian is positive definite and the
 * constraints are independent, so each gives one negative eigenvalue.
 */
final class PoissonControl {
  /** α: the price of the control relative to the tracking error. */
  private static final double CONTROL_WEIGHT = 0.01;

  private PoissonControl() {}

  static ModelProblem of(SymmetricMatrix k, String domain) {
    int points = k.size();
    var entries = new Triplets(3.0 * points);
    Csc pattern = MatrixAccess.pattern(k);
    double[] values = MatrixAccess.values(k);
    int multipliers = 2 * points;
    for (int j = 0; j < points; j++) {
      entries.add(j, j, 1);
      entries.add(points + j, points + j, CONTROL_WEIGHT);
      entries.add(multipliers + j, points + j, -1);
      for (int p = pattern.start()[j]; p < pattern.start()[j + 1]; p++) {
        int i = pattern.row()[p];
        entries.add(multipliers + i, j, values[p]);
        if (i != j) {
          entries.add(multipliers + j, i, values[p]);
        }
      }
    }
    return new ModelProblem(
        "KKT system of Poisson control on " + domain, entries.toMatrix(), points);
  }
}
