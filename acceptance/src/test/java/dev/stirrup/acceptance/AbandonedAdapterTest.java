package dev.stirrup.acceptance;

import static org.junit.jupiter.api.Assertions.assertTrue;

import com.powsybl.math.matrix.Matrix;
import com.powsybl.math.matrix.MatrixFactory;
import dev.stirrup.ejml.EjmlSolver;
import dev.stirrup.ejml.EjmlSolvers;
import dev.stirrup.ojalgo.OjAlgoDecomposition;
import dev.stirrup.ojalgo.OjAlgoSolvers;
import dev.stirrup.powsybl.StirrupMatrixFactory;
import dev.stirrup.solve.SolverOptions;
import java.lang.ref.Reference;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.ojalgo.matrix.store.SparseStore;

/** Hosts do not close their solvers, so collecting those must free the off-heap memory. */
@Isolated
class AbandonedAdapterTest {
  private static final int SIZE = 5000;
  private final MatrixFactory factory = new StirrupMatrixFactory();

  @ParameterizedTest
  @ValueSource(strings = {"ejml symmetric", "ejml general", "ojalgo", "powsybl"})
  void collectionFreesTheFactors(String kind) throws Exception {
    List<Object> solvers = new ArrayList<>();
    for (int k = 0; k < 4; k++) {
      solvers.add(factored(kind));
    }
    // Whatever earlier tests dropped goes first, so that only these solvers can explain the fall.
    long held = collect();
    Reference.reachabilityFence(solvers);
    solvers.clear();
    long pivotBytes = 4L * SIZE * Double.BYTES;
    for (int tries = 0; held - collect() < pivotBytes; tries++) {
      assertTrue(tries < 50, "the memory is still held");
    }
  }

  /** Returns the bytes that all solvers hold, once a collection frees no more. */
  private static long collect() throws ReflectiveOperationException, InterruptedException {
    Field field = Class.forName("dev.stirrup.memory.OffHeapPressure").getDeclaredField("TOTAL");
    field.setAccessible(true);
    AtomicLong total = (AtomicLong) field.get(null);
    long before;
    do {
      before = total.get();
      System.gc();
      Thread.sleep(50);
    } while (total.get() < before);
    return before;
  }

  private Object factored(String kind) {
    if (kind.startsWith("ejml")) {
      EjmlSolver solver =
          kind.endsWith("general") ? EjmlSolvers.general() : EjmlSolvers.symmetric();
      assertTrue(solver.setA(CommonOps_DSCC.identity(SIZE)));
      return solver;
    }
    if (kind.equals("ojalgo")) {
      SparseStore<Double> a = SparseStore.R064.make(SIZE, SIZE);
      IntStream.range(0, SIZE).forEach(i -> a.set(i, i, 1.0));
      OjAlgoDecomposition solver = OjAlgoSolvers.positiveDefinite(SolverOptions.defaults());
      assertTrue(solver.compute(a));
      return solver;
    }
    Matrix a = factory.create(SIZE, SIZE, SIZE);
    IntStream.range(0, SIZE).forEach(i -> a.set(i, i, 1));
    return a.decomposeLU();
  }
}
