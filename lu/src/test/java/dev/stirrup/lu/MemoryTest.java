package dev.stirrup.lu;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import dev.stirrup.matrix.SparseMatrix;
import dev.stirrup.memory.Blocks;
import java.lang.management.ManagementFactory;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class MemoryTest {
  private static final int SIZE = 45;

  private final Random random = new Random(1);
  private final double[][] basis = Bases.random(random, SIZE, 14);
  private final SparseMatrix matrix = Bases.sparse(basis);

  @ParameterizedTest
  @EnumSource
  void everyAllocationOfAFactorizationMayFail(LuMethod method) {
    LuOptions options = LuOptions.builder().method(method).build();
    Blocks counted = new Blocks();
    try (BasisLu reference = new BasisLu(options, counted)) {
      reference.factor(matrix);
      assertTrue(counted.allocations() >= 3);
      for (int successes = 0; successes < counted.allocations(); successes++) {
        Blocks memory = new Blocks();
        try (BasisLu lu = new BasisLu(options, memory)) {
          memory.failAfter(successes);
          assertEquals(LuStatus.OUT_OF_MEMORY, lu.factor(matrix));
          assertEquals(0, lu.offHeapBytes());
          assertThrows(IllegalStateException.class, () -> lu.ftran(new double[SIZE]));
          assertEquals(LuStatus.OK, lu.refactor());
          assertArrayEquals(
              Bases.solve(reference, true, basis[0]), Bases.solve(lu, true, basis[0]));
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void everyAllocationOfAnUpdateMayFail(LuMethod method) {
    LuOptions options = LuOptions.builder().method(method).build();
    Blocks memory = new Blocks();
    int refusals = 0;
    try (BasisLu lu = new BasisLu(options, memory);
        BasisLu reference = new BasisLu(options)) {
      lu.factor(matrix);
      reference.factor(matrix);
      for (int pivot = 0; pivot < 20; pivot++) {
        double[] column = Bases.column(random, SIZE, 5);
        double[] solution = Bases.solve(reference, false, column);
        int slot = Bases.largestAt(solution);
        // The first allocation fails, then each retry gets one further.
        memory.failAfter(0);
        while (lu.update(slot, column) == UpdateStatus.NEEDS_REFACTOR) {
          assertTrue(++refusals < 100);
          assertArrayEquals(solution, Bases.solve(lu, false, column));
          memory.failAfter(1);
        }
        assertEquals(UpdateStatus.OK, reference.update(slot, column));
      }
      assertTrue(refusals > 0);
      assertArrayEquals(Bases.inverses(reference), Bases.inverses(lu));
      assertEquals(reference.offHeapBytes(), lu.offHeapBytes());
    }
  }

  @Test
  void theLimitHoldsAndEarlierBasesDoNotCountAgainstIt() {
    SparseMatrix sparse = Bases.sparse(Bases.random(random, 200, 0));
    long needed;
    try (BasisLu lu = new BasisLu()) {
      lu.factor(matrix);
      needed = lu.offHeapBytes();
    }
    try (BasisLu tight = new BasisLu(LuOptions.builder().memoryLimit(needed - 1).build());
        BasisLu enough = new BasisLu(LuOptions.builder().memoryLimit(needed).build())) {
      assertEquals(LuStatus.OUT_OF_MEMORY, tight.factor(matrix));
      assertEquals(LuStatus.OK, enough.factor(sparse));
      assertEquals(LuStatus.OK, enough.factor(matrix));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"MARKOWITZ", "DENSE"})
  void doubtfulPivotsAllocateNothing(LuMethod method) {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    double[][] walk = DegenerateBasis.BIRTH_DEATH.generate(random, SIZE);
    DegenerateBasis.disguise(random, walk, 30);
    SparseMatrix singular = Bases.sparse(walk);
    long fewest = Long.MAX_VALUE;
    try (BasisLu lu = Bases.engine(method)) {
      for (int round = 0; round < 8 && fewest > 0; round++) {
        long before = threads.getCurrentThreadAllocatedBytes();
        assertEquals(LuStatus.SINGULAR, lu.factor(singular));
        lu.factor(matrix);
        assertEquals(UpdateStatus.SINGULAR_BASIS, lu.update(0, basis[1]));
        fewest = Math.min(fewest, threads.getCurrentThreadAllocatedBytes() - before);
      }
    }
    assertEquals(0, fewest);
  }

  @ParameterizedTest
  @EnumSource
  void keepingThePivotsAllocatesNothing(LuScaling scaling) {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    double[] x = new double[5 * SIZE];
    long fewest = Long.MAX_VALUE;
    try (SparseLu lu = new SparseLu(LuOptions.builder().scaling(scaling).build())) {
      for (int round = 0; round < 8 && fewest > 0; round++) {
        long before = threads.getCurrentThreadAllocatedBytes();
        lu.refactor(matrix);
        lu.solve(5, x, SIZE);
        lu.solveTransposed(5, x, SIZE);
        fewest = Math.min(fewest, threads.getCurrentThreadAllocatedBytes() - before);
      }
      assertTrue(lu.keptPivots());
    }
    assertEquals(0, fewest);
  }

  /** The basis is too small for vector kernels, which allocate until they are compiled. */
  @ParameterizedTest
  @CsvSource({
    "DENSE,NONE",
    "MARKOWITZ,NONE",
    "MARKOWITZ,MATCHING",
    "GILBERT_PEIERLS,INFINITY_NORM"
  })
  void steadyStateAllocatesNothing(LuMethod method, LuScaling scaling) {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    SparseMatrix entering = Bases.sparse(Bases.random(random, SIZE, 2));
    SparseVector x = new SparseVector(SIZE);
    double[] dense = new double[SIZE];
    Blocks memory = new Blocks();
    long fewest = Long.MAX_VALUE;
    try (BasisLu lu =
        new BasisLu(LuOptions.builder().method(method).scaling(scaling).build(), memory)) {
      // The compiler may allocate once in any round, as it resolves constants.
      for (int round = 0; round < 8 && fewest > 0; round++) {
        long before = threads.getCurrentThreadAllocatedBytes() + memory.allocations();
        lu.factor(matrix);
        lu.refactor();
        for (int pivot = 0; pivot < 10; pivot++) {
          lu.ftran(x.setColumn(entering, pivot));
          x.copyTo(dense);
          int slot = Bases.largestAt(dense);
          lu.btran(x.clear().set(slot, 1));
          lu.btranRefined(dense, 1, 0);
          lu.update(slot, x.setColumn(entering, pivot));
        }
        assertEquals(10, lu.updateCount());
        if (method != LuMethod.GILBERT_PEIERLS) {
          lu.refactor();
        }
        long after = threads.getCurrentThreadAllocatedBytes() + memory.allocations();
        fewest = Math.min(fewest, after - before);
      }
    }
    assertEquals(0, fewest);
  }
}
