package dev.stirrup.lu;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.stirrup.matrix.SparseMatrix;
import dev.stirrup.memory.Blocks;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@link SparseLu}: when it keeps its pivots, when it does not, and that it solves either way. */
class RefactorTest {
  @Property(tries = 60, seed = "11")
  void driftingValuesKeepTheirPivots(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 40) int size,
      @ForAll LuMethod method,
      @ForAll LuScaling scaling) {
    Random random = new Random(seed);
    SparseMatrix a = Bases.sparse(Bases.random(random, size, random.nextInt(4)));
    try (SparseLu lu = new SparseLu(LuOptions.builder().method(method).scaling(scaling).build())) {
      for (int step = 0; step < 4; step++) {
        SparseMatrix next = drifted(random, a, 0.01);
        assertEquals(LuStatus.OK, lu.refactor(next));
        assertEquals(step > 0, lu.keptPivots());
        assertSolves(lu, next, 1e-13);
        assertTrue(lu.pivotRatio() > 0 && lu.pivotRatio() <= 1);
      }
    }
  }

  @Property(tries = 60, seed = "12")
  void unrelatedValuesAreSolvedWithWhateverPivots(
      @ForAll long seed, @ForAll @IntRange(min = 2, max = 80) int size) {
    Random random = new Random(seed);
    SparseMatrix a = Bases.sparse(Bases.random(random, size, 3));
    try (SparseLu lu = new SparseLu()) {
      for (int step = 0; step < 6; step++) {
        SparseMatrix next = a.withValues(random.doubles(a.entries(), -1, 1).toArray());
        assertEquals(LuStatus.OK, lu.refactor(next));
        assertSolves(lu, next, 1e-11);
      }
    }
  }

  /** The larger grid has too many updates to list, and is eliminated by columns. */
  @ParameterizedTest
  @ValueSource(ints = {6, 70})
  void aGridKeepsItsPivots(int side) {
    try (SparseLu lu = new SparseLu()) {
      lu.factor(Bases.grid(side, -2, 2, 0.5));
      long entries = lu.factorEntries();
      SparseMatrix next = Bases.grid(side, -3, 2, 1);
      assertEquals(LuStatus.OK, lu.refactor(next));
      assertTrue(lu.keptPivots());
      assertEquals(entries, lu.factorEntries());
      assertSolves(lu, next, 1e-14);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1e-20, 1e-9, 1e-3})
  void aPivotThatShrinksIsGivenUp(double pivot) {
    SparseMatrix a = Bases.sparse(new double[][] {{4, 1}, {1, 3}});
    try (SparseLu lu = new SparseLu()) {
      lu.factor(a);
      SparseMatrix next = a.withValues(new double[] {pivot, 1, 1, pivot});
      assertEquals(LuStatus.OK, lu.refactor(next));
      assertFalse(lu.keptPivots());
      assertSolves(lu, next, 1e-15);
      lu.refactor(next);
      assertTrue(lu.keptPivots());
    }
  }

  /** Every multiplier is -1, and the last column doubles at each step. */
  @Test
  void growthIsNoticed() {
    int size = 40;
    double[][] tame = new double[size][size];
    double[][] growing = new double[size][size];
    for (int j = 0; j < size; j++) {
      Arrays.fill(tame[j], j == size - 1 ? 0 : j, size, 0.01);
      Arrays.fill(growing[j], j == size - 1 ? 0 : j, size, j == size - 1 ? 1 : -1);
      tame[j][j] = 1;
      growing[j][j] = 1;
    }
    try (SparseLu lu = new SparseLu(LuOptions.builder().method(LuMethod.DENSE).build())) {
      lu.factor(Bases.sparse(tame));
      lu.refactor(Bases.sparse(tame));
      assertTrue(lu.keptPivots());
      lu.refactor(Bases.sparse(growing));
      assertFalse(lu.keptPivots());
    }
  }

  @Test
  void aStoredZeroMayBecomeAnEntry() {
    SparseMatrix full = Bases.grid(5, -1, 2, -0.5);
    double[] values = full.values();
    values[1] = 0;
    values[values.length - 2] = 0;
    try (SparseLu lu = new SparseLu()) {
      lu.factor(full.withValues(values));
      assertEquals(LuStatus.OK, lu.refactor(full));
      assertTrue(lu.keptPivots());
      assertSolves(lu, full, 1e-14);
    }
  }

  /** With its border zero, an arrowhead is eliminated from the border, which would fill it. */
  @Test
  void pivotsThatStoredZerosWouldSpoilAreNotKept() {
    int size = 200;
    double[][] arrow = new double[size][size];
    for (int j = 0; j < size; j++) {
      arrow[0][j] = 1;
      arrow[j][0] = 1;
      arrow[j][j] = size;
    }
    SparseMatrix a = Bases.sparse(arrow);
    try (SparseLu lu = new SparseLu()) {
      lu.factor(a.withValues(Arrays.stream(a.values()).map(v -> v == 1 ? 0 : v).toArray()));
      assertTrue(lu.analysis().isEmpty());
      assertEquals(LuStatus.OK, lu.refactor(a));
      assertEquals(a.entries(), lu.factorEntries());
      assertEquals(a.entries(), lu.analysis().orElseThrow().factorEntries());
    }
  }

  @Test
  void aSharedAnalysisGivesTheSameBitsInEveryThread() {
    SparseMatrix a = Bases.grid(12, -3, 2, 1);
    SparseMatrix next = drifted(new Random(1), a, 0.1);
    double[] expected = new Random(2).doubles(a.rows()).toArray();
    double[] b = expected.clone();
    LuAnalysis analysis;
    try (SparseLu first = new SparseLu()) {
      first.factor(a);
      analysis = first.analysis().orElseThrow();
      first.refactor(next);
      first.solve(expected);
      assertThrows(
          IllegalArgumentException.class, () -> first.refactor(Bases.grid(3, 1, 3, 1), analysis));
      assertTrue(first.keptPivots());
    }
    IntStream.range(0, 4)
        .parallel()
        .forEach(
            thread -> {
              try (SparseLu lu = new SparseLu()) {
                assertEquals(LuStatus.OK, lu.refactor(next, analysis));
                assertTrue(lu.keptPivots());
                double[] x = b.clone();
                lu.solve(x);
                assertArrayEquals(expected, x);
              }
            });
  }

  @Test
  void anotherPatternIsFactoredAfresh() {
    try (SparseLu lu = new SparseLu()) {
      lu.factor(Bases.sparse(new double[][] {{1, 1}, {0, 1}}));
      SparseMatrix other = Bases.sparse(new double[][] {{1, 0}, {1, 1}});
      assertEquals(LuStatus.OK, lu.refactor(other));
      assertFalse(lu.keptPivots());
      assertSolves(lu, other, 1e-15);
      SparseMatrix empty = Bases.sparse(new double[0][]);
      for (int turn = 0; turn < 2; turn++) {
        assertEquals(LuStatus.OK, lu.refactor(empty));
        lu.solve(3, new double[0], 0);
      }
    }
  }

  @Test
  void refusedMemoryIsAStatusOrAFreshFactorization() {
    SparseMatrix a = Bases.grid(8, -1, 2, -1);
    Blocks memory = new Blocks();
    try (SparseLu lu = new SparseLu(LuOptions.defaults(), memory);
        SparseLu starved = new SparseLu(LuOptions.builder().memoryLimit(64).build())) {
      lu.factor(a);
      memory.failAfter(0);
      assertEquals(LuStatus.OK, lu.refactor(a));
      assertFalse(lu.keptPivots());
      assertSolves(lu, a, 1e-15);
      assertEquals(LuStatus.OUT_OF_MEMORY, starved.refactor(a, lu.analysis().orElseThrow()));
      assertEquals(0, starved.offHeapBytes());
    }
  }

  @Test
  void misuseChangesNothing() {
    SparseMatrix a = Bases.grid(2, -1, 2, -1);
    SparseLu lu = new SparseLu();
    assertThrows(IllegalStateException.class, () -> lu.solve(new double[4]));
    assertThrows(IllegalStateException.class, lu::analysis);
    lu.factor(a);
    lu.refactor(a);
    double[] x = {1, 2, 3, 4, 5, 6, 7, Double.NaN};
    assertThrows(IllegalArgumentException.class, () -> lu.solve(x));
    assertThrows(IllegalArgumentException.class, () -> lu.solve(2, x, 4));
    assertThrows(IllegalArgumentException.class, () -> lu.solve(2, x, 3));
    assertThrows(IllegalArgumentException.class, () -> lu.solve(-1, x, 4));
    assertThrows(IllegalArgumentException.class, () -> lu.solve(3, x, Integer.MAX_VALUE));
    assertEquals(1, x[0]);
    SparseMatrix wide = SparseMatrix.fromTriplets(1, 2, new int[0], new int[0], new double[0]);
    assertThrows(IllegalArgumentException.class, () -> lu.refactor(wide));
    assertSolves(lu, a, 1e-15);
    assertEquals(LuStatus.SINGULAR, lu.refactor(a.withValues(new double[a.entries()])));
    assertEquals(0, lu.rank());
    assertThrows(IllegalStateException.class, () -> lu.solve(new double[4]));
    lu.close();
    assertThrows(IllegalStateException.class, () -> lu.refactor(a));
    assertThrows(IllegalStateException.class, lu::uncertainPivots);
  }

  private static SparseMatrix drifted(Random random, SparseMatrix a, double amount) {
    return a.withValues(
        Arrays.stream(a.values()).map(v -> v * (1 + random.nextDouble(-amount, amount))).toArray());
  }

  /** Checks single, refined and blocked solves, with A and its transpose. */
  private static void assertSolves(SparseLu lu, SparseMatrix a, double bound) {
    int size = a.rows();
    int count = 6;
    int stride = size + 1;
    double[] given = new Random(size).doubles(count * stride, 0.5, 2).toArray();
    for (boolean transposed : new boolean[] {false, true}) {
      double[] many = given.clone();
      if (transposed) {
        lu.solveTransposed(count, many, stride);
      } else {
        lu.solve(count, many, stride);
      }
      for (int from = 0; from < many.length; from += stride) {
        double[] b = Arrays.copyOfRange(given, from, from + size);
        double[] x = b.clone();
        double[] refined = b.clone();
        if (transposed) {
          lu.solveTransposed(x);
          lu.solveTransposedRefined(refined, 3, 0);
        } else {
          lu.solve(x);
          lu.solveRefined(refined, 3, 0);
        }
        assertEquals(0, Bases.backwardError(a, transposed, x, b), bound);
        assertEquals(0, Bases.backwardError(a, transposed, refined, b), 5e-16);
        assertArrayEquals(x, Arrays.copyOfRange(many, from, from + size));
        assertEquals(given[from + size], many[from + size]);
      }
    }
  }
}
