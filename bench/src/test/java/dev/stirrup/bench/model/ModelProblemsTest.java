package dev.stirrup.bench.model;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.stream.Stream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ModelProblemsTest {
  static Stream<ModelProblem> models() {
    return Stream.of(
        Grids.laplacian(2, 1, 0),
        Grids.laplacian(2, 7, 1.7),
        Grids.laplacian(3, 4, 4.1),
        Grids.poissonControl(2, 4),
        Grids.poissonControl(3, 3),
        Meshes.laplacian(1, 1),
        Meshes.laplacian(40, 2),
        Meshes.poissonControl(15, 3),
        QuadraticPrograms.predictiveControl(1, 1, 1, 1),
        QuadraticPrograms.predictiveControl(3, 2, 6, 2),
        QuadraticPrograms.portfolio(1, 3, 3),
        QuadraticPrograms.portfolio(30, 4, 4));
  }

  @ParameterizedTest
  @MethodSource("models")
  void theStatedInertiaIsThatOfTheEigenvalues(ModelProblem model) {
    int n = model.matrix().size();
    var dense = new Array2DRowRealMatrix(n, n);
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        dense.setEntry(i, j, model.matrix().get(i, j));
      }
    }
    int positive = 0;
    int negative = 0;
    for (double eigenvalue : new EigenDecomposition(dense).getRealEigenvalues()) {
      positive += eigenvalue > 1e-9 ? 1 : 0;
      negative += eigenvalue < -1e-9 ? 1 : 0;
    }
    assertEquals(model.positive(), positive);
    assertEquals(model.negative(), negative);
  }

  @Test
  void refusesWhatItCannotGenerate() {
    assertThrows(IllegalArgumentException.class, () -> Grids.laplacian(2, 0, 0));
    assertThrows(IllegalArgumentException.class, () -> Grids.laplacian(3, 2000, 0));
    assertThrows(IllegalArgumentException.class, () -> Grids.laplacian(2, 3, 4));
    assertThrows(IllegalArgumentException.class, () -> Grids.laplacian(2, 3, Double.NaN));
    assertThrows(IllegalArgumentException.class, () -> QuadraticPrograms.portfolio(5, -1, 1));
  }
}
