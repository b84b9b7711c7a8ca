package dev.stirrup.matrix.io;

import dev.stirrup.matrix.SparseMatrix;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;

/** What must hold for any bytes at all. The mutation test and scripts/fuzz.sh both call it. */
public final class ReaderFuzzer {
  /** Larger matrices only slow the search down. */
  private static final int LARGEST_CHECKED = 1000;

  private ReaderFuzzer() {}

  /** Requires a one-line refusal, or a sound matrix that survives being written and read. */
  public static void fuzzerTestOneInput(byte[] bytes) throws IOException {
    MatrixFile file;
    try {
      file = MatrixFiles.read(new ByteArrayInputStream(bytes), "f");
    } catch (MatrixFileException refusal) {
      check(refusal);
      checkColumns(bytes);
      return;
    }
    if (Math.max(file.rows(), file.columns()) <= LARGEST_CHECKED) {
      check(file);
      checkColumns(bytes);
    }
  }

  private static void checkColumns(byte[] bytes) {
    try {
      double[] values = MatrixFiles.readDense(new ByteArrayInputStream(bytes), "f").values();
      require(Arrays.stream(values).allMatch(Double::isFinite), "a value is not finite");
    } catch (MatrixFileException refusal) {
      check(refusal);
    }
  }

  private static void check(MatrixFileException refusal) {
    String message = refusal.getMessage();
    require(message.startsWith("f") && message.chars().noneMatch(Character::isISOControl), message);
    require(!message.contains("does not fit within"), message);
  }

  private static void check(MatrixFile file) throws IOException {
    SparseMatrix a = file.sparse();
    var out = new ByteArrayOutputStream();
    MatrixFiles.write(out, a);
    SparseMatrix b = MatrixFiles.read(new ByteArrayInputStream(out.toByteArray()), "f").sparse();
    require(
        Arrays.equals(a.columnStarts(), b.columnStarts())
            && Arrays.equals(a.rowIndices(), b.rowIndices())
            && Arrays.equals(a.values(), b.values()),
        "the matrix changed on a round trip");
    if (file.isSymmetric() || file.isSingleTriangle()) {
      require(file.mirrored().entries() == file.symmetricPattern().entries(), "patterns differ");
    }
  }

  private static void require(boolean condition, String message) {
    if (!condition) {
      throw new AssertionError(message);
    }
  }
}
