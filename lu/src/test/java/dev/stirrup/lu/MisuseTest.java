package dev.stirrup.lu;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.stirrup.matrix.DenseMatrix;
import dev.stirrup.matrix.SparseMatrix;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class MisuseTest {
  private final double[][] basis = {{2, 1, 0}, {0, 3, 1}, {1, 0, 4}};

  @ParameterizedTest
  @EnumSource
  void badArgumentsAreNamedAndChangeNothing(LuMethod method) {
    DenseMatrix wide = DenseMatrix.of(2, 3, new double[] {1, 2, 3, 4, 5, 6});
    SparseMatrix constraints = SparseMatrix.fromDense(wide);
    double[] bad = {1, Double.NaN, 3};
    double[] good = {1, 2, 3};
    try (BasisLu lu = Bases.engine(method)) {
      lu.factor(Bases.sparse(basis));
      double[][] before = Bases.inverses(lu);
      refused("basis is 2 x 3", () -> lu.factor(wide));
      refused("basis is 2 x 3", () -> lu.factor(constraints));
      refused("basicColumns has length 1", () -> lu.factor(constraints, new int[1]));
      refused("basicColumns[1] is 3", () -> lu.factor(constraints, new int[] {0, 3}));
      refused("x[1] is NaN", () -> lu.ftran(bad));
      refused("x[1] is NaN", () -> lu.btranRefined(bad, 1, 0));
      refused("x has length 4", () -> lu.btran(new double[4]));
      refused("x has length 2", () -> lu.ftran(new SparseVector(2)));
      refused("maxSteps is -1", () -> lu.ftranRefined(good, -1, 0));
      refused("tolerance is NaN", () -> lu.ftranRefined(good, 1, Double.NaN));
      refused("slot is 3", () -> lu.update(3, good));
      refused("slot is -1", () -> lu.update(-1, Bases.sparse(good)));
      refused("slot is 3", () -> lu.refactor(3, good));
      refused("column[1] is NaN", () -> lu.update(0, bad));
      refused("column[1] is NaN", () -> lu.refactor(0, bad));
      refused("column has length 4", () -> lu.refactor(0, new SparseVector(4)));
      assertArrayEquals(new double[] {1, Double.NaN, 3}, bad);
      assertArrayEquals(new double[] {1, 2, 3}, good);
      assertArrayEquals(before, Bases.inverses(lu));
      lu.refactor();
      assertArrayEquals(before, Bases.inverses(lu));
    }
  }

  @Test
  void vectorsAndOptionsRefuseBadValues() {
    SparseVector vector = new SparseVector(2);
    refused("dimension is -1", () -> new SparseVector(-1));
    refused("index is 2", () -> vector.set(2, 1));
    refused("vector[1] is Infinity", () -> vector.set(1, Double.POSITIVE_INFINITY));
    refused("k is 0", () -> vector.value(0));
    refused("column has length 3", () -> vector.setColumn(Bases.sparse(basis), 0));
    refused("pivotThreshold is NaN", () -> LuOptions.builder().pivotThreshold(Double.NaN));
    refused("densePivotThreshold is 0", () -> LuOptions.builder().densePivotThreshold(0));
    refused("singularTolerance is 1", () -> LuOptions.builder().singularTolerance(1));
    refused("maxUpdates is -1", () -> LuOptions.builder().maxUpdates(-1));
    refused("growthLimit is 0.5", () -> LuOptions.builder().growthLimit(0.5));
    refused("memoryLimit is -1", () -> LuOptions.builder().memoryLimit(-1));
  }

  @Test
  void callsOutOfOrderThrow() {
    BasisLu lu = new BasisLu();
    assertThrows(IllegalStateException.class, lu::refactor);
    assertThrows(IllegalStateException.class, lu::rank);
    assertThrows(IllegalStateException.class, () -> lu.ftran(new double[0]));
    lu.factor(Bases.sparse(basis));
    lu.close();
    lu.close();
    assertEquals(0, lu.offHeapBytes());
    assertThrows(IllegalStateException.class, () -> lu.ftran(new double[3]));
    assertThrows(IllegalStateException.class, () -> lu.factor(Bases.sparse(basis)));
    assertThrows(IllegalStateException.class, lu::factors);
  }

  @Test
  void aSecondThreadIsRefusedAndDoesNoHarm() {
    double[][] large = Bases.random(new Random(1), 100, 3);
    AtomicBoolean collided = new AtomicBoolean();
    try (BasisLu lu = new BasisLu()) {
      lu.factor(Bases.sparse(large));
      Runnable refactorUntilCollision =
          () -> {
            for (int k = 0; k < 100_000 && !collided.get(); k++) {
              try {
                lu.refactor();
              } catch (IllegalStateException inUse) {
                collided.set(true);
              }
            }
          };
      CompletableFuture<Void> other =
          CompletableFuture.runAsync(refactorUntilCollision, task -> new Thread(task).start());
      refactorUntilCollision.run();
      other.join();
      assertTrue(collided.get());
      Bases.assertSolves(lu, large, 1e-13);
    }
  }

  private static void refused(String message, Executable call) {
    String given = assertThrows(IllegalArgumentException.class, call).getMessage();
    assertTrue(given.startsWith(message), given);
  }
}
