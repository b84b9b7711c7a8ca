package dev.stirrup.solve;

import dev.stirrup.numeric.Factors;
import dev.stirrup.numeric.generated.PatternCode;
import dev.stirrup.numeric.generated.ShapeCode;
import dev.stirrup.solve.sweep.Substitution;
import dev.stirrup.symbolic.assembly.Fronts;
import org.jspecify.annotations.Nullable;

/** The code that a warm-up generated for a small solver. It serves later analyses too. */
final class GeneratedCode {
  /** Work of a few milliseconds. Larger systems wait for memory more than for loops. */
  static final double SMALL_WORK = 1e8;

  private final ShapeCode shapes;

  private GeneratedCode(ShapeCode shapes) {
    this.shapes = shapes;
  }

  /** Generates code for a whole factorization, or returns null if none of its fronts suits. */
  static @Nullable GeneratedCode of(Factors typical) {
    ShapeCode shapes = ShapeCode.of(typical);
    return shapes == null ? null : new GeneratedCode(shapes);
  }

  /** Has a factorization use the code, if it is small and on the plan of the typical one. */
  @SuppressWarnings("ReferenceEquality")
  void attach(Factors factors, Factors typical) {
    Fronts fronts = typical.plan.fronts();
    if (factors.plan == typical.plan && factors.plan.tasks().work() < SMALL_WORK) {
      factors.code =
          new PatternCode(
              shapes, typical, s -> Substitution.isDirect(fronts.rows()[s], fronts.pivots(s)));
    }
  }

  /** Follows a solver that has replaced its analysis. Fronts of new shapes stay with the loops. */
  void follow(SparseFactorizer solver) {
    FactorStatus status = solver.status();
    if (status != null && status.factored() && solver.factored().factors().code == null) {
      attach(solver.factored().factors(), solver.factored().factors());
    }
  }

  /** Returns a drill of the branches that only a failed pivot takes. */
  Runnable failures() {
    return shapes.failures();
  }
}
