package dev.stirrup.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import dev.stirrup.matrix.SparseMatrix;
import dev.stirrup.matrix.io.MatrixFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class QueriesTest {
  private static final int N = 5;

  @TempDir Path folder;

  @Test
  void certifiesTheInertiaAndBoundsTheError() throws IOException {
    Path x = folder.resolve("x.mtx");
    Path b = Files.writeString(folder.resolve("b.txt"), Run.FIVE_RHS);
    JsonObject proof =
        Run.solve(Run.FIVE, "--certify", "--rhs", b, "--out", x)
            .json()
            .getAsJsonObject("certificate");
    assertTrue(
        proof
            .toString()
            .startsWith(
                "{\"proven\":true,\"positive\":4,\"negative\":1,\"zero\":0,\"undecided\":0,"),
        proof.toString());
    double bound = proof.get("forwardErrorBound").getAsDouble();
    assertTrue(bound < 1e-10);
    assertArrayEquals(new double[] {1, 2, 3, 4, 5}, MatrixFiles.readDense(x).values(), bound);
  }

  @Test
  void saysWhenTheCertificateOverrulesThePivots() {
    Run run = Run.solve(Run.symmetric("2 2 3; 1 1 1; 2 1 1; 2 2 1.0000000000000002"), "--certify");
    assertEquals(2, run.json().getAsJsonObject("certificate").get("positive").getAsInt());
    run.assertSays("the certificate differs");
  }

  @Test
  void givesDeterminantAndCondition() {
    JsonObject json =
        Run.solve(Run.symmetric("2 2 2; 1 1 -8; 2 2 0.5"), "--determinant", "--condition").json();
    assertEquals(-1, json.getAsJsonObject("determinant").get("sign").getAsInt());
    assertEquals(
        Math.log(4), json.getAsJsonObject("determinant").get("logAbs").getAsDouble(), 1e-14);
    assertEquals(16, json.get("conditionEstimate").getAsDouble(), 1e-13);
  }

  @Test
  void writesTheNullSpace() throws IOException {
    Path z = folder.resolve("z.mtx");
    Run.solve(Run.symmetric("2 2 3; 1 1 1; 2 1 1; 2 2 1"), "--null-space", z).json();
    double[] basis = MatrixFiles.readDense(z).values();
    assertEquals(2, basis.length);
    assertEquals(-1, basis[0] * basis[1]);
  }

  @Test
  void writesTheSchurComplementInTheOrderGiven() throws IOException {
    Path c = folder.resolve("c.mtx");
    Run.solve(Run.FIVE, "--schur=4,2-3", "--schur-out", c).json();
    assertArrayEquals(
        new double[] {0, 0, 2, 0, 3, 1, 2, 1, 3}, MatrixFiles.readDense(c).values(), 1e-15);
    Run singular = Run.solve(Run.FIVE, "--schur=3", "--schur-out", c);
    assertEquals(
        "SINGULAR",
        singular.json(Exit.NO_ANSWER).getAsJsonObject("schur").get("status").getAsString());
  }

  @Test
  void exportedSymmetricFactorsMultiplyBack() throws IOException {
    export(Run.symmetric("5 5 7; 3 1 100; 5 2 0.25; 4 4 3; 4 1 1; 5 4 2; 3 2 1; 5 3 1"));
    assertArrayEquals(product("P S A S P'"), product("L D L'"), 1e-13);
  }

  @Test
  void exportedUnsymmetricFactorsMultiplyBack() throws IOException {
    export(
        Run.general("5 5 9; 1 2 100; 2 3 2; 3 1 0.01; 4 5 3; 5 4 1; 1 1 1; 2 5 7; 4 2 1; 5 1 2"));
    assertArrayEquals(product("P R A C Q"), product("L U"), 1e-13);
  }

  private void export(String matrix) throws IOException {
    Run.solve(matrix, "--export-factors", folder.resolve("factors")).json();
    Files.writeString(folder.resolve("factors/A.mtx"), matrix);
  }

  /** Multiplies the named files; a prime transposes. */
  private double[] product(String names) throws IOException {
    double[] result = new double[N * N];
    for (int j = 0; j < N; j++) {
      double[] column = new double[N];
      column[j] = 1;
      for (String name : List.of(names.split(" ")).reversed()) {
        SparseMatrix factor =
            MatrixFiles.readSparse(folder.resolve("factors/" + name.charAt(0) + ".mtx"));
        if (name.endsWith("'")) {
          factor.multiplyTransposed(column.clone(), column);
        } else {
          factor.multiply(column.clone(), column);
        }
      }
      System.arraycopy(column, 0, result, j * N, N);
    }
    return result;
  }
}
