package dev.stirrup.solve;

import dev.stirrup.matrix.SymmetricMatrix;
import dev.stirrup.matrix.internal.Csc;
import dev.stirrup.matrix.internal.MatrixAccess;

/** K + diag(δw·I, -δc·I), on K's pattern with every diagonal entry added. */
final class KktMatrix {
  /** K's own pattern. */
  final Csc given;

  /** Room for values on K's own pattern. */
  final double[] staged;

  private final Csc full;
  private final int primal;
  private final double[] values;
  private final double[] diagonal;

  KktMatrix(Csc given, int primal) {
    this.given = given;
    this.primal = primal;
    int n = given.columns();
    int[] start = new int[n + 1];
    for (int j = 0; j < n; j++) {
      start[j + 1] = Math.addExact(start[j], 1 + given.start()[j + 1] - firstBelow(j));
    }
    int[] row = new int[start[n]];
    for (int j = 0; j < n; j++) {
      row[start[j]] = j;
      System.arraycopy(given.row(), firstBelow(j), row, start[j] + 1, start[j + 1] - start[j] - 1);
    }
    full = new Csc(n, n, start, row);
    staged = new double[given.entries()];
    values = new double[row.length];
    diagonal = new double[n];
  }

  /** Returns where the entries below the diagonal start in a column of K. */
  private int firstBelow(int column) {
    int first = given.start()[column];
    return first < given.start()[column + 1] && given.row()[first] == column ? first + 1 : first;
  }

  /** Takes the values of K. */
  void load(double[] stored) {
    int[] start = full.start();
    for (int j = 0; j < diagonal.length; j++) {
      int below = firstBelow(j);
      diagonal[j] = below > given.start()[j] ? stored[below - 1] : 0;
      System.arraycopy(stored, below, values, start[j] + 1, start[j + 1] - start[j] - 1);
    }
  }

  /** Returns the shifted values, in an array that the next call overwrites. */
  double[] shifted(double primalShift, double dualShift) {
    for (int j = 0; j < diagonal.length; j++) {
      values[full.start()[j]] = diagonal[j] + (j < primal ? primalShift : -dualShift);
    }
    return values;
  }

  /** Returns a copy of K on the full pattern. */
  SymmetricMatrix unshifted() {
    return MatrixAccess.symmetric(full, shifted(0, 0).clone());
  }
}
