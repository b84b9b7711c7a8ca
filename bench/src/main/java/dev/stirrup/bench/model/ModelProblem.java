package dev.stirrup.bench.model;

import dev.stirrup.matrix.SymmetricMatrix;

/**
 * A generated nonsingular matrix and the inertia that its construction guarantees.
 *
 * @param description what it models
 * @param matrix the matrix
 * @param negative its negative eigenvalues; all others are positive
 */
public record ModelProblem(String description, SymmetricMatrix matrix, int negative) {
  /** Returns the number of positive eigenvalues. */
  public int positive() {
    return matrix.size() - negative;
  }
}
