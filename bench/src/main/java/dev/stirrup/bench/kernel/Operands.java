package dev.stirrup.bench.kernel;

import dev.stirrup.memory.Blocks;
import dev.stirrup.memory.Raw;
import java.util.SplittableRandom;
import java.util.function.IntToLongFunction;

/** Three seeded random n × n matrices by columns, and scratch that is freed with them. */
final class Operands implements AutoCloseable {
  /** Keeps the triangular factor so near the identity that repeated solves do not overflow. */
  private static final double SMALL = 1e-7;

  private final Blocks blocks = new Blocks();
  final int order;
  final long a;

  /** Its entries are small. */
  final long b;

  final long c;

  Operands(int order) {
    this.order = order;
    var random = new SplittableRandom(1);
    a = matrix(random, 1);
    b = matrix(random, SMALL);
    c = matrix(random, 1);
  }

  long allocate(long bytes) {
    return blocks.allocate(bytes);
  }

  long at(long matrix, int row, int column) {
    return matrix + 8 * (row + (long) order * column);
  }

  /** Returns the product of row i of x and row j of y over their first columns. */
  double dot(long x, int i, long y, int j, int columns) {
    double sum = 0;
    for (int k = 0; k < columns; k++) {
      sum += Raw.getDouble(at(x, i, k)) * Raw.getDouble(at(y, j, k));
    }
    return sum;
  }

  /** Copies the lower triangle of A to wherever the diagonal entry of each column is to go. */
  void copyLowerTriangle(IntToLongFunction diagonal) {
    for (int j = 0; j < order; j++) {
      Raw.copy(at(a, j, j), diagonal.applyAsLong(j), 8L * (order - j));
    }
  }

  @Override
  public void close() {
    blocks.close();
  }

  private long matrix(SplittableRandom random, double size) {
    long entries = (long) order * order;
    long address = allocate(8 * entries);
    for (long k = 0; k < entries; k++) {
      Raw.putDouble(address + 8 * k, random.nextDouble(-size, size));
    }
    return address;
  }
}
