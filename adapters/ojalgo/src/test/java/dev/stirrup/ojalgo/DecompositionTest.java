package dev.stirrup.ojalgo;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.stirrup.solve.SolverOptions;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.ojalgo.RecoverableCondition;
import org.ojalgo.matrix.decomposition.Cholesky;
import org.ojalgo.matrix.decomposition.LU;
import org.ojalgo.matrix.decomposition.QR;
import org.ojalgo.matrix.store.MatrixStore;
import org.ojalgo.matrix.store.R064Store;
import org.ojalgo.matrix.store.RawStore;
import org.ojalgo.matrix.store.SparseStore;

/** The contract of {@code MatrixDecomposition.Solver}, with ojAlgo's own as the reference. */
class DecompositionTest {
  private static final SolverOptions OPTIONS = SolverOptions.defaults();
  private final Random random = new Random(2);

  @Test
  void squareMatricesInAnyStorageAreSolvedAsByLu() throws RecoverableCondition {
    R064Store a = random(9, 9);
    SparseStore<Double> sparse = SparseStore.R064.make(9, 9);
    a.nonzeros().forEach(entry -> sparse.set(entry.row(), entry.column(), entry.doubleValue()));
    MatrixStore<Double> constraints = random(3, 6);
    MatrixStore<Double> kkt =
        R064Store.FACTORY.makeIdentity(6).right(constraints.transpose()).below(constraints);
    try (OjAlgoDecomposition ours = OjAlgoSolvers.general(OPTIONS)) {
      for (MatrixStore<Double> matrix : List.of(a, sparse, a.transpose(), kkt)) {
        LU<Double> own = LU.R064.make(matrix);
        R064Store b = random(9, 3);
        assertTrue(own.compute(matrix) && ours.compute(matrix));
        assertClose(own.getSolution(b), ours.getSolution(b));
        assertClose(own.getInverse(), ours.getInverse());
        assertClose(matrix, ours.reconstruct());
        assertClose(own.getSolution(b), ours.solve(matrix, b));
        double[] x = b.sliceColumn(0).toRawCopy1D();
        ours.btran(x);
        assertClose(b.column(0), matrix.transpose().multiply(R064Store.wrap(x)));
      }
      assertTrue(ours.compute(a.premultiply(a)));
      assertClose(a.multiply(a), ours.reconstruct());
    }
  }

  @Test
  void aTallMatrixGivesLeastSquaresIfItHasFullRank() {
    R064Store a = random(8, 3);
    R064Store b = random(8, 2);
    QR<Double> own = QR.R064.make(a);
    try (OjAlgoDecomposition ours = OjAlgoSolvers.general(OPTIONS)) {
      assertTrue(own.compute(a) && ours.compute(a));
      assertClose(own.getSolution(b), ours.getSolution(b));
      assertFalse(ours.compute(a.right(a.column(0))));
      assertFalse(ours.compute(a.transpose()));
    }
  }

  @ParameterizedTest
  @CsvSource({"2,true", "1,false", "1.0000000000000002,false", "0,false", "NaN,false"})
  void onlyAPositiveDefiniteMatrixIsSolvableAsByCholesky(double corner, boolean solvable) {
    R064Store a = R064Store.FACTORY.copy(RawStore.wrap(new double[][] {{1, 99}, {1, corner}}));
    R064Store b = R064Store.wrap(new double[] {3, 5});
    try (OjAlgoDecomposition ours = OjAlgoSolvers.positiveDefinite(OPTIONS)) {
      assertEquals(solvable, ours.compute(a));
      assertEquals(solvable, !Double.isNaN(corner) && Cholesky.R064.make(a).compute(a));
      double[] expected = solvable ? new double[] {1, 2} : new double[] {Double.NaN, Double.NaN};
      assertArrayEquals(expected, ours.getSolution(b).toRawCopy1D(), 1e-15);
      assertArrayEquals(new double[] {3, 5}, b.data);
      assertEquals(99, a.doubleValue(0, 1));
      ours.reset();
      assertFalse(ours.isComputed() || ours.isSolvable());
    }
  }

  @Test
  void aSingularMatrixIsComputedAndNotSolvable() {
    RawStore a = RawStore.wrap(new double[][] {{1, 2}, {3, 6}});
    try (OjAlgoDecomposition ours = OjAlgoSolvers.general(OPTIONS)) {
      assertFalse(LU.R064.make(a).compute(a));
      assertTrue(ours.decompose(a) && ours.isComputed());
      assertTrue(ours.invert().isEmpty());
      assertThrows(RecoverableCondition.class, () -> ours.solve(a, random(2, 1)));
      assertThrows(RecoverableCondition.class, () -> ours.invert(a));
      assertThrows(IllegalArgumentException.class, () -> ours.ftran(new double[3]));
    }
  }

  private R064Store random(int rows, int columns) {
    R064Store a = R064Store.FACTORY.make(rows, columns);
    Arrays.setAll(a.data, at -> random.nextDouble(-1, 1));
    return a;
  }

  private static void assertClose(MatrixStore<Double> expected, MatrixStore<Double> actual) {
    assertEquals(expected.getRowDim(), actual.getRowDim());
    assertArrayEquals(expected.toRawCopy1D(), actual.toRawCopy1D(), 1e-11);
  }
}
