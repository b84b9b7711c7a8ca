package dev.stirrup.matrix.io;

import dev.stirrup.matrix.DenseMatrix;
import dev.stirrup.matrix.SparseMatrix;
import dev.stirrup.matrix.internal.Csc;
import dev.stirrup.matrix.internal.MatrixAccess;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;

/** Writes Matrix Market, each value in the fewest digits that read back to the same bits. */
final class MatrixMarketWriter {
  private static final int CHUNK_CHARACTERS = 1 << 16;

  private final OutputStream out;
  private final StringBuilder text = new StringBuilder("%%MatrixMarket matrix ");

  private MatrixMarketWriter(OutputStream out) {
    this.out = out;
  }

  /** Writes stored entries, which for a symmetric matrix are its lower triangle. */
  static void coordinates(OutputStream out, SparseMatrix a, boolean symmetric) throws IOException {
    Csc pattern = MatrixAccess.pattern(a);
    double[] values = MatrixAccess.values(a);
    var writer = new MatrixMarketWriter(out);
    StringBuilder text = writer.text;
    text.append("coordinate real ").append(symmetric ? "symmetric\n" : "general\n");
    text.append(a.rows()).append(' ').append(a.columns()).append(' ').append(a.entries());
    writer.endLine();
    for (int j = 0; j < a.columns(); j++) {
      for (int p = pattern.start()[j]; p < pattern.start()[j + 1]; p++) {
        text.append(pattern.row()[p] + 1).append(' ').append(j + 1).append(' ').append(values[p]);
        writer.endLine();
      }
    }
    writer.finish();
  }

  static void array(OutputStream out, DenseMatrix a) throws IOException {
    var writer = new MatrixMarketWriter(out);
    writer.text.append("array real general\n").append(a.rows()).append(' ').append(a.columns());
    writer.endLine();
    for (double value : MatrixAccess.values(a)) {
      writer.text.append(value);
      writer.endLine();
    }
    writer.finish();
  }

  private void endLine() throws IOException {
    if (text.append('\n').length() >= CHUNK_CHARACTERS) {
      send();
    }
  }

  private void send() throws IOException {
    out.write(text.toString().getBytes(StandardCharsets.ISO_8859_1));
    text.setLength(0);
  }

  private void finish() throws IOException {
    send();
    out.flush();
  }
}
