package dev.stirrup.solve;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Dense computations by plain loops, which share nothing with the solver. */
final class DenseOracle {
  private DenseOracle() {}

  static double[] multiply(double[][] a, double[] x) {
    double[] y = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      for (int j = 0; j < x.length; j++) {
        y[i] += a[i][j] * x[j];
      }
    }
    return y;
  }

  static double norm(double[] x) {
    return Arrays.stream(x).map(Math::abs).max().orElse(0);
  }

  static double norm(double[][] a) {
    return Arrays.stream(a).mapToDouble(r -> Arrays.stream(r).map(Math::abs).sum()).max().orElse(0);
  }

  static double backwardError(double[][] a, double[] x, double[] b) {
    double[] residual = multiply(a, x);
    Arrays.setAll(residual, i -> b[i] - residual[i]);
    return norm(residual) / (norm(a) * norm(x) + norm(b));
  }

  static double[][] copy(double[][] a) {
    return Arrays.stream(a).map(double[]::clone).toArray(double[][]::new);
  }

  /** Checks that L·D·Lᵀ = P·S·A·S·Pᵀ, and that no entry of L exceeds a bound. */
  static void assertRebuilds(double[][] a, FactorView factors, double bound) {
    int n = a.length;
    DMatrixRMaj l = AccessOracle.of(factors.lower().toDense());
    DMatrixRMaj d = CommonOps_DDRM.diag(factors.diagonal());
    DMatrixRMaj scaled = new DMatrixRMaj(n, n);
    double[] subdiagonal = factors.subdiagonal();
    double[] s = factors.scaling();
    int[] p = factors.pivotOrder();
    for (int i = 0; i < n; i++) {
      if (subdiagonal[i] != 0) {
        d.set(i + 1, i, subdiagonal[i]);
        d.set(i, i + 1, subdiagonal[i]);
      }
      for (int j = 0; j < n; j++) {
        scaled.set(i, j, s[p[i]] * a[p[i]][p[j]] * s[p[j]]);
      }
    }
    assertTrue(CommonOps_DDRM.elementMaxAbs(l) <= bound);
    AccessOracle.assertClose(scaled, AccessOracle.times(l, d, AccessOracle.transpose(l)), 1e-12);
  }
}
