package dev.stirrup.ejml;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.stirrup.lu.LuOptions;
import dev.stirrup.solve.SolverOptions;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.ejml.ops.DConvertMatrixStruct;
import org.ejml.sparse.FillReducing;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.ejml.sparse.csc.RandomMatrices_DSCC;
import org.ejml.sparse.csc.factory.LinearSolverFactory_DSCC;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The contract of {@code LinearSolverSparse}, with EJML's own solvers as the reference. */
class EjmlSolversTest {
  private final Random random = new Random(1);

  @ParameterizedTest
  @CsvSource({"true,true", "true,false", "false,true", "false,false"})
  void solutionsAreEjmlsAsValuesAndPatternsChange(boolean symmetric, boolean locked) {
    try (EjmlSolver solver = solver(symmetric)) {
      solver.setStructureLocked(locked);
      assertEquals(locked, solver.isStructureLocked());
      for (int size : new int[] {30, 30, 1, 75, 12}) {
        DMatrixSparseCSC a = regular(size, symmetric);
        for (int turn = 0; turn < 3; turn++) {
          a.set(0, 0, a.get(0, 0) + 1);
          assertAgrees(solver, a, 1 + 9 * turn);
        }
      }
    }
  }

  @Test
  void theSymmetricSolverReadsWhatCholeskyReads() {
    DMatrixSparseCSC a = sparse(new double[][] {{4, 1, 0}, {77, 3, 1}, {Double.NaN, 0, 2}});
    DMatrixRMaj b = new DMatrixRMaj(new double[] {1, 2, 3});
    DMatrixRMaj expected = new DMatrixRMaj(3, 1);
    var cholesky = LinearSolverFactory_DSCC.cholesky(FillReducing.NONE);
    assertTrue(cholesky.setA(a));
    cholesky.solve(b, expected);
    try (EjmlSolver solver = EjmlSolvers.symmetric()) {
      assertTrue(solver.setA(a));
      solver.solve(b, b);
      assertArrayEquals(expected.data, b.data, 1e-15);
    }
  }

