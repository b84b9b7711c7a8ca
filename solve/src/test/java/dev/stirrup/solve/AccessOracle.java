package dev.stirrup.solve;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.stirrup.matrix.DenseMatrix;
import dev.stirrup.matrix.SymmetricMatrix;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.junit.jupiter.api.function.Executable;

/** Dense linear algebra by EJML, and seeded matrices, to check the access to factors against. */
final class AccessOracle {
  private AccessOracle() {}

  /** A nonsingular indefinite matrix with uneven rows and many zeros on its diagonal. */
  static DMatrixRMaj indefinite(int n, double density, long seed) {
    var random = new Random(seed);
    var a = new DMatrixRMaj(n, n);
    double[] unit = random.doubles(n, 0.2, 5).toArray();
    for (int j = 0; j < n; j++) {
      for (int i = j; i < n; i++) {
        boolean anchor = (i == j + 1 && j % 2 == 0) || (i == j && (j % 3 == 0 || j == n - 1));
        if (anchor || (i > j && random.nextDouble() < density)) {
          double value =
              (anchor ? random.nextDouble(1, 2) : random.nextDouble()) * unit[i] * unit[j];
          a.set(i, j, random.nextBoolean() ? value : -value);
          a.set(j, i, a.get(i, j));
        }
      }
    }
    return a;
  }

  /** A matrix of small integers whose last {@code nullity} rows copy or double earlier ones. */
  static DMatrixRMaj singular(int n, int nullity, long seed) {
    int rank = n - nullity;
    DMatrixRMaj core = indefinite(rank, 0.15, seed);
    for (int p = 0; p < rank * rank; p++) {
      core.data[p] = Math.signum(core.data[p]) * Math.ceil(Math.abs(core.data[p]));
    }
    DMatrixRMaj spread = CommonOps_DDRM.identity(n, rank);
    for (int k = 0; k < nullity; k++) {
      spread.set(rank + k, 2 * k, 1 + k % 2);
    }
    return times(spread, core, transpose(spread));
  }

  static DMatrixRMaj random(int rows, int columns, long seed) {
    return DMatrixRMaj.wrap(
        rows, columns, new Random(seed).doubles((long) rows * columns, -1, 1).toArray());
  }

  static SymmetricMatrix sparse(DMatrixRMaj a) {
    return SymmetricMatrix.fromDense(DenseMatrix.of(a.numRows, a.numRows, columns(a, a.numRows)));
  }

  static double[] columns(DMatrixRMaj a, int stride) {
    double[] values = new double[stride * a.numCols];
    for (int p = 0; p < a.numRows * a.numCols; p++) {
      values[p / a.numCols + p % a.numCols * stride] = a.data[p];
    }
    return values;
  }

  static DMatrixRMaj of(int rows, int count, double[] columns, int stride) {
    var a = new DMatrixRMaj(rows, count);
    for (int p = 0; p < rows * count; p++) {
      a.data[p] = columns[p / count + p % count * stride];
    }
    return a;
  }

  static DMatrixRMaj of(DenseMatrix a) {
    return of(a.rows(), a.columns(), a.values(), a.rows());
  }

  static DMatrixRMaj times(DMatrixRMaj first, DMatrixRMaj... rest) {
    DMatrixRMaj product = first;
    for (DMatrixRMaj next : rest) {
      product = CommonOps_DDRM.mult(product, next, null);
    }
    return product;
  }

  static DMatrixRMaj transpose(DMatrixRMaj a) {
    return CommonOps_DDRM.transpose(a, null);
  }

  static DMatrixRMaj inverse(DMatrixRMaj a) {
    DMatrixRMaj inverse = a.copy();
    assertTrue(CommonOps_DDRM.invert(inverse));
    return inverse;
  }

  static double condition(DMatrixRMaj a) {
    return NormOps_DDRM.inducedP1(a) * NormOps_DDRM.inducedP1(inverse(a));
  }

  static double[] eigenvalues(DMatrixRMaj a) {
    var decomposition = DecompositionFactory_DDRM.eig(a.numRows, false, true);
    assertTrue(decomposition.decompose(a.copy()));
    double[] values = new double[a.numRows];
    for (int k = 0; k < values.length; k++) {
      values[k] = decomposition.getEigenvalue(k).real;
    }
    return values;
  }

  static Inertia inertia(DMatrixRMaj a) {
    double zero = 1e-13 * CommonOps_DDRM.elementMaxAbs(a);
    int positive = 0;
    int negative = 0;
    for (double value : eigenvalues(a)) {
      positive += value > zero ? 1 : 0;
      negative += value < -zero ? 1 : 0;
    }
    return new Inertia(positive, negative, a.numRows - positive - negative);
  }

  /** Compares in the Frobenius norm, relative to the expected matrix. */
  static void assertClose(DMatrixRMaj expected, DMatrixRMaj actual, double tolerance) {
    double error = NormOps_DDRM.fastNormF(CommonOps_DDRM.subtract(expected, actual, null));
    double size = NormOps_DDRM.fastNormF(expected);
    assertTrue(error <= tolerance * size, "error " + error + " against a norm of " + size);
  }

  static void assertAllThrow(Class<? extends Throwable> type, Executable... calls) {
    for (int k = 0; k < calls.length; k++) {
      assertThrows(type, calls[k], "call " + k);
    }
  }
}
