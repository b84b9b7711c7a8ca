package dev.stirrup.cli;

import dev.stirrup.matrix.SymmetricMatrix;
import dev.stirrup.matrix.io.MatrixFiles;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;

/**
 * Runs the common commands once on a small made-up system, so that the launcher can archive the
 * classes that they load.
 */
public final class Training {
  /** Grid points along a side: enough for fronts that are past the tiny path. */
  private static final int SIDE = 24;

  private Training() {}

  /**
   * Runs them.
   *
   * @param args a folder for scratch files
   * @throws IOException if that cannot be written
   */
  public static void main(String[] args) throws IOException {
    Path matrix = Path.of(args[0], "a.mtx.gz");
    String a = matrix.toString();
    String x = Path.of(args[0], "x.mtx").toString();
    MatrixFiles.write(matrix, saddlePoint());
    var nowhere = new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8);
    var streams = new Streams(Main.connect().in(), nowhere, nowhere, true);
    Stirrup.run(streams, "solve", a, "--out", x, "--threads", "2", "--min-parallel-flops", "0");
    Stirrup.run(streams, "solve", a, "--rhs", x, "--ordering", "metis", "--json");
    Stirrup.run(streams, "solve", a, "--lu-method", "automatic");
    Stirrup.run(streams, "analyse", a, "--json");
    Stirrup.run(streams, "info");
    Stirrup.run(streams, "solve", "--help");
  }

  /** Returns [[I, Bᵀ], [B, 0]], where B holds differences on a grid. */
  private static SymmetricMatrix saddlePoint() {
    int points = SIDE * SIDE;
    int[] rows = new int[4 * points];
    int[] columns = new int[rows.length];
    double[] values = new double[rows.length];
    int[] offsets = {0, 0, 1, SIDE};
    double[] stencil = {1, 2.5, -1, -1};
    for (int k = 0; k < rows.length; k++) {
      rows[k] = k / 4 + (k % 4 == 0 ? 0 : points);
      columns[k] = (k / 4 + offsets[k % 4]) % points;
      values[k] = stencil[k % 4];
    }
    return SymmetricMatrix.fromTriplets(2 * points, rows, columns, values);
  }
}
