package dev.stirrup.solve;

import static dev.stirrup.solve.AccessOracle.assertAllThrow;
import static dev.stirrup.solve.AccessOracle.assertClose;
import static dev.stirrup.solve.AccessOracle.columns;
import static dev.stirrup.solve.AccessOracle.indefinite;
import static dev.stirrup.solve.AccessOracle.inertia;
import static dev.stirrup.solve.AccessOracle.inverse;
import static dev.stirrup.solve.AccessOracle.of;
import static dev.stirrup.solve.AccessOracle.random;
import static dev.stirrup.solve.AccessOracle.singular;
import static dev.stirrup.solve.AccessOracle.times;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.stirrup.kernels.Arithmetic;
import dev.stirrup.matrix.DenseMatrix;
import dev.stirrup.matrix.ScalingMethod;
import dev.stirrup.matrix.ScalingOptions;
import java.util.Arrays;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DenseSolverTest {
  @Test
  void oneSolverServesManyOrders() {
    try (var solver = new DenseSolver()) {
      for (int n : new int[] {1, 2, 7, 70, 33, 33}) {
        DMatrixRMaj a = indefinite(n, 1, n);
        double[] values = columns(a, n + 1);
        for (int j = 1; j < n; j++) {
          values[j * (n + 1)] = Double.NaN; // Above the diagonal.
        }
        assertEquals(FactorStatus.SUCCESS, solver.factor(n, values, n + 1));
        assertEquals(inertia(a), solver.inertia());
        double share = solver.conditionEstimate() / AccessOracle.condition(a);
        assertTrue(share > 1.0 / 3 && share < 1 + 1e-8, n + ": " + share);
        for (int count : new int[] {1, 6, n == 7 ? 194 : 3}) {
          DMatrixRMaj b = random(n, count, count);
          double[] x = new double[count * (n + 2)];
          solver.solve(count, columns(b, n), n, x, n + 2);
          assertClose(times(inverse(a), b), of(n, count, x, n + 2), 1e-10);
          var refinement = new Refinement();
          x = columns(b, n);
          solver.solve(count, x, n, x, n, refinement);
          assertClose(times(inverse(a), b), of(n, count, x, n), 1e-10);
          assertTrue(refinement.backwardError() < 1e-15);
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "'0,1,1,1',1,1,0",
    "'1e-17,1,1,1',1,1,0",
    "-1,0,1,0",
    "'1,1,0,1,1,0,0,0,1',2,0,1",
    "'0,0,0,0',0,0,2"
  })
  void smallCases(String entries, int positive, int negative, int zero) {
    double[] values = Arrays.stream(entries.split(",")).mapToDouble(Double::parseDouble).toArray();
    int n = positive + negative + zero;
    try (var solver = new DenseSolver()) {
      assertEquals(
          zero > 0 ? FactorStatus.SINGULAR : FactorStatus.SUCCESS,
          solver.factor(DenseMatrix.of(n, n, values)));
      assertEquals(new Inertia(positive, negative, zero), solver.inertia());
    }
  }

  @Test
  void aSingularMatrixKeepsItsInertiaUnderScalingAndSolvesWhatIsConsistent() {
    DMatrixRMaj a = singular(20, 3, 1);
    DMatrixRMaj wild =
        CommonOps_DDRM.diag(
            new Random(2).ints(20, -60, 60).mapToDouble(e -> Math.scalb(1.0, e)).toArray());
    try (var solver = new DenseSolver()) {
      solver.factor(20, times(wild, a, wild).data, 20);
      assertEquals(inertia(a), solver.inertia());
      assertEquals(FactorStatus.SINGULAR, solver.factor(20, a.data, 20));
      assertEquals(inertia(a), solver.inertia());
      DMatrixRMaj b = times(a, random(20, 1, 1));
      assertClose(b, times(a, DMatrixRMaj.wrap(20, 1, solver.solve(b.data))), 1e-12);
    }
  }

  @Test
  void overflowAndMisuse() {
    ScalingOptions none = ScalingOptions.builder().method(ScalingMethod.NONE).build();
    var solver = new DenseSolver(Arithmetic.UNFUSED, none, 0);
    assertThrows(IllegalStateException.class, solver::inertia);
    assertEquals(
        FactorStatus.OVERFLOW, solver.factor(2, new double[] {1.5e308, 1.5e308, 0, -1.5e308}, 2));
    assertThrows(IllegalStateException.class, () -> solver.solve(new double[2]));
    assertEquals(FactorStatus.SUCCESS, solver.factor(0, new double[0], 0));
    assertEquals(0, solver.solve(new double[0]).length);
    solver.factor(1, new double[] {4}, 1);
    assertAllThrow(
        IllegalArgumentException.class,
        () -> solver.factor(2, new double[3], 2),
        () -> solver.factor(-1, new double[3], 2),
        () -> solver.factor(2, new double[] {1, 0, 0, Double.NaN}, 2),
        () -> solver.factor(DenseMatrix.of(1, 2, new double[2])),
        () -> solver.solve(new double[2]));
    assertArrayEquals(new double[] {2}, solver.solve(new double[] {8}));
    solver.close();
    assertAllThrow(
        IllegalStateException.class,
        () -> solver.solve(new double[1]),
        () -> solver.factor(1, new double[1], 1));
  }
}
