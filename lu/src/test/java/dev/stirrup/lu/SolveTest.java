package dev.stirrup.lu;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class SolveTest {
  @ParameterizedTest
  @EnumSource
  void sparseAndDenseVectorsGiveTheSameBits(LuMethod method) {
    Random random = new Random(1);
    double[][] basis = Bases.random(random, 150, 0.3);
    try (BasisLu lu = Bases.engine(method)) {
      lu.factor(Bases.sparse(basis));
      for (int entries : new int[] {0, 0, 1, 5, 150}) {
        double[] a = Bases.column(random, 150, entries);
        SparseVector x = Bases.sparse(a);
        SparseVector y = Bases.sparse(a);
        lu.ftran(x);
        lu.btran(y);
        assertArrayEquals(Bases.solve(lu, false, a), x.toArray());
        assertArrayEquals(Bases.solve(lu, true, a), y.toArray());
        assertEquals(0, Bases.backwardError(basis, false, x.toArray(), a), 150 * 0x1p-53);
        assertEquals(0, Bases.backwardError(basis, true, y.toArray(), a), 150 * 0x1p-53);
      }
      SparseVector zero = new SparseVector(150);
      lu.ftran(zero);
      lu.btran(zero);
      assertEquals(0, zero.count());
    }
  }

  /** A threshold that accepts the tiny diagonal makes the factors inaccurate. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void refinementRecoversFromPoorPivots(boolean transposed) {
    double[][] basis = Bases.random(new Random(2), 12, 12);
    basis[0][0] = 1e-9;
    double[] a = Bases.column(new Random(3), 12, 12);
    try (BasisLu lu = new BasisLu(LuOptions.builder().densePivotThreshold(1e-15).build())) {
      lu.factor(Bases.dense(basis));
      double[] x = a.clone();
      double plain = transposed ? lu.btranRefined(x, 0, 0) : lu.ftranRefined(x, 0, 0);
      assertArrayEquals(Bases.solve(lu, transposed, a), x);
      assertEquals(Bases.backwardError(basis, transposed, x, a), plain, 1e-15);
      assertTrue(plain > 1e-11);

      x = a.clone();
      double refined = transposed ? lu.btranRefined(x, 9, 1e-15) : lu.ftranRefined(x, 9, 1e-15);
      assertTrue(refined <= 1e-15 && Bases.backwardError(basis, transposed, x, a) <= 1e-15);
      assertTrue(lu.refinementSteps() >= 1 && lu.refinementSteps() <= 3);

      SparseVector y = Bases.sparse(a);
      assertEquals(
          refined, transposed ? lu.btranRefined(y, 9, 1e-15) : lu.ftranRefined(y, 9, 1e-15));
      assertArrayEquals(x, y.toArray());
      lu.ftranRefined(a.clone(), 9, 1e-3);
      assertEquals(0, lu.refinementSteps());
      lu.ftranRefined(a.clone(), Integer.MAX_VALUE, 0);
      assertTrue(lu.refinementSteps() < 10);
    }
  }

  @ParameterizedTest
  @EnumSource
  void refinementSeesTheUpdatedBasis(LuMethod method) {
    Random random = new Random(4);
    double[][] basis = Bases.random(random, 20, 3);
    double[] column = Bases.column(random, 20, 5);
    try (BasisLu lu =
        new BasisLu(LuOptions.builder().method(method).scaling(LuScaling.MATCHING).build())) {
      lu.factor(Bases.sparse(basis));
      int slot = Bases.largestAt(Bases.solve(lu, false, column));
      assertEquals(UpdateStatus.OK, lu.update(slot, column));
      assertTrue(lu.ftranRefined(column, 3, 0) < 1e-15);
      assertArrayEquals(Bases.unit(20, slot), column, 1e-14);
    }
  }

  @ParameterizedTest
  @EnumSource
  void aSolveThatOverflowsLeavesNoTrace(LuMethod method) {
    double[][] basis = {{1e-200, 0}, {1e-200, 1e-200}};
    try (BasisLu lu = Bases.engine(method)) {
      lu.factor(Bases.sparse(basis));
      double[] huge = {1, 1e200};
      assertFalse(Double.isFinite(Bases.norm(Bases.solve(lu, false, huge))));
      assertEquals(Double.POSITIVE_INFINITY, lu.ftranRefined(huge.clone(), 2, 0));
      assertEquals(UpdateStatus.NEEDS_REFACTOR, lu.update(1, huge));
      Bases.assertSolves(lu, basis, 1e-15);
    }
  }

  @Test
  void aSparseVectorStaysConsistentThroughSolves() {
    SparseVector x = new SparseVector(3).set(2, 5).set(0, 1).set(2, 8).set(1, 0);
    assertEquals(2, x.count());
    assertEquals(2, x.index(0));
    assertEquals(8, x.value(0));
    try (BasisLu lu = new BasisLu()) {
      lu.factor(Bases.sparse(new double[][] {{0, 0, 2}, {1, 0, 0}, {0, 1, 0}}));
      lu.ftran(x);
    }
    assertArrayEquals(new double[] {4, 1, 0}, new double[] {x.get(0), x.get(1), x.get(2)});
    assertArrayEquals(new double[] {4, 7, 9}, x.set(1, 7).set(2, 9).toArray());
    assertEquals(0, x.clear().get(1));
  }
}
