package dev.stirrup.kernels.internal;

import static dev.stirrup.kernels.internal.Tiles.STEP;
import static dev.stirrup.kernels.internal.Tiles.STRIP;
import static dev.stirrup.kernels.internal.Tiles.TILE_BYTES;
import static dev.stirrup.kernels.internal.Tiles.TILE_ROWS;
import static dev.stirrup.memory.Raw.ADDRESS_MASK;
import static dev.stirrup.memory.Raw.ALL;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE_UNALIGNED;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromMemorySegment;

import dev.stirrup.memory.Raw;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodHandles;
import java.nio.ByteOrder;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/**
 * Register-blocked products and triangular solves on the Vector API. A template: see {@link
 * Variant}.
 *
 * <p>Accumulators are named locals and no vector crosses a call, because a vector that escapes is
 * boxed. For the same reason the loops mask addresses themselves instead of calling {@link Raw}.
 */
final class VectorProducts implements Products {
  private static final Variant VARIANT = Variant.of(MethodHandles.lookup());
  private static final boolean FUSED = VARIANT.fused();
  private static final int LANES = VARIANT.lanes();
  private static final long WIDTH = 8L * LANES;
  private static final VectorSpecies<Double> S =
      VectorSpecies.of(double.class, VectorShape.forBitSize(64 * LANES));
  private static final ValueLayout.OfDouble D = JAVA_DOUBLE_UNALIGNED;
  private static final ByteOrder ORDER = ByteOrder.nativeOrder();
  private static final long COLUMN = 8L * TILE_ROWS;

  @Override
  public void multiply(int strips, int depth, long a, long stripBytes, long b, long tile) {
    Raw.check(a, (strips - 1) * stripBytes + depth * STEP);
    Raw.check(b, depth * STEP);
    Raw.check(tile, TILE_BYTES);
    if (LANES < STRIP) {
      for (int i = 0; i < strips * STRIP; i += 2 * LANES) {
        long rows = Packing.at(a, stripBytes, i, 0);
        twoByFour(depth, rows, WIDTH, b, tile + 8L * i);
        twoByFour(depth, rows, WIDTH, b + 32, tile + 8L * i + 4 * COLUMN);
      }
    } else if (strips == 3) {
      threeByEight(depth, a, stripBytes, b, tile);
    } else if (strips == 2) {
      twoByFour(depth, a, stripBytes, b, tile);
      twoByFour(depth, a, stripBytes, b + 32, tile + 4 * COLUMN);
    } else {
      oneByEight(depth, a, b, tile);
    }
  }

