package dev.stirrup.lu;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class UpdateTest {
  @Property(tries = 80, seed = "3")
  void updatesAgreeWithAFreshFactorization(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 60) int size,
      @ForAll LuMethod method,
      @ForAll LuScaling scaling) {
    Random random = new Random(seed);
    double[][] basis = Bases.random(random, size, random.nextInt(4));
    try (BasisLu lu = new BasisLu(LuOptions.builder().method(method).scaling(scaling).build());
        BasisLu fresh = Bases.engine(LuMethod.MARKOWITZ)) {
      lu.factor(Bases.sparse(basis));
      for (int pivot = 1; pivot <= 30; pivot++) {
        double[] column = Bases.column(random, size, 2);
        int slot = leavingSlot(random, Bases.solve(lu, false, column));
        UpdateStatus status =
            random.nextBoolean() ? lu.update(slot, column) : lu.update(slot, Bases.sparse(column));
        assertEquals(UpdateStatus.OK, status);
        assertEquals(pivot, lu.updateCount());
        basis[slot] = column;
        Bases.assertSolves(lu, basis, 1e-11);
      }
      assertEquals(LuStatus.OK, fresh.factor(Bases.sparse(basis)));
      double[] a = Bases.column(random, size, size);
      for (boolean transposed : new boolean[] {false, true}) {
        double[] expected = Bases.solve(fresh, transposed, a);
        assertArrayEquals(expected, Bases.solve(lu, transposed, a), 1e-8 * Bases.norm(expected));
      }
      assertEquals(LuStatus.OK, lu.refactor());
      assertEquals(0, lu.updateCount());
      Bases.assertSolves(lu, basis, 1e-13);
    }
  }

  /** One of two twins is also offered updates that it refuses, and solves that may mislead it. */
  @Property(tries = 60, seed = "4")
  void refusedUpdatesAndOtherSolvesChangeNoBit(
      @ForAll long seed,
      @ForAll @IntRange(min = 3, max = 30) int size,
      @ForAll LuMethod method,
      @ForAll LuScaling scaling) {
    Random random = new Random(seed);
    double[][] basis = Bases.random(random, size, 2);
    LuOptions options = LuOptions.builder().method(method).scaling(scaling).maxUpdates(8).build();
    try (BasisLu quiet = new BasisLu(options);
        BasisLu pestered = new BasisLu(options)) {
      quiet.factor(Bases.sparse(basis));
      pestered.factor(Bases.sparse(basis));
      for (int pivot = 0; pivot <= 8; pivot++) {
        double[] column = Bases.column(random, size, 2);
        int slot = Bases.largestAt(Bases.solve(quiet, false, column));
        quiet.btran(Bases.unit(size, slot));
        double[] dependent = new double[size];
        Arrays.setAll(
            dependent, i -> basis[(slot + 1) % size][i] / 3 - basis[(slot + 2) % size][i]);
        assertEquals(UpdateStatus.SINGULAR_BASIS, pestered.update(slot, dependent));
        assertEquals(UpdateStatus.SINGULAR_BASIS, pestered.update(slot, new SparseVector(size)));
        pestered.ftran(Bases.column(random, size, 2));
        pestered.btran(Bases.unit(size, (slot + 1) % size));
        if (pivot < 8) {
          assertEquals(UpdateStatus.OK, quiet.update(slot, column));
          assertEquals(UpdateStatus.OK, pestered.update(slot, Bases.sparse(column)));
          basis[slot] = column;
        } else {
          assertTrue(pestered.refactorPays());
          assertEquals(UpdateStatus.NEEDS_REFACTOR, pestered.update(slot, column));
        }
      }
      assertEquals(quiet.factorEntries(), pestered.factorEntries());
      assertArrayEquals(Bases.inverses(quiet), Bases.inverses(pestered));
      quiet.refactor();
      pestered.refactor();
      assertArrayEquals(Bases.inverses(quiet), Bases.inverses(pestered));
    }
  }

  @ParameterizedTest
  @EnumSource
  void aSpikeIsNotReusedAfterTheFactorsChange(LuMethod method) {
    double[][] basis = {{2, 1, 0}, {0, 3, 1}, {1, 0, 4}};
    double[] column = {1, 1, 1};
    try (BasisLu lu = Bases.engine(method)) {
      lu.factor(Bases.sparse(basis));
      assertEquals(UpdateStatus.OK, lu.update(0, column));
      assertEquals(UpdateStatus.SINGULAR_BASIS, lu.update(1, column));
      lu.factor(Bases.sparse(basis));
      assertEquals(UpdateStatus.OK, lu.update(1, column));
      basis[1] = column;
      Bases.assertSolves(lu, basis, 1e-15);
      assertThrows(IllegalStateException.class, lu::factors);
    }
  }

  @Test
  void aLargeMultiplierIsRefusedAndRefactoringMakesTheChange() {
    double[][] basis = {{1, 0}, {1, 1e-9}};
    double[] column = {1, 1};
    try (BasisLu lu = Bases.engine(LuMethod.MARKOWITZ)) {
      lu.factor(Bases.sparse(basis));
      double[][] before = Bases.inverses(lu);
      assertEquals(UpdateStatus.NEEDS_REFACTOR, lu.update(0, column));
      assertArrayEquals(before, Bases.inverses(lu));
      assertEquals(LuStatus.OK, lu.refactor(0, Bases.sparse(column)));
      basis[0] = column;
      Bases.assertSolves(lu, basis, 1e-15);
    }
  }

  /** L has -1 everywhere below its diagonal, so a spike of ones doubles from row to row. */
  @Test
  void aGrowingDenseSpikeIsRefused() {
    int size = 30;
    double[][] basis = new double[size][size];
    for (int slot = 0; slot < size; slot++) {
      Arrays.fill(basis[slot], slot, size, -1);
      basis[slot][slot] = 1;
    }
    double[] ones = new double[size];
    Arrays.fill(ones, 1);
    assertRefusedForGrowth(LuMethod.DENSE, basis, size - 1, ones);
  }

  /** A small row singleton leaves large multipliers in L. */
  @Test
  void aGrowingSparseSpikeIsRefused() {
    double[][] basis = {{1e-8, 1, 1}, {0, 1, 2}, {0, 3, 1}};
    assertRefusedForGrowth(LuMethod.MARKOWITZ, basis, 1, new double[] {1, 0, 0});
  }

  @Test
  void aPivotThatCancelsFailsTheAccuracyCheck() {
    Random random = new Random(8);
    double[][] basis = Bases.random(random, 20, 6);
    double[] weight = random.doubles(20, 0.5, 1).toArray();
    weight[4] = 1e-10;
    double[] column = new double[20];
    Bases.sparse(basis).multiply(weight, column);
    try (BasisLu lu = Bases.engine(LuMethod.MARKOWITZ)) {
      lu.factor(Bases.sparse(basis));
      assertEquals(UpdateStatus.NEEDS_REFACTOR, lu.update(4, column));
      assertEquals(UpdateStatus.OK, lu.update(5, column));
    }
  }

  @ParameterizedTest
  @EnumSource
  void theHintComesWithWorkAndGoesWithRefactoring(LuMethod method) {
    Random random = new Random(6);
    try (BasisLu lu = Bases.engine(method)) {
      lu.factor(Bases.sparse(Bases.random(random, 40, 2)));
      while (!lu.refactorPays()) {
        double[] column = Bases.column(random, 40, 3);
        int slot = Bases.largestAt(Bases.solve(lu, false, column));
        assertEquals(UpdateStatus.OK, lu.update(slot, column));
      }
      assertTrue(lu.updateCount() > 3 && lu.updateCount() < 200, "after " + lu.updateCount());
      lu.refactor();
      assertFalse(lu.refactorPays());
    }
  }

  private static void assertRefusedForGrowth(
      LuMethod method, double[][] basis, int slot, double[] column) {
    try (BasisLu lu = Bases.engine(method);
        BasisLu lenient =
            new BasisLu(LuOptions.builder().method(method).growthLimit(1e12).build())) {
      lu.factor(Bases.sparse(basis));
      lenient.factor(Bases.sparse(basis));
      assertEquals(UpdateStatus.NEEDS_REFACTOR, lu.update(slot, column));
      assertEquals(0, lu.updateCount());
      assertEquals(UpdateStatus.OK, lenient.update(slot, column));
    }
  }

  /** Returns a random slot whose pivot is at least a fifth of the largest. */
  private static int leavingSlot(Random random, double[] solution) {
    int slot;
    do {
      slot = random.nextInt(solution.length);
    } while (Math.abs(solution[slot]) < 0.2 * Bases.norm(solution));
    return slot;
  }
}
