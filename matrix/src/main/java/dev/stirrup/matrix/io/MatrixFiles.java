package dev.stirrup.matrix.io;

import dev.stirrup.matrix.SparseMatrix;
import dev.stirrup.matrix.SymmetricMatrix;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.StringTokenizer;
import java.util.zip.GZIPInputStream;

/** Reads Matrix Market coordinate files, plain or gzipped. */
public final class MatrixFiles {
  private record Triplets(boolean symmetric, int m, int n, int[] rows, int[] cols, double[] v) {}

  private MatrixFiles() {}

  /**
   * {@return the symmetric matrix in a file}
   *
   * @param path the file
   * @throws IOException if it cannot be read
   */
  public static SymmetricMatrix readSymmetric(Path path) throws IOException {
    Triplets t = read(path);
    if (!t.symmetric) {
      throw new IOException(path + ": not declared symmetric");
    }
    return SymmetricMatrix.fromTriplets(t.n, t.rows, t.cols, t.v);
  }

  /**
   * {@return the matrix in a file, with both triangles if it is symmetric}
   *
   * @param path the file
   * @throws IOException if it cannot be read
   */
  public static SparseMatrix readSparse(Path path) throws IOException {
    Triplets t = read(path);
    return t.symmetric
        ? SymmetricMatrix.fromTriplets(t.n, t.rows, t.cols, t.v).toSparse()
        : SparseMatrix.fromTriplets(t.m, t.n, t.rows, t.cols, t.v);
  }

  private static Triplets read(Path path) throws IOException {
    try (InputStream raw = Files.newInputStream(path);
        InputStream in = path.toString().endsWith(".gz") ? new GZIPInputStream(raw, 65536) : raw;
        var lines = new BufferedReader(new InputStreamReader(in, StandardCharsets.ISO_8859_1))) {
      String line = lines.readLine();
      boolean symmetric = line.contains(" symmetric");
      while (line.startsWith("%")) {
        line = lines.readLine();
      }
      var words = new StringTokenizer(line);
      int m = Integer.parseInt(words.nextToken());
      int n = Integer.parseInt(words.nextToken());
      int count = Integer.parseInt(words.nextToken());
      var t = new Triplets(symmetric, m, n, new int[count], new int[count], new double[count]);
      for (int k = 0; k < count; k++) {
        words = new StringTokenizer(lines.readLine());
        t.rows[k] = Integer.parseInt(words.nextToken()) - 1;
        t.cols[k] = Integer.parseInt(words.nextToken()) - 1;
        t.v[k] = words.hasMoreTokens() ? Double.parseDouble(words.nextToken()) : 1;
      }
      return t;
    }
  }
}
