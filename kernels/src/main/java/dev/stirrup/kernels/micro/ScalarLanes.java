package dev.stirrup.kernels.micro;

import static dev.stirrup.memory.Raw.getDouble;
import static dev.stirrup.memory.Raw.putDouble;

/** The scalar twin of {@link VectorLanes}. */
final class ScalarLanes implements Lanes {
  private final boolean fused;

  ScalarLanes(boolean fused) {
    this.fused = fused;
  }

  /** Returns the address of an instruction's result, which is number 0, or of an operand. */
  static long slot(long base, long instruction, int number) {
    return base + ((instruction >>> (16 * number)) & (MOST_SLOTS - 1)) * SLOT_BYTES;
  }

  @Override
  public void multiply(long[] code, int from, int to, long base) {
    for (int k = from; k < to; k++) {
      long d = slot(base, code[k], 0);
      long a = slot(base, code[k], 1);
      long b = slot(base, code[k], 2);
      for (int i = 0; i < SLOT_BYTES; i += 8) {
        putDouble(d + i, getDouble(a + i) * getDouble(b + i));
      }
    }
  }

  @Override
  public void divide(long[] code, int from, int to, long base) {
    for (int k = from; k < to; k++) {
      long d = slot(base, code[k], 0);
      long a = slot(base, code[k], 1);
      long b = slot(base, code[k], 2);
      for (int i = 0; i < SLOT_BYTES; i += 8) {
        putDouble(d + i, getDouble(a + i) / getDouble(b + i));
      }
    }
  }

  @Override
  public void subtractProduct(long[] code, int from, int to, long base) {
    for (int k = from; k < to; k++) {
      long d = slot(base, code[k], 0);
      long a = slot(base, code[k], 1);
      long b = slot(base, code[k], 2);
      long c = slot(base, code[k], 3);
      for (int i = 0; i < SLOT_BYTES; i += 8) {
        putDouble(d + i, getDouble(c + i) - getDouble(a + i) * getDouble(b + i));
      }
    }
  }

  @Override
  public void multiplyAdd(long[] code, int from, int to, long base) {
    for (int k = from; k < to; k++) {
      long d = slot(base, code[k], 0);
      long a = slot(base, code[k], 1);
      long b = slot(base, code[k], 2);
      long c = slot(base, code[k], 3);
      for (int i = 0; i < SLOT_BYTES; i += 8) {
        double x = getDouble(a + i);
        double y = getDouble(b + i);
        double z = getDouble(c + i);
        putDouble(d + i, fused ? Math.fma(x, y, z) : x * y + z);
      }
    }
  }

  @Override
  public void largest(long[] code, int from, int to, long base) {
    for (int k = from; k < to; k++) {
      long d = slot(base, code[k], 0);
      long a = slot(base, code[k], 1);
      long b = slot(base, code[k], 2);
      long c = slot(base, code[k], 3);
      for (int i = 0; i < SLOT_BYTES; i += 8) {
        double larger = Math.max(Math.abs(getDouble(a + i)), Math.abs(getDouble(b + i)));
        putDouble(d + i, Math.max(larger, Math.abs(getDouble(c + i))));
      }
    }
  }
}
