package dev.stirrup.solve.batch;

import dev.stirrup.kernels.micro.Lanes;

/** Instructions for {@link Lanes}, in stretches of one operation each. */
final class LaneProgram {
  /** How many slots it uses. It can run only if instructions can name them all. */
  final int slots;

  private final long[] code;
  private final byte[] operation;
  private final int[] start;

  /** Stretch s applies {@code operation[s]} to {@code start[s]} up to {@code start[s + 1] - 1}. */
  LaneProgram(long[] code, byte[] operation, int[] start, int slots) {
    this.code = code;
    this.operation = operation;
    this.start = start;
    this.slots = slots;
  }

  void run(Lanes lanes, long base) {
    for (int s = 0; s < operation.length; s++) {
      run(lanes, operation[s], start[s], start[s + 1], base);
    }
  }

  private void run(Lanes lanes, int kind, int from, int to, long base) {
    switch (kind) {
      case Trace.MULTIPLY -> lanes.multiply(code, from, to, base);
      case Trace.DIVIDE -> lanes.divide(code, from, to, base);
      case Trace.SUBTRACT_PRODUCT -> lanes.subtractProduct(code, from, to, base);
      case Trace.MULTIPLY_ADD -> lanes.multiplyAdd(code, from, to, base);
      default -> lanes.largest(code, from, to, base);
    }
  }
}
