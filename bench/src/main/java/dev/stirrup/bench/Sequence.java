package dev.stirrup.bench;

import dev.stirrup.bench.peer.Problem;
import dev.stirrup.matrix.SymmetricMatrix;
import dev.stirrup.matrix.internal.EntryMap;
import dev.stirrup.matrix.internal.MatrixAccess;
import dev.stirrup.matrix.io.MatrixFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.GZIPInputStream;

/**
 * The matrices that an optimizer factored, on one pattern.
 *
 * @param size the order
 * @param rows the row of each entry of the lower triangle, from 0; repeated entries are summed
 * @param columns the column of each entry
 * @param values the values of each matrix in turn
 */
public record Sequence(int size, int[] rows, int[] columns, double[][] values) {
  private static final int HEADER_BYTES = 12;

  /**
   * Reads gzip around little-endian ints n, entries and steps, the rows, the columns, and then each
   * matrix's doubles, whose bits are XORed with those of the matrix before.
   */
  public static Sequence read(Path file) throws IOException {
    ByteBuffer data;
    try (InputStream in = new GZIPInputStream(Files.newInputStream(file), 1 << 16)) {
      data = ByteBuffer.wrap(in.readAllBytes()).order(ByteOrder.LITTLE_ENDIAN);
    }
    if (data.remaining() < HEADER_BYTES) {
      throw new IOException(file + " has no header");
    }
    int size = data.getInt();
    int entries = data.getInt();
    int steps = data.getInt();
    if (entries < 0 || steps < 1 || data.remaining() != 8L * entries * (steps + 1L)) {
      throw new IOException(file + " does not have the length that its header gives");
    }
    var sequence =
        new Sequence(size, new int[entries], new int[entries], new double[steps][entries]);
    data.asIntBuffer().get(sequence.rows).get(sequence.columns);
    data.position(data.position() + 8 * entries);
    long[] bits = new long[entries];
    for (double[] matrix : sequence.values) {
      for (int k = 0; k < entries; k++) {
        bits[k] ^= data.getLong();
        matrix[k] = Double.longBitsToDouble(bits[k]);
      }
    }
    return sequence;
  }

  /** Writes what {@link #read} reads, to a file whose name ends in {@code .gz}. */
  public void write(Path file) throws IOException {
    int entries = rows.length;
    ByteBuffer data =
        ByteBuffer.allocate(Math.toIntExact(HEADER_BYTES + 8L * entries * (values.length + 1L)))
            .order(ByteOrder.LITTLE_ENDIAN);
    data.asIntBuffer().put(size).put(entries).put(values.length).put(rows).put(columns);
    data.position(HEADER_BYTES + 8 * entries);
    double[] before = new double[entries];
    for (double[] matrix : values) {
      for (int k = 0; k < entries; k++) {
        data.putLong(Double.doubleToRawLongBits(matrix[k]) ^ Double.doubleToRawLongBits(before[k]));
      }
      before = matrix;
    }
    MatrixFiles.writeAtomically(file, out -> out.write(data.array()));
  }

  /** Returns the matrices with their entries sorted and summed, as the variants of a problem. */
  public Problem assembled() {
    EntryMap map = MatrixAccess.entryMap(matrix(0));
    return Problem.withVariants(
        map.pattern(), Arrays.stream(values).map(map::gather).toArray(double[][]::new));
  }

  /** Returns one of the matrices. */
  public SymmetricMatrix matrix(int step) {
    return SymmetricMatrix.fromTriplets(size, rows, columns, values[step]);
  }
}
