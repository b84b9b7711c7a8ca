package dev.stirrup.bench.peer;

/**
 * One solver on one {@link Problem}. Its constructor converts the problem to the solver's own
 * format, so that the timed methods do only what a user of that solver would do in a loop.
 *
 * <p>A solver that gives up throws {@link IllegalStateException}; one that is not installed, a
 * {@link LinkageError}.
 */
public interface Contender extends AutoCloseable {
  /** The most steps of refinement that a solve is asked for. */
  int MOST_REFINEMENT_STEPS = 10;

  /** Orders the matrix and plans the factorization. Called once, first. */
  void analyse();

  /** Factors one variant of the values. */
  void factor(int variant);

  /**
   * Solves for the right-hand side of the factored variant, with up to so many refinement steps.
   */
  void solve(int variant, int refinementSteps);

  /** Returns the last solution. */
  double[] solution();

  /** Returns what the solver says about its last factorization. */
  Facts facts();

  @Override
  void close();
}
