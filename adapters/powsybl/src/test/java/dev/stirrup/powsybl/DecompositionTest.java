package dev.stirrup.powsybl;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.powsybl.math.matrix.DenseMatrix;
import com.powsybl.math.matrix.LUDecomposition;
import com.powsybl.math.matrix.Matrix;
import com.powsybl.math.matrix.MatrixException;
import com.powsybl.math.matrix.MatrixFactory;
import com.powsybl.math.matrix.SparseMatrixFactory;
import dev.stirrup.lu.LuOptions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The contracts of {@code Matrix} and {@code LUDecomposition}, with PowSyBl's as the reference. */
class DecompositionTest {
  private static final int SIZE = 25;
  private final MatrixFactory ours = new StirrupMatrixFactory();
  private final MatrixFactory own = new SparseMatrixFactory();

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void solvesAndUpdatesAreKlus(boolean incremental) {
    assertArrayEquals(solutions(own, incremental), solutions(ours, incremental), 1e-13);
  }

  @Test
  void threadsShareAFactory() {
    double[] expected = solutions(own, true);
    IntStream.range(0, 16)
        .parallel()
        .forEach(turn -> assertArrayEquals(expected, solutions(ours, true), 1e-13));
  }

  @Test
  void withoutMemoryOfPatternsTheBitsRepeat() {
    MatrixFactory forgetful = new StirrupMatrixFactory(LuOptions.defaults(), 0);
    assertArrayEquals(solutions(forgetful, true), solutions(forgetful, true));
  }

  @Test
  void bothRefuseTheSameMatrices() {
    for (MatrixFactory factory : List.of(own, ours)) {
      assertThrows(MatrixException.class, factory.create(2, 3, 0)::decomposeLU);
      Matrix a = factory.create(2, 2, 4);
      a.set(0, 0, 1);
      a.set(1, 0, 2);
      a.set(0, 1, 2);
      try (LUDecomposition lu = a.decomposeLU()) {
        a.set(1, 1, 4);
        assertThrows(MatrixException.class, lu::update);
      }
      assertThrows(MatrixException.class, a::decomposeLU);
      Matrix gap = factory.create(3, 3, 2);
      gap.add(0, 0, 1);
      gap.add(2, 2, 1);
      assertThrows(MatrixException.class, gap::decomposeLU);
    }
  }

  @Test
  void aFailedUpdateLeavesNoStaleFactorsAndCanBeRepeated() {
    Matrix a = ours.create(1, 1, 1);
    Matrix.Element entry = a.addAndGetElement(0, 0, 2);
    LUDecomposition lu = a.decomposeLU();
    double[] x = {8};
    for (double bad : new double[] {0, Double.NaN}) {
      entry.set(bad);
      assertThrows(MatrixException.class, lu::update);
      assertThrows(MatrixException.class, () -> lu.solve(x));
    }
    entry.set(4);
    lu.update();
    assertThrows(MatrixException.class, () -> lu.solve(new double[2]));
    lu.solve(x);
    assertEquals(2, x[0]);
    lu.close();
    lu.close();
    assertThrows(MatrixException.class, () -> lu.solve(x));
  }

  @Test
  void arithmeticStaysWithStirrup() {
    Matrix a = ring(ours);
    Matrix b = ring(own);
    Matrix result = a.transpose().times(a).add(b);
    assertEquals(b.transpose().times(b).add(a).toDense(), result.toDense());
    assertEquals(a.getClass(), result.getClass());
    assertEquals(a, b.to(ours));
    assertEquals(b, a.to(own));
  }

  /** Returns all four kinds of solution, before and after the values change. */
  private static double[] solutions(MatrixFactory factory, boolean incremental) {
    Random random = new Random(1);
    Matrix a = ring(factory);
    List<Double> all = new ArrayList<>();
    try (LUDecomposition lu = a.decomposeLU()) {
      for (int turn = 0; turn < 3; turn++) {
        double[] x = random.doubles(SIZE).toArray();
        DenseMatrix many = new DenseMatrix(SIZE, 18, random.doubles(SIZE * 18).toArray());
        lu.solve(x);
        lu.solveTransposed(x);
        lu.solve(many);
        lu.solveTransposed(many);
        Arrays.stream(x).forEach(all::add);
        many.iterateNonZeroValue((i, j, value) -> all.add(value));
        a.addAtIndex(random.nextInt(3 * SIZE), 0.5);
        lu.update(incremental);
      }
    }
    return all.stream().mapToDouble(Double::doubleValue).toArray();
  }

  private static Matrix ring(MatrixFactory factory) {
    Matrix a = factory.create(SIZE, SIZE, 10);
    for (int j = 0; j < SIZE; j++) {
      a.add((j + 7) % SIZE, j, 1);
      a.add(j, j, 5 + j % 3);
      a.add((j + 1) % SIZE, j, -2);
    }
    return a;
  }
}
