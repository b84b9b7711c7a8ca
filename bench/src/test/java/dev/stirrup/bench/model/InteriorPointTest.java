package dev.stirrup.bench.model;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.stirrup.bench.Sequence;
import dev.stirrup.matrix.SymmetricMatrix;
import java.io.IOException;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class InteriorPointTest {
  static Stream<ModelProblem> models() {
    return Stream.of(
        Grids.laplacian(2, 6, 0),
        Meshes.poissonControl(20, 1),
        QuadraticPrograms.predictiveControl(3, 2, 6, 2),
        QuadraticPrograms.portfolio(30, 4, 4));
  }

  /**
   * At a solution, the barrier term of a free variable vanishes and that of a bound one is huge.
   */
  @ParameterizedTest
  @MethodSource("models")
  void aRunGoesFromTheIdentityToBarrierTermsManyDecadesApart(ModelProblem model) {
    Sequence run = InteriorPoint.run(model, 1);
    SymmetricMatrix first = run.matrix(0);
    SymmetricMatrix last = run.matrix(run.values().length - 1);
    int variables = model.positive();
    for (int i = 0; i < run.size(); i++) {
      for (int j = 0; j <= i; j++) {
        double given = model.matrix().get(i, j);
        assertEquals(i >= variables ? given : i == j ? 1 : 0, first.get(i, j));
        assertTrue((i == j && i < variables) || last.get(i, j) == given);
      }
    }
    DoubleSummaryStatistics barrier =
        IntStream.range(0, variables)
            .mapToDouble(i -> last.get(i, i) - model.matrix().get(i, i))
            .summaryStatistics();
    assertTrue(barrier.getMin() > 0 && barrier.getMin() < 1e-6, barrier.toString());
    assertTrue(barrier.getMax() > 1e6, barrier.toString());
  }

  @Test
  void aWrittenRunIsReadBack(@TempDir Path folder) throws IOException {
    Sequence run = InteriorPoint.run(QuadraticPrograms.portfolio(5, 2, 1), 1);
    run.write(folder.resolve("run.seq.gz"));
    Sequence read = Sequence.read(folder.resolve("run.seq.gz"));
    assertArrayEquals(
        new Object[] {run.size(), run.rows(), run.columns(), run.values()},
        new Object[] {read.size(), read.rows(), read.columns(), read.values()});
  }

  @Test
  void anIndefiniteHessianIsRefused() {
    ModelProblem helmholtz = Grids.laplacian(2, 5, 1.7);
    assertThrows(IllegalArgumentException.class, () -> InteriorPoint.run(helmholtz, 1));
  }
}