  /** 24 accumulators, 3 rows and 1 factor fill 28 of the 32 registers of AVX-512. */
  @SuppressWarnings("checkstyle:MethodLength")
  private static void threeByEight(int depth, long a, long apart, long b, long tile) {
    DoubleVector zero = DoubleVector.zero(S);
    DoubleVector c00 = zero, c10 = zero, c20 = zero;
    DoubleVector c01 = zero, c11 = zero, c21 = zero;
    DoubleVector c02 = zero, c12 = zero, c22 = zero;
    DoubleVector c03 = zero, c13 = zero, c23 = zero;
    DoubleVector c04 = zero, c14 = zero, c24 = zero;
    DoubleVector c05 = zero, c15 = zero, c25 = zero;
    DoubleVector c06 = zero, c16 = zero, c26 = zero;
    DoubleVector c07 = zero, c17 = zero, c27 = zero;
    for (int k = 0; k < depth; k++) {
      DoubleVector a0 = fromMemorySegment(S, ALL, (a & ADDRESS_MASK) + k * STEP, ORDER);
      DoubleVector a1 = fromMemorySegment(S, ALL, ((a + apart) & ADDRESS_MASK) + k * STEP, ORDER);
      DoubleVector a2 =
          fromMemorySegment(S, ALL, ((a + 2 * apart) & ADDRESS_MASK) + k * STEP, ORDER);
      long row = (b & ADDRESS_MASK) + k * STEP;
      DoubleVector x = broadcast(S, ALL.get(D, row));
      c00 = FUSED ? a0.fma(x, c00) : a0.mul(x).add(c00);
      c10 = FUSED ? a1.fma(x, c10) : a1.mul(x).add(c10);
      c20 = FUSED ? a2.fma(x, c20) : a2.mul(x).add(c20);
      x = broadcast(S, ALL.get(D, row + 8));
      c01 = FUSED ? a0.fma(x, c01) : a0.mul(x).add(c01);
      c11 = FUSED ? a1.fma(x, c11) : a1.mul(x).add(c11);
      c21 = FUSED ? a2.fma(x, c21) : a2.mul(x).add(c21);
      x = broadcast(S, ALL.get(D, row + 16));
      c02 = FUSED ? a0.fma(x, c02) : a0.mul(x).add(c02);
      c12 = FUSED ? a1.fma(x, c12) : a1.mul(x).add(c12);
      c22 = FUSED ? a2.fma(x, c22) : a2.mul(x).add(c22);
      x = broadcast(S, ALL.get(D, row + 24));
      c03 = FUSED ? a0.fma(x, c03) : a0.mul(x).add(c03);
      c13 = FUSED ? a1.fma(x, c13) : a1.mul(x).add(c13);
      c23 = FUSED ? a2.fma(x, c23) : a2.mul(x).add(c23);
      x = broadcast(S, ALL.get(D, row + 32));
      c04 = FUSED ? a0.fma(x, c04) : a0.mul(x).add(c04);
      c14 = FUSED ? a1.fma(x, c14) : a1.mul(x).add(c14);
      c24 = FUSED ? a2.fma(x, c24) : a2.mul(x).add(c24);
      x = broadcast(S, ALL.get(D, row + 40));
      c05 = FUSED ? a0.fma(x, c05) : a0.mul(x).add(c05);
      c15 = FUSED ? a1.fma(x, c15) : a1.mul(x).add(c15);
      c25 = FUSED ? a2.fma(x, c25) : a2.mul(x).add(c25);
      x = broadcast(S, ALL.get(D, row + 48));
      c06 = FUSED ? a0.fma(x, c06) : a0.mul(x).add(c06);
      c16 = FUSED ? a1.fma(x, c16) : a1.mul(x).add(c16);
      c26 = FUSED ? a2.fma(x, c26) : a2.mul(x).add(c26);
      x = broadcast(S, ALL.get(D, row + 56));
      c07 = FUSED ? a0.fma(x, c07) : a0.mul(x).add(c07);
      c17 = FUSED ? a1.fma(x, c17) : a1.mul(x).add(c17);
      c27 = FUSED ? a2.fma(x, c27) : a2.mul(x).add(c27);
    }
    long to = tile & ADDRESS_MASK;
    c00.intoMemorySegment(ALL, to, ORDER);
    c10.intoMemorySegment(ALL, to + WIDTH, ORDER);
    c20.intoMemorySegment(ALL, to + 2 * WIDTH, ORDER);
    c01.intoMemorySegment(ALL, to + COLUMN, ORDER);
    c11.intoMemorySegment(ALL, to + COLUMN + WIDTH, ORDER);
    c21.intoMemorySegment(ALL, to + COLUMN + 2 * WIDTH, ORDER);
    c02.intoMemorySegment(ALL, to + 2 * COLUMN, ORDER);
    c12.intoMemorySegment(ALL, to + 2 * COLUMN + WIDTH, ORDER);
    c22.intoMemorySegment(ALL, to + 2 * COLUMN + 2 * WIDTH, ORDER);
    c03.intoMemorySegment(ALL, to + 3 * COLUMN, ORDER);
    c13.intoMemorySegment(ALL, to + 3 * COLUMN + WIDTH, ORDER);
    c23.intoMemorySegment(ALL, to + 3 * COLUMN + 2 * WIDTH, ORDER);
    c04.intoMemorySegment(ALL, to + 4 * COLUMN, ORDER);
    c14.intoMemorySegment(ALL, to + 4 * COLUMN + WIDTH, ORDER);
    c24.intoMemorySegment(ALL, to + 4 * COLUMN + 2 * WIDTH, ORDER);
    c05.intoMemorySegment(ALL, to + 5 * COLUMN, ORDER);
    c15.intoMemorySegment(ALL, to + 5 * COLUMN + WIDTH, ORDER);
    c25.intoMemorySegment(ALL, to + 5 * COLUMN + 2 * WIDTH, ORDER);
    c06.intoMemorySegment(ALL, to + 6 * COLUMN, ORDER);
    c16.intoMemorySegment(ALL, to + 6 * COLUMN + WIDTH, ORDER);
    c26.intoMemorySegment(ALL, to + 6 * COLUMN + 2 * WIDTH, ORDER);
    c07.intoMemorySegment(ALL, to + 7 * COLUMN, ORDER);
    c17.intoMemorySegment(ALL, to + 7 * COLUMN + WIDTH, ORDER);
    c27.intoMemorySegment(ALL, to + 7 * COLUMN + 2 * WIDTH, ORDER);
  }

