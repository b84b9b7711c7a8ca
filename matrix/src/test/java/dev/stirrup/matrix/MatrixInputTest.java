package dev.stirrup.matrix;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

class MatrixInputTest {
  private static int[] ints(int... values) {
    return values;
  }

  private static double[] doubles(double... values) {
    return values;
  }

  private static InputOptions declared(Triangle triangle) {
    return InputOptions.builder().triangle(triangle).build();
  }

  private static void assertNames(String cause, Executable action) {
    var refusal = assertThrows(IllegalArgumentException.class, action);
    assertTrue(refusal.getMessage().contains(cause), refusal.getMessage());
  }

  @Test
  void oneBasedColumnsWithLongPointers() {
    var options = InputOptions.builder().base(1).triangle(Triangle.LOWER).build();
    var a =
        SymmetricMatrix.fromCsc(
            5,
            new long[] {1, 3, 6, 8, 8, 9},
            ints(1, 2, 2, 3, 5, 3, 4, 5),
            doubles(2, 1, 4, 1, 1, 3, 2, 2),
            options);
    double[] b = new double[5];
    a.multiply(doubles(1, 2, 3, 4, 5), b);
    assertArrayEquals(doubles(4, 17, 19, 6, 12), b);
    assertEquals(new InputReport(0, 0, 1), a.report());
    assertEquals(7, a.normInf());
    assertEquals(2, a.get(2, 3));
  }

  /** Whole values make every sum exact, so a dense accumulation is an exact reference. */
  @Property(seed = "6", tries = 500)
  void anyInputMatchesADenseAccumulation(@ForAll long seed, @ForAll Triangle triangle) {
    var random = new Random(seed);
    int n = 1 + random.nextInt(8);
    int base = random.nextInt(2);
    int pairs = random.nextInt(30);
    int copies = triangle == Triangle.FULL ? 2 : 1;
    int[] rows = new int[pairs * copies];
    int[] cols = new int[rows.length];
    double[] values = new double[rows.length];
    double[][] expected = new double[n][n];
    var positions = new HashSet<List<Integer>>();
    int dropped = 0;
    for (int k = 0; k < rows.length; k++) {
      boolean image = k >= pairs;
      int i = image ? cols[k - pairs] - base : random.nextInt(-1, n + 1);
      int j = image ? rows[k - pairs] - base : random.nextInt(-1, n + 1);
      boolean swap = triangle == Triangle.EITHER && (i < j) != ((i + j) % 2 == 0);
      rows[k] = base + (swap ? j : i);
      cols[k] = base + (swap ? i : j);
      values[k] = image ? values[k - pairs] : random.nextInt(-3, 4);
      boolean wrongSide = triangle == Triangle.LOWER ? i < j : triangle == Triangle.UPPER && i > j;
      if (Math.min(i, j) < 0 || Math.max(i, j) >= n || wrongSide) {
        values[k] = Double.NaN;
        dropped++;
        continue;
      }
      positions.add(List.of(rows[k], cols[k]));
      expected[i][j] += values[k];
      expected[j][i] += i != j && triangle != Triangle.FULL ? values[k] : 0;
    }
    var options = InputOptions.builder().base(base).triangle(triangle).lenient(true).build();
    var a = SymmetricMatrix.fromTriplets(n, rows, cols, values, options);
    int diagonals = (int) positions.stream().filter(at -> at.get(0).equals(at.get(1))).count();
    assertEquals(
        new InputReport(rows.length - dropped - positions.size(), dropped, n - diagonals),
        a.report());
    assertMatches(expected, a);
    double[] doubled = Arrays.stream(values).map(value -> 2 * value).toArray();
    assertEquals(2 * a.normInf(), a.withValues(doubled).normInf());
    assertMatches(expected, a.withValues(doubled).withValues(values));
  }

  private static void assertMatches(double[][] expected, SymmetricMatrix a) {
    int n = a.size();
    double[] x = new Random(n).ints(n, 1, 9).asDoubleStream().toArray();
    double[] y = new double[n];
    a.multiply(x, y);
    double norm = 0;
    for (int i = 0; i < n; i++) {
      double sum = 0;
      for (int j = 0; j < n; j++) {
        sum += expected[i][j] * x[j];
        assertEquals(expected[i][j], a.get(i, j), 0);
        assertEquals(expected[i][j], a.toSparse().get(i, j), 0);
      }
      assertEquals(sum, y[i], 0);
      norm = Math.max(norm, Arrays.stream(expected[i]).map(Math::abs).sum());
    }
    assertEquals(norm, a.normInf());
    assertArrayEquals(DenseMatrix.fromRows(expected).values(), a.toDense().values(), 0);
  }

