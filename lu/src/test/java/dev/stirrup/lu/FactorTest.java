package dev.stirrup.lu;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.stirrup.kernels.Arithmetic;
import dev.stirrup.matrix.DenseMatrix;
import dev.stirrup.matrix.SparseMatrix;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class FactorTest {
  @Property(tries = 120, seed = "1")
  void exportedFactorsMultiplyBack(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 75) int size,
      @ForAll LuMethod method,
      @ForAll LuScaling scaling,
      @ForAll @IntRange(min = 0, max = 5) int density) {
    double[][] basis = Bases.random(new Random(seed), size, density * density * density / 2.0);
    try (BasisLu lu = new BasisLu(LuOptions.builder().method(method).scaling(scaling).build())) {
      assertEquals(LuStatus.OK, lu.factor(Bases.sparse(basis)));
      assertEquals(size, lu.rank());
      assertMultiplyBack(lu.factors(), basis);
      Bases.assertSolves(lu, basis, 1e-13);
    }
  }

  @Property(tries = 150, seed = "2")
  void singularBasesReportTheirRankAndAreRepaired(
      @ForAll long seed,
      @ForAll @IntRange(min = 4, max = 75) int size,
      @ForAll LuMethod method,
      @ForAll LuScaling scaling,
      @ForAll boolean full) {
    Random random = new Random(seed);
    double[][] basis = Bases.random(random, size, full ? size * 0.6 : 2);
    int lost = 1 + random.nextInt(size / 2);
    int[] slots = random.ints(0, size).distinct().limit(size).toArray();
    for (int k = 0; k < lost; k++) {
      double[] one = basis[slots[random.nextInt(lost, size)]];
      double[] other = basis[slots[random.nextInt(lost, size)]];
      double weight = random.nextInt(3) * 0.3;
      double otherWeight = random.nextInt(2) * 0.7;
      Arrays.setAll(basis[slots[k]], i -> weight * one[i] + otherWeight * other[i]);
    }
    try (BasisLu lu = new BasisLu(LuOptions.builder().method(method).scaling(scaling).build())) {
      assertEquals(LuStatus.SINGULAR, lu.factor(Bases.dense(basis)));
      assertEquals(size - lost, lu.rank());
      assertThrows(IllegalStateException.class, () -> lu.ftran(new double[size]));
      int[] dependent = lu.dependentSlots();
      int[] uncovered = lu.uncoveredRows();
      assertArrayEquals(IntStream.of(dependent).sorted().distinct().toArray(), dependent);
      assertArrayEquals(IntStream.of(uncovered).sorted().distinct().toArray(), uncovered);
      lu.repairWithSlacks();
      for (int k = 0; k < lost; k++) {
        basis[dependent[k]] = Bases.unit(size, uncovered[k]);
      }
      assertEquals(0, lu.dependentSlots().length);
      assertMultiplyBack(lu.factors(), basis);
      Bases.assertSolves(lu, basis, 1e-13);
      assertEquals(LuStatus.OK, lu.refactor());
      Bases.assertSolves(lu, basis, 1e-13);
    }
  }

  @ParameterizedTest
  @EnumSource
  void namesTheEmptyColumnAndTheEmptyRow(LuMethod method) {
    try (BasisLu lu = Bases.engine(method)) {
      double[][] basis = {{0, 2, 1}, {0, 1, 3}, {0, 0, 0}};
      assertEquals(LuStatus.SINGULAR, lu.factor(Bases.sparse(basis)));
      assertArrayEquals(new int[] {2}, lu.dependentSlots());
      assertArrayEquals(new int[] {0}, lu.uncoveredRows());
      assertEquals(LuStatus.SINGULAR, lu.factor(Bases.sparse(new double[3][3])));
      assertEquals(0, lu.rank());
    }
  }

  @ParameterizedTest
  @EnumSource
  void handlesTheSmallestCases(LuMethod method) {
    try (BasisLu lu = Bases.engine(method)) {
      assertEquals(LuStatus.OK, lu.factor(Bases.sparse(new double[0][])));
      lu.ftran(new double[0]);
      lu.btran(new SparseVector(0));
      assertEquals(0, lu.factors().lower().rows());
      assertEquals(LuStatus.OK, lu.factor(Bases.sparse(new double[][] {{-4}})));
      assertEquals(UpdateStatus.OK, lu.update(0, new double[] {8}));
      assertArrayEquals(new double[] {0.25}, Bases.solve(lu, true, new double[] {2}));
      lu.factor(Bases.sparse(new double[][] {{1e-17, 1}, {1, 1}}));
      assertArrayEquals(new double[] {1, 1}, Bases.solve(lu, false, new double[] {1, 2}), 1e-15);
    }
  }

  @ParameterizedTest
  @EnumSource
  void reportsOverflowWhichScalingAvoids(LuMethod method) {
    double[][] basis = {{1.5e308, 1.5e308}, {1.5e308, -1.5e308}};
    try (BasisLu plain = Bases.engine(method);
        BasisLu scaled =
            new BasisLu(
                LuOptions.builder().method(method).scaling(LuScaling.INFINITY_NORM).build())) {
      assertEquals(LuStatus.OVERFLOW, plain.factor(Bases.sparse(basis)));
      assertThrows(IllegalStateException.class, () -> plain.ftran(new double[2]));
      assertEquals(LuStatus.OK, plain.refactor(1, new double[] {0, 1}));
      assertEquals(LuStatus.OK, scaled.factor(Bases.sparse(basis)));
      assertArrayEquals(new double[] {1, 0}, Bases.solve(scaled, false, basis[0]), 1e-15);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"INFINITY_NORM", "MATCHING"})
  void scalingSeesThroughRowsOfVeryDifferentSize(LuScaling scaling) {
    double[][] basis = {{1, 1e-20}, {1, 2e-20}};
    try (BasisLu plain = new BasisLu();
        BasisLu lu = new BasisLu(LuOptions.builder().scaling(scaling).build())) {
      assertEquals(LuStatus.OK, plain.factor(Bases.sparse(basis)));
      assertEquals(LuScaling.MATCHING, plain.scaling());
      assertEquals(LuStatus.OK, lu.factor(Bases.sparse(basis)));
      assertEquals(scaling, lu.scaling());
      assertArrayEquals(
          new double[] {1, 1}, Bases.solve(lu, false, new double[] {2, 3e-20}), 1e-14);
      assertEquals(LuStatus.SINGULAR, lu.refactor(0, new double[2]));
      assertEquals(LuScaling.INFINITY_NORM, lu.scaling());
    }
  }

  /** The last two columns are parallel, and grow by 2²⁴ before one cancels the other. */
  /** Convection makes entries beside the diagonal larger than it, and no cheaper. */
  @ParameterizedTest
  @ValueSource(doubles = {3, 5, 10})
  void convectionAddsNoFillToAGrid(double peclet) {
    SparseMatrix a = Bases.grid(50, -1 - peclet, 2, -1 + peclet);
    try (BasisLu lu = new BasisLu()) {
      lu.factor(Bases.grid(50, -1, 2, -1));
      long diffusion = lu.factorEntries();
      assertEquals(LuStatus.OK, lu.factor(a));
      assertTrue(lu.factorEntries() <= 1.05 * diffusion, lu.factorEntries() + " entries");
      double[] b = new Random(1).doubles(a.rows()).toArray();
      assertEquals(0, Bases.backwardError(a, false, Bases.solve(lu, false, b), b), 1e-14);
    }
  }

  @Test
  void roundingErrorsOfGrownEntriesAreNoPivot() {
    int size = 26;
    double[][] basis = new double[size][size];
    for (int slot = 0; slot < size - 2; slot++) {
      Arrays.fill(basis[slot], slot, size, -1);
      basis[slot][slot] = 1;
    }
    basis[size - 2] = new Random(1).doubles(size, 0.5, 1).toArray();
    Arrays.setAll(basis[size - 1], row -> basis[size - 2][row] / 3);
    try (BasisLu lu = Bases.engine(LuMethod.DENSE)) {
      assertEquals(LuStatus.SINGULAR, lu.factor(Bases.dense(basis)));
      assertArrayEquals(new int[] {size - 1}, lu.dependentSlots());
    }
  }

  @Test
  void choosesBySizeAndDensity() {
    try (BasisLu lu = new BasisLu()) {
      lu.factor(Bases.sparse(Bases.random(new Random(1), 60, 1)));
      assertEquals(LuMethod.MARKOWITZ, lu.method());
      lu.factor(Bases.sparse(Bases.random(new Random(1), 60, 50)));
      assertEquals(LuMethod.DENSE, lu.method());
      lu.factor(Bases.sparse(Bases.random(new Random(1), 3, 0)));
      assertEquals(LuMethod.DENSE, lu.method());
    }
  }

  @Test
  void takesColumnsOfAWideMatrixAndIgnoresStoredZeros() {
    SparseMatrix wide =
        SparseMatrix.fromTriplets(
            2,
            4,
            new int[] {0, 1, 0, 1, 1},
            new int[] {0, 0, 1, 1, 3},
            new double[] {2, 0, 5, 7, 4});
    try (BasisLu lu = Bases.engine(LuMethod.MARKOWITZ)) {
      assertEquals(LuStatus.OK, lu.factor(wide, new int[] {3, 0}));
      assertEquals(2, lu.factorEntries());
      assertArrayEquals(new double[] {2, 3}, Bases.solve(lu, false, new double[] {6, 8}));
      assertEquals(LuStatus.SINGULAR, lu.factor(wide, new int[] {1, 1}));
    }
  }

  /** The dense row and column come first, where eliminating them would fill everything. */
  @ParameterizedTest
  @EnumSource(names = {"MARKOWITZ", "GILBERT_PEIERLS"})
  void anArrowheadDoesNotFill(LuMethod method) {
    int size = 30_000;
    int[] rows = new int[3 * size];
    int[] columns = new int[3 * size];
    double[] values = new double[3 * size];
    for (int k = 0; k < size; k++) {
      rows[3 * k] = k;
      columns[3 * k] = k;
      rows[3 * k + 1] = k;
      columns[3 * k + 2] = k;
      values[3 * k] = 2;
      values[3 * k + 1] = 1;
      values[3 * k + 2] = 3;
    }
    SparseMatrix arrow = SparseMatrix.fromTriplets(size, size, rows, columns, values);
    try (BasisLu lu = Bases.engine(method)) {
      assertEquals(LuStatus.OK, lu.factor(arrow));
      assertEquals(arrow.entries(), lu.factorEntries());
      double[] ones = new double[size];
      double[] x = new double[size];
      Arrays.fill(ones, 1);
      arrow.multiply(ones, x);
      lu.ftran(x);
      assertArrayEquals(ones, x, 1e-10);
    }
  }

  @ParameterizedTest
  @EnumSource
  void earlierBasesChangeNoBit(LuMethod method) {
    Random random = new Random(5);
    SparseMatrix basis = Bases.sparse(Bases.random(random, 50, 3));
    SparseMatrix samePattern = basis.withValues(random.doubles(basis.entries(), 1, 2).toArray());
    try (BasisLu used = Bases.engine(method);
        BasisLu fresh = Bases.engine(method)) {
      used.factor(Bases.sparse(Bases.random(random, 70, 4)));
      used.factor(Bases.sparse(Bases.random(random, 50, 3)));
      used.factor(samePattern);
      used.update(3, Bases.column(random, 50, 20));
      used.factor(basis);
      fresh.factor(basis);
      assertArrayEquals(Bases.inverses(fresh), Bases.inverses(used));
    }
  }

  @ParameterizedTest
  @EnumSource
  void factorsSeveralPanelsInEitherArithmetic(Arithmetic arithmetic) {
    int size = 101;
    Random random = new Random(3);
    double[][] basis = new double[size][];
    Arrays.setAll(basis, slot -> random.doubles(size, -1, 1).toArray());
    try (BasisLu lu = new BasisLu(LuOptions.builder().arithmetic(arithmetic).build())) {
      assertEquals(LuStatus.OK, lu.factor(Bases.dense(basis)));
      assertTrue(Bases.norm(lu.factors().lower().values()) <= 2);
      Bases.assertSolves(lu, basis, 1e-14);
    }
  }

  private static void assertMultiplyBack(LuFactors factors, double[][] basis) {
    DenseMatrix lower = factors.lower().toDense();
    DenseMatrix upper = factors.upper().toDense();
    for (int i = 0; i < basis.length; i++) {
      assertEquals(1, lower.get(i, i));
      for (int j = 0; j < basis.length; j++) {
        if (i != j) {
          assertEquals(0, i < j ? lower.get(i, j) : upper.get(i, j));
        }
        double product = 0;
        for (int k = 0; k <= Math.min(i, j); k++) {
          product += lower.get(i, k) * upper.get(k, j);
        }
        int row = factors.rowOrder()[i];
        int slot = factors.columnOrder()[j];
        double scaled = factors.rowScale()[row] * basis[slot][row] * factors.columnScale()[slot];
        assertEquals(scaled, product, 1e-12);
      }
    }
  }
}