  /** Eight accumulators hide the latency of two pipes and fit 16 registers. */
  private static void twoByFour(int depth, long a, long apart, long b, long tile) {
    DoubleVector zero = DoubleVector.zero(S);
    DoubleVector c00 = zero, c10 = zero;
    DoubleVector c01 = zero, c11 = zero;
    DoubleVector c02 = zero, c12 = zero;
    DoubleVector c03 = zero, c13 = zero;
    // Two steps a turn halve the address arithmetic, which would otherwise outnumber the loads.
    for (long k = 0, end = depth * STEP; k != end; k += 2 * STEP) {
      long first = (a + k) & ADDRESS_MASK;
      long second = LANES < STRIP ? first + WIDTH : (a + apart + k) & ADDRESS_MASK;
      long row = (b + k) & ADDRESS_MASK;
      DoubleVector a0 = fromMemorySegment(S, ALL, first, ORDER);
      DoubleVector a1 = fromMemorySegment(S, ALL, second, ORDER);
      DoubleVector x = broadcast(S, ALL.get(D, row));
      c00 = FUSED ? a0.fma(x, c00) : a0.mul(x).add(c00);
      c10 = FUSED ? a1.fma(x, c10) : a1.mul(x).add(c10);
      x = broadcast(S, ALL.get(D, row + 8));
      c01 = FUSED ? a0.fma(x, c01) : a0.mul(x).add(c01);
      c11 = FUSED ? a1.fma(x, c11) : a1.mul(x).add(c11);
      x = broadcast(S, ALL.get(D, row + 16));
      c02 = FUSED ? a0.fma(x, c02) : a0.mul(x).add(c02);
      c12 = FUSED ? a1.fma(x, c12) : a1.mul(x).add(c12);
      x = broadcast(S, ALL.get(D, row + 24));
      c03 = FUSED ? a0.fma(x, c03) : a0.mul(x).add(c03);
      c13 = FUSED ? a1.fma(x, c13) : a1.mul(x).add(c13);
      if (k + STEP == end) {
        break;
      }
      a0 = fromMemorySegment(S, ALL, first + STEP, ORDER);
      a1 = fromMemorySegment(S, ALL, second + STEP, ORDER);
      x = broadcast(S, ALL.get(D, row + STEP));
      c00 = FUSED ? a0.fma(x, c00) : a0.mul(x).add(c00);
      c10 = FUSED ? a1.fma(x, c10) : a1.mul(x).add(c10);
      x = broadcast(S, ALL.get(D, row + STEP + 8));
      c01 = FUSED ? a0.fma(x, c01) : a0.mul(x).add(c01);
      c11 = FUSED ? a1.fma(x, c11) : a1.mul(x).add(c11);
      x = broadcast(S, ALL.get(D, row + STEP + 16));
      c02 = FUSED ? a0.fma(x, c02) : a0.mul(x).add(c02);
      c12 = FUSED ? a1.fma(x, c12) : a1.mul(x).add(c12);
      x = broadcast(S, ALL.get(D, row + STEP + 24));
      c03 = FUSED ? a0.fma(x, c03) : a0.mul(x).add(c03);
      c13 = FUSED ? a1.fma(x, c13) : a1.mul(x).add(c13);
    }
    long to = tile & ADDRESS_MASK;
    c00.intoMemorySegment(ALL, to, ORDER);
    c10.intoMemorySegment(ALL, to + WIDTH, ORDER);
    c01.intoMemorySegment(ALL, to + COLUMN, ORDER);
    c11.intoMemorySegment(ALL, to + COLUMN + WIDTH, ORDER);
    c02.intoMemorySegment(ALL, to + 2 * COLUMN, ORDER);
    c12.intoMemorySegment(ALL, to + 2 * COLUMN + WIDTH, ORDER);
    c03.intoMemorySegment(ALL, to + 3 * COLUMN, ORDER);
    c13.intoMemorySegment(ALL, to + 3 * COLUMN + WIDTH, ORDER);
  }