  @Test
  void mistakesAreNamed() {
    int[] two = ints(0, 1);
    double[] ones = doubles(1, 1);
    assertNames("n is -1", () -> SymmetricMatrix.fromTriplets(-1, two, two, ones));
    assertNames("rows[1] is 2", () -> SymmetricMatrix.fromTriplets(2, ints(0, 2), two, ones));
    assertNames("cols[0] is -1", () -> SparseMatrix.fromTriplets(2, 2, two, ints(-1, 0), ones));
    assertNames("cols has length 1", () -> SymmetricMatrix.fromTriplets(2, two, ints(0), ones));
    assertNames("values has length 1", () -> SymmetricMatrix.fromTriplets(2, two, two, doubles(1)));
    assertNames(
        "values[1] is NaN, at (1, 1)",
        () -> SymmetricMatrix.fromTriplets(2, two, two, doubles(1, Double.NaN)));
    assertNames(
        "sum to infinity",
        () -> SymmetricMatrix.fromTriplets(1, ints(0, 0), ints(0, 0), doubles(1e308, 1e308)));
    assertNames("both triangles", () -> SymmetricMatrix.fromTriplets(2, two, ints(1, 0), ones));
    assertNames(
        "declared LOWER",
        () -> SymmetricMatrix.fromTriplets(2, two, ints(1, 1), ones, declared(Triangle.LOWER)));
    assertNames(
        "not symmetric at (1, 0)",
        () ->
            SymmetricMatrix.fromTriplets(
                2, two, ints(1, 0), doubles(1, 2), declared(Triangle.FULL)));
    assertNames(
        "not given",
        () -> SymmetricMatrix.fromTriplets(2, two, ints(0, 0), ones, declared(Triangle.FULL)));
    assertNames("start has length 2", () -> SymmetricMatrix.fromCsc(2, two, two, ones));
    assertNames("start[0] is 1", () -> SymmetricMatrix.fromCsc(2, ints(1, 2, 3), two, ones));
    assertNames("start[2] is 2, below", () -> SymmetricMatrix.fromCsc(2, ints(0, 3, 2), two, ones));
    assertNames(
        "row has length 2",
        () ->
            SparseMatrix.fromCsc(
                2, 1, new long[] {0, 2 + (1L << 32)}, two, ones, InputOptions.defaults()));
    assertNames("row[1] is 1", () -> SparseMatrix.fromCsc(1, 1, ints(0, 2), two, ones));
    assertNames("base is 2", () -> InputOptions.builder().base(2));
    assertNames(
        "same array", () -> SymmetricMatrix.fromTriplets(2, two, two, ones).multiply(ones, ones));
    assertNames("values[1] is Infinity", () -> DenseMatrix.of(1, 2, doubles(0, 1 / 0.0)));
    assertNames("rows[1] has length 1", () -> DenseMatrix.fromRows(new double[][] {ones, {1}}));
    assertNames("more than", () -> DenseMatrix.of(65536, 65536, new double[0]));
  }

  @Test
  void emptyMatricesWork() {
    var a = SymmetricMatrix.fromTriplets(0, ints(), ints(), doubles());
    a.multiply(doubles(), doubles());
    assertEquals(0, a.normInf());
    assertEquals(0, a.toDense().rows());
    assertEquals(
        3, SymmetricMatrix.fromCsc(3, new int[4], ints(), doubles()).report().diagonalsMissing());
  }

  @Test
  void denseInputFollowsItsDeclaration() {
    var dense = DenseMatrix.fromRows(new double[][] {{1, 2}, {3, 0}});
    assertArrayEquals(
        doubles(1, 3, 3, 0), SymmetricMatrix.fromDense(dense, Triangle.LOWER).toDense().values());
    assertArrayEquals(
        doubles(1, 2, 2, 0), SymmetricMatrix.fromDense(dense, Triangle.UPPER).toDense().values());
    assertNames("not symmetric at (1, 0)", () -> SymmetricMatrix.fromDense(dense));
    assertNames("not square", () -> SymmetricMatrix.fromDense(DenseMatrix.of(1, 2, new double[2])));
  }

  @Test
  void aGeneralMatrixKeepsItsOwnCopies() {
    int[] rows = ints(1, 0, 1, 1);
    double[] values = doubles(5, 1, 2, 4);
    var a = SparseMatrix.fromTriplets(2, 3, rows, ints(2, 0, 0, 2), values);
    rows[0] = 9;
    values[0] = 9;
    a.values()[0] = 9;
    assertArrayEquals(ints(0, 2, 2, 3), a.columnStarts());
    assertArrayEquals(doubles(1, 2, 9), a.values());
    assertEquals(2, a.copyColumn(0, rows, values));
    assertArrayEquals(ints(0, 1, 1, 1), rows);
    assertArrayEquals(doubles(1, 2, 2, 4), values);
    double[] y = doubles(7, 7);
    a.multiply(doubles(1, 2, 3), y);
    assertArrayEquals(doubles(1, 29), y);
    double[] z = doubles(7, 7, 7);
    a.multiplyTransposed(doubles(1, 2), z);
    assertArrayEquals(doubles(5, 0, 18), z);
    assertThrows(IndexOutOfBoundsException.class, () -> a.get(2, 0));
  }
}
