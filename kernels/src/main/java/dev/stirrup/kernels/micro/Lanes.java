package dev.stirrup.kernels.micro;

/**
 * Kernels that do the same to several independent systems at once.
 *
 * <p>Memory is a row of <em>slots</em> from {@code base}, each with one double for every system. An
 * instruction is a {@code long} with four slot numbers of 16 bits: from the lowest, the result d
 * and the operands a, b and c. Each method runs {@code code[from]} to {@code code[to - 1]} in
 * order, and d may be one of the operands.
 */
public interface Lanes {
  /** The systems in a slot, at every vector width. A slot is then one cache line. */
  int SYSTEMS = 8;

  /** The bytes of a slot. */
  int SLOT_BYTES = Double.BYTES * SYSTEMS;

  /** How many slots an instruction can name. */
  int MOST_SLOTS = 1 << 16;

  /** Takes a slot's offset in bytes from an instruction that has been shifted to put it there. */
  long OFFSET = (MOST_SLOTS - 1L) * SLOT_BYTES;

  /** Returns the instruction with these slots. */
  static long instruction(int d, int a, int b, int c) {
    return d | ((long) a << 16) | ((long) b << 32) | ((long) c << 48);
  }

  /** D = a·b. */
  void multiply(long[] code, int from, int to, long base);

  /** D = a / b. */
  void divide(long[] code, int from, int to, long base);

  /** D = c - a·b, with the product rounded in either arithmetic. */
  void subtractProduct(long[] code, int from, int to, long base);

  /** D = c + a·b, fused if the arithmetic is. */
  void multiplyAdd(long[] code, int from, int to, long base);

  /** D = the largest of |a|, |b| and |c|, or NaN if one of them is. */
  void largest(long[] code, int from, int to, long base);
}