  /** The last strip of a block. */
  private static void oneByEight(int depth, long a, long b, long tile) {
    DoubleVector zero = DoubleVector.zero(S);
    DoubleVector c00 = zero;
    DoubleVector c01 = zero;
    DoubleVector c02 = zero;
    DoubleVector c03 = zero;
    DoubleVector c04 = zero;
    DoubleVector c05 = zero;
    DoubleVector c06 = zero;
    DoubleVector c07 = zero;
    for (int k = 0; k < depth; k++) {
      DoubleVector a0 = fromMemorySegment(S, ALL, (a & ADDRESS_MASK) + k * STEP, ORDER);
      long row = (b & ADDRESS_MASK) + k * STEP;
      DoubleVector x = broadcast(S, ALL.get(D, row));
      c00 = FUSED ? a0.fma(x, c00) : a0.mul(x).add(c00);
      x = broadcast(S, ALL.get(D, row + 8));
      c01 = FUSED ? a0.fma(x, c01) : a0.mul(x).add(c01);
      x = broadcast(S, ALL.get(D, row + 16));
      c02 = FUSED ? a0.fma(x, c02) : a0.mul(x).add(c02);
      x = broadcast(S, ALL.get(D, row + 24));
      c03 = FUSED ? a0.fma(x, c03) : a0.mul(x).add(c03);
      x = broadcast(S, ALL.get(D, row + 32));
      c04 = FUSED ? a0.fma(x, c04) : a0.mul(x).add(c04);
      x = broadcast(S, ALL.get(D, row + 40));
      c05 = FUSED ? a0.fma(x, c05) : a0.mul(x).add(c05);
      x = broadcast(S, ALL.get(D, row + 48));
      c06 = FUSED ? a0.fma(x, c06) : a0.mul(x).add(c06);
      x = broadcast(S, ALL.get(D, row + 56));
      c07 = FUSED ? a0.fma(x, c07) : a0.mul(x).add(c07);
    }
    long to = tile & ADDRESS_MASK;
    c00.intoMemorySegment(ALL, to, ORDER);
    c01.intoMemorySegment(ALL, to + COLUMN, ORDER);
    c02.intoMemorySegment(ALL, to + 2 * COLUMN, ORDER);
    c03.intoMemorySegment(ALL, to + 3 * COLUMN, ORDER);
    c04.intoMemorySegment(ALL, to + 4 * COLUMN, ORDER);
    c05.intoMemorySegment(ALL, to + 5 * COLUMN, ORDER);
    c06.intoMemorySegment(ALL, to + 6 * COLUMN, ORDER);
    c07.intoMemorySegment(ALL, to + 7 * COLUMN, ORDER);
  }

  @Override
  public void solve(int width, long x, long triangle, long stripBytes) {
    Raw.check(x, width * STEP);
    for (int j = 0; j < width; j += STRIP) {
      long rows = triangle + (j / STRIP) * stripBytes;
      Raw.check(rows, (j + STRIP) * STEP);
      for (long part = 0; part != STEP; part += WIDTH) {
        if (j > 0) {
          subtractEarlier(j, x + part, rows);
        }
        solveFour(j, j, x + part, rows);
        solveFour(j, j + 4, x + part, rows + 32);
      }
    }
  }

  /** Subtracts the share of the columns before them from eight columns of one vector of rows. */
  private static void subtractEarlier(int before, long x, long rows) {
    long own = (x + before * STEP) & ADDRESS_MASK;
    DoubleVector c0 = fromMemorySegment(S, ALL, own, ORDER);
    DoubleVector c1 = fromMemorySegment(S, ALL, own + STEP, ORDER);
    DoubleVector c2 = fromMemorySegment(S, ALL, own + 2 * STEP, ORDER);
    DoubleVector c3 = fromMemorySegment(S, ALL, own + 3 * STEP, ORDER);
    DoubleVector c4 = fromMemorySegment(S, ALL, own + 4 * STEP, ORDER);
    DoubleVector c5 = fromMemorySegment(S, ALL, own + 5 * STEP, ORDER);
    DoubleVector c6 = fromMemorySegment(S, ALL, own + 6 * STEP, ORDER);
    DoubleVector c7 = fromMemorySegment(S, ALL, own + 7 * STEP, ORDER);
    DoubleVector a;
    DoubleVector l;
    for (long k = 0; k != before * STEP; k += STEP) {
      a = fromMemorySegment(S, ALL, (x + k) & ADDRESS_MASK, ORDER).neg();
      long row = (rows + k) & ADDRESS_MASK;
      l = broadcast(S, ALL.get(D, row));
      c0 = FUSED ? a.fma(l, c0) : a.mul(l).add(c0);
      l = broadcast(S, ALL.get(D, row + 8));
      c1 = FUSED ? a.fma(l, c1) : a.mul(l).add(c1);
      l = broadcast(S, ALL.get(D, row + 16));
      c2 = FUSED ? a.fma(l, c2) : a.mul(l).add(c2);
      l = broadcast(S, ALL.get(D, row + 24));
      c3 = FUSED ? a.fma(l, c3) : a.mul(l).add(c3);
      l = broadcast(S, ALL.get(D, row + 32));
      c4 = FUSED ? a.fma(l, c4) : a.mul(l).add(c4);
      l = broadcast(S, ALL.get(D, row + 40));
      c5 = FUSED ? a.fma(l, c5) : a.mul(l).add(c5);
      l = broadcast(S, ALL.get(D, row + 48));
      c6 = FUSED ? a.fma(l, c6) : a.mul(l).add(c6);
      l = broadcast(S, ALL.get(D, row + 56));
      c7 = FUSED ? a.fma(l, c7) : a.mul(l).add(c7);
    }
    c0.intoMemorySegment(ALL, own, ORDER);
    c1.intoMemorySegment(ALL, own + STEP, ORDER);
    c2.intoMemorySegment(ALL, own + 2 * STEP, ORDER);
    c3.intoMemorySegment(ALL, own + 3 * STEP, ORDER);
    c4.intoMemorySegment(ALL, own + 4 * STEP, ORDER);
    c5.intoMemorySegment(ALL, own + 5 * STEP, ORDER);
    c6.intoMemorySegment(ALL, own + 6 * STEP, ORDER);
    c7.intoMemorySegment(ALL, own + 7 * STEP, ORDER);
  }