  @Test
  void anIndefiniteMatrixIsSolvedThoughCholeskyRefusesIt() {
    DMatrixSparseCSC a = sparse(new double[][] {{0, 1, 2}, {1, 0, 1}, {2, 1, -3}});
    assertFalse(LinearSolverFactory_DSCC.cholesky(FillReducing.NONE).setA(a));
    try (EjmlSolver solver = EjmlSolvers.symmetric()) {
      assertAgrees(solver, a, 2);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aMatrixThatCannotBeFactoredGivesFalse(boolean symmetric) {
    DMatrixRMaj b = new DMatrixRMaj(2, 1);
    try (EjmlSolver solver = solver(symmetric)) {
      solver.setStructureLocked(true);
      for (double corner : new double[] {4, Double.NaN, Double.POSITIVE_INFINITY}) {
        assertAgrees(solver, sparse(new double[][] {{1, 2}, {2, 5}}), 1);
        assertFalse(solver.setA(sparse(new double[][] {{1, 2}, {2, corner}})));
        assertEquals(0, solver.quality());
        assertThrows(IllegalStateException.class, () -> solver.solve(b, b));
      }
      assertFalse(LinearSolverFactory_DSCC.lu(FillReducing.NONE).setA(new DMatrixSparseCSC(2, 2)));
      assertFalse(solver.setA(new DMatrixSparseCSC(2, 2)));
    }
  }

  @Test
  void aLimitGivesFalse() {
    DMatrixSparseCSC a = regular(200, true);
    try (EjmlSolver first = EjmlSolvers.symmetric(SolverOptions.builder().memoryLimit(64).build());
        EjmlSolver second = EjmlSolvers.general(LuOptions.builder().memoryLimit(64).build())) {
      for (int turn = 0; turn < 2; turn++) {
        assertFalse(first.setA(a));
        assertFalse(second.setA(a));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void qualityIgnoresScaleAndFallsNearSingularity(boolean symmetric) {
    DMatrixSparseCSC a = sparse(new double[][] {{1, 1}, {1, 2}});
    try (EjmlSolver solver = solver(symmetric)) {
      solver.setA(a);
      double quality = solver.quality();
      CommonOps_DSCC.scale(0x1p40, a, a);
      solver.setA(a);
      assertEquals(quality, solver.quality(), 1e-15);
      assertTrue(solver.setA(sparse(new double[][] {{1, 1}, {1, 1 + 1e-9}})));
      assertTrue(solver.quality() > 0 && solver.quality() < 1e-7 * quality);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void mistakesThrowAndLoseNothing(boolean symmetric) {
    try (EjmlSolver solver = solver(symmetric)) {
      solver.setA(sparse(new double[][] {{2, 0}, {0, 4}}));
      DMatrixRMaj x = new DMatrixRMaj(new double[] {2, 8});
      DMatrixRMaj bad = new DMatrixRMaj(new double[] {1, Double.NaN});
      assertThrows(IllegalArgumentException.class, () -> solver.setA(new DMatrixSparseCSC(2, 3)));
      assertThrows(IllegalArgumentException.class, () -> solver.solve(new DMatrixRMaj(3, 1), x));
      assertThrows(IllegalArgumentException.class, () -> solver.solve(bad, x));
      solver.solve(x, x);
      assertArrayEquals(new double[] {1, 2}, x.data);
      assertNull(solver.getDecomposition());
    }
  }

  private void assertAgrees(EjmlSolver solver, DMatrixSparseCSC a, int columns) {
    DMatrixSparseCSC given = a.copy();
    DMatrixRMaj b = RandomMatrices_DDRM.rectangle(a.numRows, columns, random);
    DMatrixRMaj kept = b.copy();
    DMatrixRMaj expected = new DMatrixRMaj(1, 1);
    var own = LinearSolverFactory_DSCC.lu(FillReducing.NONE);
    assertTrue(own.setA(a));
    own.solve(b, expected);
    double tolerance = 1e-11 * CommonOps_DDRM.elementMaxAbs(expected);

    assertTrue(solver.setA(given));
    assertFalse(solver.modifiesA() || solver.modifiesB());
    assertArrayEquals(dense(a), dense(given));
    given.zero();
    DMatrixRMaj x = new DMatrixRMaj(1, 1);
    solver.solve(b, x);
    assertArrayEquals(expected.data, x.data, tolerance);
    assertArrayEquals(kept.data, b.data);
    DMatrixSparseCSC both = DConvertMatrixStruct.convert(b, (DMatrixSparseCSC) null, 0);
    solver.solveSparse(both, both);
    assertTrue(CommonOps_DSCC.checkStructure(both));
    assertArrayEquals(expected.data, dense(both), tolerance);
  }

  /** A product leaves the rows of its columns unsorted. */
  private DMatrixSparseCSC regular(int size, boolean symmetric) {
    DMatrixSparseCSC a = RandomMatrices_DSCC.rectangle(size, size, 2 * size - 1, -1, 1, random);
    DMatrixSparseCSC product =
        CommonOps_DSCC.mult(symmetric ? CommonOps_DSCC.transpose(a, null, null) : a, a, null);
    return CommonOps_DSCC.add(1, product, 5, CommonOps_DSCC.identity(size), null, null, null);
  }

  private static EjmlSolver solver(boolean symmetric) {
    return symmetric ? EjmlSolvers.symmetric() : EjmlSolvers.general();
  }

  private static DMatrixSparseCSC sparse(double[][] rows) {
    DMatrixSparseCSC a = new DMatrixSparseCSC(rows.length, rows.length);
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < rows.length; j++) {
        if (rows[i][j] != 0) {
          a.set(i, j, rows[i][j]);
        }
      }
    }
    return a;
  }

  private static double[] dense(DMatrixSparseCSC a) {
    return DConvertMatrixStruct.convert(a, (DMatrixRMaj) null).data;
  }
}
