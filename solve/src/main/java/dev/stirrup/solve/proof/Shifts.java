package dev.stirrup.solve.proof;

/**
 * Chooses Δ. Each shift must exceed the residual of its row, and Δ must move no eigenvalue across
 * zero. So a common level stays under the smallest singular value, and only the rows that need more
 * are raised above it. A bad choice can only fail to prove.
 */
final class Shifts {
  /** Steps of inverse iteration, each a pass over L and Lᵀ; more would allow a larger share. */
  private static final int ROUGH_STEPS = 3;

  /** The level over a rough estimate, which errs on the high side. */
  private static final double ROUGH_SHARE = 0.125;

  /** Under this estimate, room is worth more than time: estimate sharply and pivot carefully. */
  private static final double TIGHT = 0x1p-26;

  private static final int FURTHER_STEPS = 4;
  private static final double SHARP_SHARE = 0.5;

  /** Under this level no residual will fit, and the aim is a partial result. */
  private static final double HOPELESS = 0x1p-50;

  /** The first level for that: lower decides more eigenvalues, higher needs fewer retries. */
  private static final double SINGULAR_LEVEL = 0x1p-42;

  /** How far a shift is set above the residual last seen, since the next factors will differ. */
  private static final double MARGIN = 4;

  /** By how much a level falls when it has moved an eigenvalue across zero. */
  private static final double DESCENT = 0x1p-6;

  private static final double THRESHOLD = 0.01;

  /** A pivot threshold that delays more columns, and keeps |L|·|D|·|L|ᵀ far smaller. */
  private static final double CAREFUL_THRESHOLD = 0.25;

  /** By variable, the least shift that its row has turned out to need. */
  private final double[] floors;

  private final boolean hopeless;
  private double level;
  private boolean careful;

  Shifts(int n, InverseIteration estimate) {
    floors = new double[n];
    double sigma = estimate.advance(ROUGH_STEPS);
    careful = sigma < TIGHT;
    level = ROUGH_SHARE * sigma;
    if (careful && sigma >= HOPELESS) {
      level = SHARP_SHARE * estimate.advance(FURTHER_STEPS);
    }
    hopeless = level < HOPELESS;
    level = hopeless ? SINGULAR_LEVEL : level;
  }

  /** Returns whether the matrix looks singular to working precision. */
  boolean hopeless() {
    return hopeless;
  }

  double threshold() {
    return careful ? CAREFUL_THRESHOLD : THRESHOLD;
  }

  double of(int variable) {
    return Math.max(level, floors[variable]);
  }

  /**
   * Makes room for residuals that did not fit, given by step.
   *
   * @param everywhere whether to raise all rows alike, which is surer to fit and proves less
   */
  void raise(FactorRows rows, double[] residuals, boolean everywhere) {
    for (int v = 0; v < floors.length; v++) {
      double needed = MARGIN * residuals[rows.stepOf[v]];
      if (needed <= Double.MAX_VALUE) {
        floors[v] = Math.max(floors[v], needed);
        level = everywhere || hopeless ? Math.max(level, needed) : level;
      }
    }
    careful = true;
  }

  /** Lowers the level, and returns false if that has no prospect. */
  boolean lower() {
    level *= DESCENT;
    careful |= level < TIGHT;
    return !hopeless && level >= HOPELESS;
  }
}
