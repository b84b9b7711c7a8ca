package dev.stirrup.bench;

import dev.stirrup.bench.peer.Contender;
import dev.stirrup.bench.peer.Facts;
import dev.stirrup.bench.peer.Problem;
import dev.stirrup.bench.peer.StirrupContender;
import dev.stirrup.bench.report.Figures;

/**
 * What the certificate proves about one matrix, and the check of an answer against it.
 *
 * @param leastPositive eigenvalues that are proven positive
 * @param leastNegative eigenvalues that are proven negative
 */
public record Reference(int leastPositive, int leastNegative) {
  /**
   * The backward error that Stirrup's refinement must reach. A peer's stops by rules of its own,
   * and need only reach {@link Problem#TOLERANCE}.
   */
  public static final double TOLERANCE = 1e-10;

  /** Nearly every solution that needs refinement is right after so many steps. */
  private static final int FEW_STEPS = 2;

  /** Tells whether this is the whole inertia of a nonsingular matrix of that order. */
  public boolean isWhole(int unknowns) {
    return leastPositive + leastNegative == unknowns;
  }

  /**
   * Checks the inertia and the solution that a solver has just computed, and lets it refine if that
   * is needed. Returns the backward error.
   *
   * @throws IllegalStateException if the answer is wrong
   */
  public double check(Contender solver, Problem problem, int variant) {
    Facts facts = solver.facts();
    if (facts.positive() < leastPositive || facts.negative() < leastNegative) {
      throw new IllegalStateException("wrong inertia at " + (variant + 1));
    }
    double tolerance = solver instanceof StirrupContender ? TOLERANCE : Problem.TOLERANCE;
    double error = problem.backwardError(variant, solver.solution());
    for (int steps : new int[] {FEW_STEPS, Contender.MOST_REFINEMENT_STEPS}) {
      if (!(error <= tolerance)) {
        solver.solve(variant, steps);
        error = problem.backwardError(variant, solver.solution());
      }
    }
    if (!(error <= tolerance)) {
      throw new IllegalStateException("wrong by " + Figures.error(error) + " at " + (variant + 1));
    }
    return error;
  }
}