  /**
   * Finishes four columns from {@code first} on, which lack the share of those from {@code from}.
   */
  private static void solveFour(int from, int first, long x, long rows) {
    long own = (x + first * STEP) & ADDRESS_MASK;
    DoubleVector c0 = fromMemorySegment(S, ALL, own, ORDER);
    DoubleVector c1 = fromMemorySegment(S, ALL, own + STEP, ORDER);
    DoubleVector c2 = fromMemorySegment(S, ALL, own + 2 * STEP, ORDER);
    DoubleVector c3 = fromMemorySegment(S, ALL, own + 3 * STEP, ORDER);
    DoubleVector a;
    DoubleVector l;
    for (long k = from * STEP; k != first * STEP; k += STEP) {
      a = fromMemorySegment(S, ALL, (x + k) & ADDRESS_MASK, ORDER).neg();
      long row = (rows + k) & ADDRESS_MASK;
      l = broadcast(S, ALL.get(D, row));
      c0 = FUSED ? a.fma(l, c0) : a.mul(l).add(c0);
      l = broadcast(S, ALL.get(D, row + 8));
      c1 = FUSED ? a.fma(l, c1) : a.mul(l).add(c1);
      l = broadcast(S, ALL.get(D, row + 16));
      c2 = FUSED ? a.fma(l, c2) : a.mul(l).add(c2);
      l = broadcast(S, ALL.get(D, row + 24));
      c3 = FUSED ? a.fma(l, c3) : a.mul(l).add(c3);
    }
    long corner = (rows + first * STEP) & ADDRESS_MASK;
    a = c0.neg();
    l = broadcast(S, ALL.get(D, corner + 8));
    c1 = FUSED ? a.fma(l, c1) : a.mul(l).add(c1);
    l = broadcast(S, ALL.get(D, corner + 16));
    c2 = FUSED ? a.fma(l, c2) : a.mul(l).add(c2);
    l = broadcast(S, ALL.get(D, corner + 24));
    c3 = FUSED ? a.fma(l, c3) : a.mul(l).add(c3);
    a = c1.neg();
    l = broadcast(S, ALL.get(D, corner + STEP + 16));
    c2 = FUSED ? a.fma(l, c2) : a.mul(l).add(c2);
    l = broadcast(S, ALL.get(D, corner + STEP + 24));
    c3 = FUSED ? a.fma(l, c3) : a.mul(l).add(c3);
    a = c2.neg();
    l = broadcast(S, ALL.get(D, corner + 2 * STEP + 24));
    c3 = FUSED ? a.fma(l, c3) : a.mul(l).add(c3);
    c0.intoMemorySegment(ALL, own, ORDER);
    c1.intoMemorySegment(ALL, own + STEP, ORDER);
    c2.intoMemorySegment(ALL, own + 2 * STEP, ORDER);
    c3.intoMemorySegment(ALL, own + 3 * STEP, ORDER);
  }
}
