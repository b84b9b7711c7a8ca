package dev.stirrup.lu;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.stirrup.matrix.SparseMatrix;
import dev.stirrup.matrix.io.MatrixFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Replays recorded simplex pivots and checks every unrefined solve against the matrix itself. */
class TraceTest {
  private int[] start;
  private int[] rows;
  private double[] values;
  private int[] basis;

  /** The sums of magnitudes in each row and each column of the basis. */
  private double[] rowSum;

  private double[] columnSum;

  @ParameterizedTest
  @CsvSource({
    "25fv47,AUTOMATIC,NONE", "80bau3b,AUTOMATIC,NONE", "d2q06c,AUTOMATIC,NONE",
        "dfl001,AUTOMATIC,NONE",
    "greenbea,AUTOMATIC,NONE", "perold,AUTOMATIC,NONE", "pilot87,AUTOMATIC,NONE",
        "stocfor3,AUTOMATIC,NONE",
    "perold,GILBERT_PEIERLS,MATCHING"
  })
  void everySolveIsBackwardStable(String name, LuMethod method, LuScaling scaling)
      throws IOException {
    String corpus = System.getProperty("corpus", "");
    assumeFalse(corpus.isBlank());
    SparseMatrix matrix = MatrixFiles.readSparse(Path.of(corpus, "simplex", name + ".mtx.gz"));
    List<String> lines = Files.readAllLines(Path.of(corpus, "simplex", name + ".pivots"));
    load(matrix, indices(lines.getFirst()));
    SparseVector column = new SparseVector(basis.length);
    SparseVector x = new SparseVector(basis.length);
    int refused = 0;
    try (BasisLu lu = new BasisLu(LuOptions.builder().method(method).scaling(scaling).build())) {
      assertEquals(LuStatus.OK, lu.factor(matrix, basis));
      for (String line : lines.subList(1, lines.size())) {
        int slot = indices(line)[0];
        int entering = indices(line)[1];
        lu.ftran(x.setColumn(matrix, entering));
        double error = forwardError(x, column.setColumn(matrix, entering).toArray());
        lu.btran(x.clear().set(slot, 1));
        error = Math.max(error, transposedError(x.toArray(), slot));
        assertTrue(error <= 1e-11, "error " + error + " at pivot " + line);
        UpdateStatus status = lu.update(slot, column);
        assertNotEquals(UpdateStatus.SINGULAR_BASIS, status);
        if (status == UpdateStatus.NEEDS_REFACTOR) {
          refused++;
          assertEquals(LuStatus.OK, lu.refactor(slot, column));
        } else if (lu.refactorPays()) {
          assertEquals(LuStatus.OK, lu.refactor());
        }
        count(slot, -1);
        basis[slot] = entering;
        count(slot, 1);
      }
    }
    assertEquals(1001, lines.size());
    assertTrue(refused <= 20, refused + " updates were refused");
  }

  private void load(SparseMatrix matrix, int[] first) {
    start = matrix.columnStarts();
    rows = matrix.rowIndices();
    values = matrix.values();
    basis = first;
    rowSum = new double[basis.length];
    columnSum = new double[basis.length];
    for (int slot = 0; slot < basis.length; slot++) {
      count(slot, 1);
    }
  }

  private void count(int slot, int sign) {
    for (int p = start[basis[slot]]; p < start[basis[slot] + 1]; p++) {
      rowSum[rows[p]] += sign * Math.abs(values[p]);
      columnSum[slot] += sign * Math.abs(values[p]);
    }
  }

  private double forwardError(SparseVector x, double[] residual) {
    double given = Bases.norm(residual);
    double largest = 0;
    for (int k = 0; k < x.count(); k++) {
      int column = basis[x.index(k)];
      largest = Math.max(largest, Math.abs(x.value(k)));
      for (int p = start[column]; p < start[column + 1]; p++) {
        residual[rows[p]] -= values[p] * x.value(k);
      }
    }
    return Bases.norm(residual) / (Bases.norm(rowSum) * largest + given);
  }

  private double transposedError(double[] y, int unitSlot) {
    double largest = 0;
    for (int slot = 0; slot < basis.length; slot++) {
      double residual = slot == unitSlot ? 1 : 0;
      for (int p = start[basis[slot]]; p < start[basis[slot] + 1]; p++) {
        residual -= values[p] * y[rows[p]];
      }
      largest = Math.max(largest, Math.abs(residual));
    }
    return largest / (Bases.norm(columnSum) * Bases.norm(y) + 1);
  }

  private static int[] indices(String line) {
    return Arrays.stream(line.strip().split("\\s+"))
        .mapToInt(word -> Integer.parseInt(word) - 1)
        .toArray();
  }
}
