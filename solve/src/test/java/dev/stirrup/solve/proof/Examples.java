package dev.stirrup.solve.proof;

import dev.stirrup.matrix.SymmetricMatrix;
import java.util.Arrays;
import java.util.SplittableRandom;

/** Matrices for the tests of the certificate. */
final class Examples {
  private Examples() {}

  /** Stores only the nonzeros, so that zero diagonals are missing from the pattern. */
  static SymmetricMatrix sparse(double[][] a) {
    int n = a.length;
    int[] rows = new int[n * n];
    int[] columns = new int[n * n];
    double[] values = new double[n * n];
    int count = 0;
    for (int j = 0; j < n; j++) {
      for (int i = j; i < n; i++) {
        rows[count] = i;
        columns[count] = j;
        values[count] = a[i][j];
        count += a[i][j] == 0 ? 0 : 1;
      }
    }
    return SymmetricMatrix.fromTriplets(
        n, Arrays.copyOf(rows, count), Arrays.copyOf(columns, count), Arrays.copyOf(values, count));
  }

  /** Random entries; half of the diagonal is zero or small, which forces delays and 2×2 pivots. */
  static double[][] random(int n, double density, SplittableRandom random) {
    double[][] a = new double[n][n];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < i; j++) {
        a[i][j] = random.nextDouble() < density ? random.nextDouble(-1, 1) : 0;
        a[j][i] = a[i][j];
      }
      a[i][i] = random.nextDouble(-1, 1) * (random.nextBoolean() ? 1 : random.nextInt(2) * 1e-4);
    }
    return a;
  }

  /** A signed sum of outer products; with integer vectors it is exact, and so is its low rank. */
  static double[][] lowRank(int n, int rank, boolean integer, SplittableRandom random) {
    double[][] a = new double[n][n];
    for (int k = 0; k < rank; k++) {
      double sign = random.nextBoolean() ? 1 : -1;
      double[] v = new double[n];
      Arrays.setAll(v, _ -> integer ? random.nextInt(-3, 4) : random.nextDouble(-1, 1));
      for (int i = 0; i < n; i++) {
        for (int j = 0; j < n; j++) {
          a[i][j] += sign * (v[i] * v[j]);
        }
      }
    }
    return a;
  }

  /** The Laplacian of a square grid graph minus shift·I. Without a shift it is singular. */
  static SymmetricMatrix grid(int side, double shift) {
    int n = side * side;
    int count = n + 2 * side * (side - 1);
    int[] rows = new int[count];
    int[] columns = new int[count];
    double[] values = new double[count];
    int next = n;
    for (int v = 0; v < n; v++) {
      rows[v] = v;
      columns[v] = v;
      for (int neighbour : new int[] {v % side == side - 1 ? n : v + 1, v + side}) {
        if (neighbour < n) {
          rows[next] = neighbour;
          columns[next] = v;
          values[next++] = -1;
          values[v]++;
          values[neighbour]++;
        }
      }
      values[v] -= shift;
    }
    return SymmetricMatrix.fromTriplets(n, rows, columns, values);
  }

  /** Returns the eigenvalues of {@link #grid}. */
  static double[] gridEigenvalues(int side, double shift) {
    double[] eigenvalues = new double[side * side];
    for (int v = 0; v < eigenvalues.length; v++) {
      int row = v / side;
      double cosines = Math.cos(Math.PI * row / side) + Math.cos(Math.PI * (v % side) / side);
      eigenvalues[v] = 4 - 2 * cosines - shift;
    }
    return eigenvalues;
  }
}
