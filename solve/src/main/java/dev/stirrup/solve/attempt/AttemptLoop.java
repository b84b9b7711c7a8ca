package dev.stirrup.solve.attempt;

/** The one loop that repeats factorizations, for the sparse, the dense and the KKT solver. */
public final class AttemptLoop {
  /** A solver, as the loop drives it. */
  public interface Attempts {
    /** Carries out a step, and returns false if it has nothing new to offer. */
    boolean prepare(Step step);

    /** Factors once, within the policy's budget, and says what happened. */
    void attempt(RetryPolicy policy, AttemptReport report);
  }

  private final RetryPolicy policy = new RetryPolicy();
  private final AttemptReport report = new AttemptReport();
  private int attempts;

  /** Sets the zero tolerance that later runs try first. */
  public void startFrom(double zeroTolerance) {
    policy.startFrom(zeroTolerance);
  }

  /** Runs attempts until the policy ends them, and returns whether it accepted the last. */
  public boolean run(Attempts solver, boolean analysisIsStale) {
    attempts = 0;
    Step step = policy.begin(analysisIsStale);
    while (step != Step.ACCEPT && step != Step.STOP) {
      if (solver.prepare(step)) {
        attempts++;
        solver.attempt(policy, report);
        step = policy.next(report);
      } else {
        step = policy.instead(step, report);
      }
    }
    return step == Step.ACCEPT;
  }

  /** Returns the attempts of the last run. */
  public int attempts() {
    return attempts;
  }
}
