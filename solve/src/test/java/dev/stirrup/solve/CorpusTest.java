package dev.stirrup.solve;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.stirrup.matrix.SparseMatrix;
import dev.stirrup.matrix.SymmetricMatrix;
import dev.stirrup.matrix.io.MatrixFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Inertia, accuracy and size on the corpus; {@code -Dcorpus.large=true} adds the large folder. */
class CorpusTest {
  private static final String CORPUS = System.getProperty("corpus", "");

  /** The KKT systems on which delayed pivots decide the size of the factor. */
  private static final Set<String> DELAY_PRONE =
      Set.of(
          "medium/stcqp1_2x2_iter10",
          "medium/CRESC132_0000",
          "large/bratu3d",
          "large/cont-300_kkt",
          "large/cvxqp3",
          "large/ncvxqp1");

  @ParameterizedTest
  @ValueSource(strings = {"small/", "hard/"})
  void smallSystems(String folder) throws IOException {
    solveAll(folder);
  }

  @Test
  @Tag("unchecked")
  void mediumSystems() throws IOException {
    solveAll("medium/");
  }

  @ParameterizedTest
  @ValueSource(strings = {"small/", "medium/"})
  @Tag("unchecked")
  void cyclesOnChangingValuesAllocateNothing(String prefix) throws IOException {
    for (String[] reference : rows("reference.tsv", prefix)) {
      SymmetricMatrix a = MatrixFiles.readSymmetric(Path.of(CORPUS, reference[0] + ".mtx.gz"));
      SparseMatrix lower = a.lowerTriangle();
      double[] first = lower.values();
      Random random = new Random(1);
      double[] second = Arrays.stream(first).map(v -> v * random.nextDouble(0.9, 1.1)).toArray();
      double[] b = random.doubles(a.size()).toArray();
      double[] x = new double[a.size()];
      Refinement refinement = new Refinement();
      try (Solver solver = new Solver(SolverOptions.builder().threads(1).build())) {
        solver.warmUp(
            SymmetricMatrix.fromCsc(a.size(), lower.columnStarts(), lower.rowIndices(), first),
            Duration.ZERO);
        SteadyStateTest.assertNoGarbage(
            solver,
            () -> {
              assertTrue(solver.refactor(first).factored() && solver.refactor(second).factored());
              solver.solve(b, x, refinement);
            });
      }
    }
  }

  @Test
  @Tag("unchecked")
  void largeSystems() throws IOException {
    assumeTrue(Boolean.getBoolean("corpus.large"), "not asked for");
    solveAll("large/");
  }

  private static List<String[]> rows(String table, String prefix) throws IOException {
    assumeFalse(CORPUS.isBlank(), "no corpus");
    List<String[]> rows =
        Files.readAllLines(Path.of(CORPUS, table)).stream()
            .filter(line -> line.startsWith(prefix))
            .map(line -> line.split("\t"))
            .toList();
    assertFalse(rows.isEmpty());
    return rows;
  }

  private static void solveAll(String folder) throws IOException {
    for (String[] reference : rows("reference.tsv", folder)) {
      String name = reference[0];
      SymmetricMatrix a = MatrixFiles.readSymmetric(Path.of(CORPUS, name + ".mtx.gz"));
      try (Solver solver = new Solver()) {
        assertTrue(solver.factor(a).factored(), name);
        Inertia inertia = solver.inertia();
        assertTrue(
            inertia.positive() >= Integer.parseInt(reference[3])
                && inertia.negative() >= Integer.parseInt(reference[4]),
            name + " " + inertia);
        double error = refinedError(solver, a);
        assertTrue(error <= 1e-14, name + " " + error);
        if (DELAY_PRONE.contains(name)) {
          long least =
              rows("peers.tsv", name + "\t").stream()
                  .mapToLong(peer -> Long.parseLong(peer[5]))
                  .min()
                  .orElseThrow();
          long stored = solver.statistics().factorEntries();
          assertTrue(stored <= 1.25 * least, name + " stores " + stored + " against " + least);
        }
      }
    }
  }

  private static double refinedError(Solver solver, SymmetricMatrix a) {
    double[] x = new double[a.size()];
    double[] b = new double[a.size()];
    Arrays.fill(x, 1);
    a.multiply(x, b);
    solver.solve(b, x, new Refinement());
    double residual = DenseOracle.norm(residual(a.toSparse(), x, b));
    return residual / (a.normInf() * DenseOracle.norm(x) + DenseOracle.norm(b));
  }

  /** Streams sum with compensation; a plain sum over 10⁵ entries would err by 10⁻¹⁴ itself. */
  private static double[] residual(SparseMatrix a, double[] x, double[] b) {
    int[] start = a.columnStarts();
    int[] rows = a.rowIndices();
    double[] values = a.values();
    double[] residual = new double[b.length];
    for (int j = 0; j < b.length; j++) {
      var terms = IntStream.range(start[j], start[j + 1]).mapToDouble(p -> values[p] * x[rows[p]]);
      residual[j] = b[j] - terms.sum();
    }
    return residual;
  }
}
