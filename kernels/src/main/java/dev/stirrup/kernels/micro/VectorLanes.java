package dev.stirrup.kernels.micro;

import static dev.stirrup.memory.Raw.ADDRESS_MASK;
import static dev.stirrup.memory.Raw.ALL;
import static dev.stirrup.memory.Raw.CHECKED;
import static jdk.incubator.vector.DoubleVector.fromMemorySegment;

import dev.stirrup.memory.Raw;
import java.lang.invoke.MethodHandles;
import java.nio.ByteOrder;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/** Lane kernels on the Vector API. A template: see {@link Variant}. */
final class VectorLanes implements Lanes {
  private static final Variant VARIANT = Templates.data(MethodHandles.lookup(), Variant.class);
  private static final boolean FUSED = VARIANT.fused();
  private static final int WIDTH = Double.BYTES * VARIANT.lanes();
  private static final VectorSpecies<Double> S =
      VectorSpecies.of(double.class, VectorShape.forBitSize(Byte.SIZE * WIDTH));
  private static final ByteOrder ORDER = ByteOrder.nativeOrder();

  private static void check(long[] code, int from, int to, long base) {
    for (int k = from; k < to; k++) {
      for (int operand = 0; operand < 4; operand++) {
        Raw.check(ScalarLanes.slot(base, code[k], operand), SLOT_BYTES);
      }
    }
  }

  @Override
  public void multiply(long[] code, int from, int to, long base) {
    if (CHECKED) {
      check(code, from, to, base);
    }
    long origin = base & ADDRESS_MASK;
    for (int k = from; k < to; k++) {
      long instruction = code[k];
      long d = origin + ((instruction << 6) & OFFSET);
      long a = origin + ((instruction >>> 10) & OFFSET);
      long b = origin + ((instruction >>> 26) & OFFSET);
      for (int i = 0; i < SLOT_BYTES; i += WIDTH) {
        DoubleVector x = fromMemorySegment(S, ALL, a + i, ORDER);
        DoubleVector y = fromMemorySegment(S, ALL, b + i, ORDER);
        x.mul(y).intoMemorySegment(ALL, d + i, ORDER);
      }
    }
  }

  @Override
  public void divide(long[] code, int from, int to, long base) {
    if (CHECKED) {
      check(code, from, to, base);
    }
    long origin = base & ADDRESS_MASK;
    for (int k = from; k < to; k++) {
      long instruction = code[k];
      long d = origin + ((instruction << 6) & OFFSET);
      long a = origin + ((instruction >>> 10) & OFFSET);
      long b = origin + ((instruction >>> 26) & OFFSET);
      for (int i = 0; i < SLOT_BYTES; i += WIDTH) {
        DoubleVector x = fromMemorySegment(S, ALL, a + i, ORDER);
        DoubleVector y = fromMemorySegment(S, ALL, b + i, ORDER);
        x.div(y).intoMemorySegment(ALL, d + i, ORDER);
      }
    }
  }

  @Override
  public void subtractProduct(long[] code, int from, int to, long base) {
    if (CHECKED) {
      check(code, from, to, base);
    }
    long origin = base & ADDRESS_MASK;
    for (int k = from; k < to; k++) {
      long instruction = code[k];
      long d = origin + ((instruction << 6) & OFFSET);
      long a = origin + ((instruction >>> 10) & OFFSET);
      long b = origin + ((instruction >>> 26) & OFFSET);
      long c = origin + ((instruction >>> 42) & OFFSET);
      for (int i = 0; i < SLOT_BYTES; i += WIDTH) {
        DoubleVector x = fromMemorySegment(S, ALL, a + i, ORDER);
        DoubleVector y = fromMemorySegment(S, ALL, b + i, ORDER);
        DoubleVector z = fromMemorySegment(S, ALL, c + i, ORDER);
        z.sub(x.mul(y)).intoMemorySegment(ALL, d + i, ORDER);
      }
    }
  }

  @Override
  public void multiplyAdd(long[] code, int from, int to, long base) {
    if (CHECKED) {
      check(code, from, to, base);
    }
    long origin = base & ADDRESS_MASK;
    for (int k = from; k < to; k++) {
      long instruction = code[k];
      long d = origin + ((instruction << 6) & OFFSET);
      long a = origin + ((instruction >>> 10) & OFFSET);
      long b = origin + ((instruction >>> 26) & OFFSET);
      long c = origin + ((instruction >>> 42) & OFFSET);
      for (int i = 0; i < SLOT_BYTES; i += WIDTH) {
        DoubleVector x = fromMemorySegment(S, ALL, a + i, ORDER);
        DoubleVector y = fromMemorySegment(S, ALL, b + i, ORDER);
        DoubleVector z = fromMemorySegment(S, ALL, c + i, ORDER);
        (FUSED ? x.fma(y, z) : x.mul(y).add(z)).intoMemorySegment(ALL, d + i, ORDER);
      }
    }
  }

  @Override
  public void largest(long[] code, int from, int to, long base) {
    if (CHECKED) {
      check(code, from, to, base);
    }
    long origin = base & ADDRESS_MASK;
    for (int k = from; k < to; k++) {
      long instruction = code[k];
      long d = origin + ((instruction << 6) & OFFSET);
      long a = origin + ((instruction >>> 10) & OFFSET);
      long b = origin + ((instruction >>> 26) & OFFSET);
      long c = origin + ((instruction >>> 42) & OFFSET);
      for (int i = 0; i < SLOT_BYTES; i += WIDTH) {
        DoubleVector x = fromMemorySegment(S, ALL, a + i, ORDER);
        DoubleVector y = fromMemorySegment(S, ALL, b + i, ORDER);
        DoubleVector z = fromMemorySegment(S, ALL, c + i, ORDER);
        x.abs().max(y.abs()).max(z.abs()).intoMemorySegment(ALL, d + i, ORDER);
      }
    }
  }
}
