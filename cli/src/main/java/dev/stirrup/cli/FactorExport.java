package dev.stirrup.cli;

import dev.stirrup.lu.LuFactors;
import dev.stirrup.matrix.SparseMatrix;
import dev.stirrup.matrix.io.MatrixFiles;
import dev.stirrup.solve.FactorView;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Writes each factor as a matrix, permutations and scalings too, so that no index needs a base. */
final class FactorExport {
  static final List<String> SYMMETRIC = List.of("L", "D", "P", "S");
  static final List<String> UNSYMMETRIC = List.of("L", "U", "P", "Q", "R", "C");

  private FactorExport() {}

  static Path file(Path folder, String name) {
    return folder.resolve(name + ".mtx");
  }

  static void write(Path folder, FactorView factors, Report report) throws IOException {
    int[] order = factors.pivotOrder();
    write(
        folder,
        SYMMETRIC,
        factors.lower(),
        blockDiagonal(factors),
        permutation(identity(order.length), order),
        diagonal(factors.scaling()));
    describe(report, folder, "P*S*A*S*P' = L*D*L'");
  }

  static void write(Path folder, LuFactors factors, Report report) throws IOException {
    int[] steps = identity(factors.rowOrder().length);
    write(
        folder,
        UNSYMMETRIC,
        factors.lower(),
        factors.upper(),
        permutation(steps, factors.rowOrder()),
        permutation(factors.columnOrder(), steps),
        diagonal(factors.rowScale()),
        diagonal(factors.columnScale()));
    describe(report, folder, "P*R*A*C*Q = L*U");
  }

  private static void write(Path folder, List<String> names, SparseMatrix... factors)
      throws IOException {
    try {
      Files.createDirectories(folder);
    } catch (IOException e) {
      throw new IOException(folder + ": the folder cannot be made", e);
    }
    for (int k = 0; k < factors.length; k++) {
      MatrixFiles.write(file(folder, names.get(k)), factors[k]);
    }
  }

  private static void describe(Report report, Path folder, String equation) {
    report.line("factors", folder + ", where " + equation);
    report.json.put("factors", folder.toString());
  }

  private static SparseMatrix blockDiagonal(FactorView factors) {
    double[] below = factors.subdiagonal();
    int n = below.length;
    int[] pairs = IntStream.range(0, n).filter(k -> below[k] != 0).toArray();
    int[] rows = Arrays.copyOf(identity(n), n + 2 * pairs.length);
    int[] columns = rows.clone();
    double[] values = Arrays.copyOf(factors.diagonal(), rows.length);
    int at = n;
    for (int k : pairs) {
      for (int side = 0; side < 2; side++) {
        rows[at] = k + side;
        columns[at] = k + 1 - side;
        values[at++] = below[k];
      }
    }
    return SparseMatrix.fromTriplets(n, n, rows, columns, values);
  }

  private static SparseMatrix permutation(int[] rows, int[] columns) {
    double[] ones = new double[rows.length];
    Arrays.fill(ones, 1);
    return SparseMatrix.fromTriplets(ones.length, ones.length, rows, columns, ones);
  }

  private static SparseMatrix diagonal(double[] values) {
    int n = values.length;
    return SparseMatrix.fromTriplets(n, n, identity(n), identity(n), values);
  }

  private static int[] identity(int n) {
    return IntStream.range(0, n).toArray();
  }
}
