package dev.stirrup.lu;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.stirrup.matrix.DenseMatrix;
import dev.stirrup.matrix.SparseMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Seeded test matrices, held as arrays of columns, and checks that use no factorization. */
final class Bases {
  private Bases() {}

  static BasisLu engine(LuMethod method) {
    return new BasisLu(LuOptions.builder().method(method).build());
  }

  /** Returns a matrix with a scrambled strong diagonal and about {@code extra} more per column. */
  static double[][] random(Random random, int size, double extra) {
    List<Integer> rows = new ArrayList<>(IntStream.range(0, size).boxed().toList());
    Collections.shuffle(rows, random);
    double[][] columns = new double[size][];
    for (int slot = 0; slot < size; slot++) {
      columns[slot] = column(random, size, extra);
      columns[slot][rows.get(slot)] = (random.nextBoolean() ? 1 : -1) * (2 + random.nextDouble());
    }
    return columns;
  }

  /** Returns a column with at least one entry. */
  static double[] column(Random random, int size, double entries) {
    double[] column = new double[size];
    for (int row = 0; row < size; row++) {
      column[row] = random.nextDouble() * size < entries ? random.nextDouble(-1, 1) : 0;
    }
    column[random.nextInt(size)] = random.nextDouble(0.5, 1);
    return column;
  }

  /** Returns a square grid that has the same three-point stencil in both directions. */
  static SparseMatrix grid(int side, double before, double centre, double after) {
    int size = side * side;
    int[] rows = new int[5 * size - 4 * side];
    int[] columns = new int[rows.length];
    double[] values = new double[rows.length];
    int[] offsets = {-side, -1, 0, 1, side};
    for (int node = 0, next = 0; node < size; node++) {
      for (int offset : offsets) {
        int other = node + offset;
        if (other >= 0 && other < size && (other / side == node / side || offset % side == 0)) {
          rows[next] = other;
          columns[next] = node;
          values[next++] = offset == 0 ? 2 * centre : offset > 0 ? before : after;
        }
      }
    }
    return SparseMatrix.fromTriplets(size, size, rows, columns, values);
  }

  static double[] unit(int size, int index) {
    double[] unit = new double[size];
    unit[index] = 1;
    return unit;
  }

  static DenseMatrix dense(double[][] columns) {
    int size = columns.length;
    double[] values = new double[size * size];
    for (int slot = 0; slot < size; slot++) {
      System.arraycopy(columns[slot], 0, values, slot * size, size);
    }
    return DenseMatrix.of(size, size, values);
  }

  static SparseMatrix sparse(double[][] columns) {
    return SparseMatrix.fromDense(dense(columns));
  }

  static SparseVector sparse(double[] dense) {
    SparseVector vector = new SparseVector(dense.length);
    for (int i = 0; i < dense.length; i++) {
      vector.set(i, dense[i]);
    }
    return vector;
  }

  static double[] solve(BasisLu lu, boolean transposed, double[] a) {
    double[] x = a.clone();
    if (transposed) {
      lu.btran(x);
    } else {
      lu.ftran(x);
    }
    return x;
  }

  /** Returns the index of the largest magnitude. */
  static int largestAt(double[] vector) {
    int best = 0;
    for (int i = 1; i < vector.length; i++) {
      best = Math.abs(vector[i]) > Math.abs(vector[best]) ? i : best;
    }
    return best;
  }

  static double norm(double[] vector) {
    double norm = 0;
    for (double entry : vector) {
      norm = Math.max(norm, Math.abs(entry));
    }
    return norm;
  }

  static double backwardError(double[][] columns, boolean transposed, double[] x, double[] a) {
    double[] residual = a.clone();
    double[] rowSum = new double[a.length];
    for (int i = 0; i < a.length; i++) {
      for (int j = 0; j < a.length; j++) {
        double entry = transposed ? columns[i][j] : columns[j][i];
        residual[i] -= entry * x[j];
        rowSum[i] += Math.abs(entry);
      }
    }
    return norm(residual) / (norm(rowSum) * norm(x) + norm(a));
  }

  static double backwardError(SparseMatrix a, boolean transposed, double[] x, double[] b) {
    SparseMatrix sizes = a.withValues(Arrays.stream(a.values()).map(Math::abs).toArray());
    double[] ones = new double[b.length];
    Arrays.fill(ones, 1);
    double[] residual = new double[b.length];
    double[] rowSum = new double[b.length];
    if (transposed) {
      a.multiplyTransposed(x, residual);
      sizes.multiplyTransposed(ones, rowSum);
    } else {
      a.multiply(x, residual);
      sizes.multiply(ones, rowSum);
    }
    Arrays.setAll(residual, i -> b[i] - residual[i]);
    return norm(residual) / (norm(rowSum) * norm(x) + norm(b));
  }

  /** Checks both solves on a right-hand side without zeros. */
  static void assertSolves(BasisLu lu, double[][] columns, double bound) {
    double[] a = new Random(columns.length).doubles(columns.length, 0.5, 2).toArray();
    for (boolean transposed : new boolean[] {false, true}) {
      double error = backwardError(columns, transposed, solve(lu, transposed, a), a);
      assertTrue(error <= bound, () -> "error " + error + ", transposed " + transposed);
    }
  }

  /** Returns B⁻¹ and B⁻ᵀ as the solves give them, which shows every entry of the factors. */
  static double[][] inverses(BasisLu lu) {
    int size = lu.dimension();
    return IntStream.range(0, 2 * size)
        .mapToObj(k -> solve(lu, k >= size, unit(size, k % size)))
        .toArray(double[][]::new);
  }
}
