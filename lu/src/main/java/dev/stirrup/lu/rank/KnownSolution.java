package dev.stirrup.lu.rank;

import dev.stirrup.lu.basis.Capacity;

/**
 * Finds out whether the pivots that an elimination accepted hide a zero, by solving a system whose
 * solution x is known. Such a pivot need not be small: its rounding error grows with the null
 * vectors.
 *
 * <p>With random weights σ the error is e = (L·U)⁻¹·(M·x + δ·σ∘|M|·|x|) - x. If M·v = 0, the part
 * of x along v is lost altogether, and max |eᵢ/xᵢ| is about 1 or more for any x. Otherwise that
 * ratio is about ε·ρ(|M⁻¹|·|L|·|U|) once x has the magnitudes of the dominant eigenvector, and no
 * scaling of rows or columns changes this spectral radius. Each round therefore takes the next x
 * from e, which is a power iteration.
 */
public abstract class KnownSolution {
  /** What the probe found. */
  public enum Finding {
    /** No pivot is a rounding error. */
    REGULAR,
    /** The factors cannot be told from those of a singular matrix. */
    SUSPECT,
    /** The solves overflowed. */
    UNKNOWN
  }

  /**
   * The product of the rounds' relative errors that clears a matrix: further rounds against the
   * chance, of this order, that a random x has no part along a null vector.
   */
  private static final double CLEARED = 0x1p-27;

  /** The most rounds. An error of 1/20 in each of them still clears a matrix. */
  private static final int ROUNDS = 6;

  /** The size δ of the disturbance that stands for the rounding of the matrix's own entries. */
  private static final double DISTURBANCE = 0x1p-50;

  /** The known solution and its error, by step. */
  protected double[] known = new double[0];

  protected double[] error = new double[0];

  /** The largest relative error of the last round. */
  protected double worst;

  private final ProbeWeights weights = new ProbeWeights();

  /** Fills in the errors of the steps under test, from a right-hand side that was disturbed. */
  protected abstract void solveKnown();

  /** Starts on a matrix of the given order. */
  protected final void begin(int size) {
    known = Capacity.atLeast(known, size);
    error = Capacity.atLeast(error, size);
    weights.restart();
  }

  /** Chooses the first x at a step, whose column has about the given magnitude. */
  protected final void choose(int step, double columnSize) {
    known[step] = weights.next() * ProbeWeights.normalising(columnSize);
  }

  /** Returns a component of the right-hand side from those of M·x and |M|·|x|. */
  protected final double disturb(double product, double magnitude) {
    return product + DISTURBANCE * weights.next() * magnitude;
  }

  /** Runs the rounds over a range of steps. */
  protected final Finding test(int first, int end) {
    double evidence = 1;
    for (int round = 1; ; round++) {
      solveKnown();
      worst = worstError(first, end);
      if (!Double.isFinite(worst)) {
        return Finding.UNKNOWN;
      }
      evidence *= Math.min(1, worst);
      if (evidence <= CLEARED) {
        return Finding.REGULAR;
      }
      // Only the first x can be so badly scaled as to explain a huge error; more would overflow.
      if (round == ROUNDS || (round > 1 && worst * DISTURBANCE > 1)) {
        return Finding.SUSPECT;
      }
      // An error of δ is what a perfectly conditioned matrix gives. Dividing by the root of the
      // growth keeps x within range.
      double shrink = ProbeWeights.normalising(Math.sqrt(worst / DISTURBANCE));
      for (int step = first; step < end; step++) {
        double grown = Math.abs(error[step]) * (shrink / DISTURBANCE);
        known[step] = Math.copySign(Math.max(Math.abs(known[step]) * shrink, grown), error[step]);
      }
    }
  }

  /** Returns the largest relative error, or NaN if there is one. */
  private double worstError(int first, int end) {
    double largest = 0;
    for (int step = first; step < end; step++) {
      double ratio = Math.abs(error[step] / known[step]);
      if (!(ratio <= largest)) {
        largest = Math.max(largest, ratio);
      }
    }
    return largest;
  }
}
