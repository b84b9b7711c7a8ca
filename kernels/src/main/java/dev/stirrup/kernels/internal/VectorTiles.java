package dev.stirrup.kernels.internal;

import static dev.stirrup.memory.Raw.ADDRESS_MASK;
import static dev.stirrup.memory.Raw.ALL;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromMemorySegment;

import dev.stirrup.memory.Raw;
import java.lang.invoke.MethodHandles;
import java.nio.ByteOrder;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/** Moves strips and tiles on the Vector API. A template: see {@link Variant}. */
final class VectorTiles implements Tiles {
  private static final Variant VARIANT = Variant.of(MethodHandles.lookup());
  private static final int LANES = VARIANT.lanes();
  private static final long WIDTH = 8L * LANES;
  private static final VectorSpecies<Double> S =
      VectorSpecies.of(double.class, VectorShape.forBitSize(64 * LANES));
  private static final ByteOrder ORDER = ByteOrder.nativeOrder();

  /** Masks are fast with AVX-512 alone; narrower vectors leave edges to the scalar twin. */
  private static final boolean MASKED = LANES == STRIP;

  private static final ScalarTiles SCALAR = new ScalarTiles();

  /** Columns copied side by side: few enough for the prefetcher to follow each. */
  private static final int STREAMS = 8;

  @Override
  public void pack(int rows, int depth, long from, long layout, long to, long stripBytes) {
    int whole = rows / STRIP;
    for (int k = 0; k < depth; k += STREAMS) {
      int count = Math.min(STREAMS, depth - k);
      long columns = Layout.at(from, layout, 0, k);
      packStrips(whole, count, columns, Layout.skip(layout, k), to + k * STEP, stripBytes);
    }
    int rest = rows % STRIP;
    if (rest > 0 && MASKED) {
      packEdge(rest, depth, from + whole * STEP, layout, to + whole * stripBytes);
    } else if (rest > 0) {
      SCALAR.pack(rest, depth, from + whole * STEP, layout, to + whole * stripBytes, stripBytes);
    }
  }

  private static void packStrips(
      int strips, int depth, long from, long layout, long to, long stripBytes) {
    long shrink = Layout.shrink(layout);
    for (int s = 0; s < strips; s++) {
      long column = from + s * STEP;
      long stride = Layout.stride(layout);
      long strip = to + s * stripBytes;
      for (long k = strip; k != strip + depth * STEP; k += STEP) {
        for (int part = 0; part < STRIP; part += LANES) {
          fromMemorySegment(S, ALL, Raw.at(column + 8L * part, WIDTH), ORDER)
              .intoMemorySegment(ALL, Raw.at(k + 8L * part, WIDTH), ORDER);
        }
        column += stride;
        stride -= shrink;
      }
    }
  }

  private static void packEdge(int rows, int depth, long from, long layout, long to) {
    long shrink = Layout.shrink(layout);
    long stride = Layout.stride(layout);
    long column = from;
    VectorMask<Double> mask = VectorMask.fromLong(S, (1L << rows) - 1);
    for (long k = to; k != to + depth * STEP; k += STEP) {
      fromMemorySegment(S, ALL, Raw.at(column, 8L * rows), ORDER, mask)
          .intoMemorySegment(ALL, Raw.at(k, STEP), ORDER);
      column += stride;
      stride -= shrink;
    }
  }

  @Override
  public void unpack(int rows, int depth, long from, long stripBytes, long to, long layout) {
    int whole = rows / STRIP;
    for (int k = 0; k < depth; k++) {
      long column = Layout.at(to, layout, 0, k);
      long strip = from + k * STEP;
      for (long i = column; i != column + whole * STEP; i += STEP) {
        for (int part = 0; part < STRIP; part += LANES) {
          fromMemorySegment(S, ALL, Raw.at(strip + 8L * part, WIDTH), ORDER)
              .intoMemorySegment(ALL, Raw.at(i + 8L * part, WIDTH), ORDER);
        }
        strip += stripBytes;
      }
    }
    SCALAR.unpack(
        rows % STRIP, depth, from + whole * stripBytes, stripBytes, to + whole * STEP, layout);
  }

  @Override
  public void subtract(
      int rows, int columns, int diagonal, long tile, long c, long layout, boolean overwrite) {
    if (rows == TILE_ROWS && columns + diagonal <= 1) {
      subtractWhole(columns, tile, c, layout, overwrite);
    } else if (MASKED) {
      subtractEdge(rows, columns, diagonal, tile, c, layout, overwrite);
    } else {
      SCALAR.subtract(rows, columns, diagonal, tile, c, layout, overwrite);
    }
  }

  private static void subtractWhole(
      int columns, long tile, long c, long layout, boolean overwrite) {
    long shrink = Layout.shrink(layout);
    long stride = Layout.stride(layout);
    long column = c;
    for (long j = tile; j != tile + 8L * TILE_ROWS * columns; j += 8L * TILE_ROWS) {
      long from = Raw.at(j, 8L * TILE_ROWS);
      long to = Raw.at(column, 8L * TILE_ROWS);
      for (int i = 0; i < TILE_ROWS; i += LANES) {
        DoubleVector product = fromMemorySegment(S, ALL, from + 8L * i, ORDER);
        if (overwrite) {
          DoubleVector.zero(S).sub(product).intoMemorySegment(ALL, to + 8L * i, ORDER);
        } else {
          fromMemorySegment(S, ALL, to + 8L * i, ORDER)
              .sub(product)
              .intoMemorySegment(ALL, to + 8L * i, ORDER);
        }
      }
      column += stride;
      stride -= shrink;
    }
  }

  private static void subtractEdge(
      int rows, int columns, int diagonal, long tile, long c, long layout, boolean overwrite) {
    long shrink = Layout.shrink(layout);
    long stride = Layout.stride(layout);
    long column = c;
    for (int j = 0; j < columns && j + diagonal < rows; j++) {
      int first = Math.max(0, j + diagonal);
      Raw.check(column + 8L * first, 8L * (rows - first));
      long from = tile + 8L * TILE_ROWS * j;
      long to = column;
      for (long bits = (1L << rows) - (1L << first); bits != 0; bits >>>= STRIP) {
        VectorMask<Double> mask = VectorMask.fromLong(S, bits);
        VectorMask<Double> read = VectorMask.fromLong(S, overwrite ? 0 : bits);
        fromMemorySegment(S, ALL, to & ADDRESS_MASK, ORDER, read)
            .sub(fromMemorySegment(S, ALL, from & ADDRESS_MASK, ORDER))
            .intoMemorySegment(ALL, to & ADDRESS_MASK, ORDER, mask);
        from += STEP;
        to += STEP;
      }
      column += stride;
      stride -= shrink;
    }
  }

  @Override
  public void scale(int depth, long from, long diagonal, long subdiagonal, long to) {
    long k = 0;
    while (k != 8L * depth) {
      double a = Raw.getDouble(diagonal + k);
      double b = Raw.getDouble(subdiagonal + k);
      if (b == 0) {
        long source = Raw.at(from + k * STRIP, STEP);
        long target = Raw.at(to + k * STRIP, STEP);
        for (int part = 0; part < STRIP; part += LANES) {
          fromMemorySegment(S, ALL, source + 8L * part, ORDER)
              .mul(broadcast(S, a))
              .intoMemorySegment(ALL, target + 8L * part, ORDER);
        }
        k += 8;
      } else {
        scalePair(from + k * STRIP, a, b, diagonal + k + 8, to + k * STRIP);
        k += 16;
      }
    }
  }

  private static void scalePair(long from, double a, double b, long second, long to) {
    double c = Raw.getDouble(second);
    long source = Raw.at(from, 2 * STEP);
    long target = Raw.at(to, 2 * STEP);
    for (int part = 0; part < STRIP; part += LANES) {
      DoubleVector x = fromMemorySegment(S, ALL, source + 8L * part, ORDER);
      DoubleVector y = fromMemorySegment(S, ALL, source + STEP + 8L * part, ORDER);
      x.mul(broadcast(S, a))
          .add(y.mul(broadcast(S, b)))
          .intoMemorySegment(ALL, target + 8L * part, ORDER);
      x.mul(broadcast(S, b))
          .add(y.mul(broadcast(S, c)))
          .intoMemorySegment(ALL, target + STEP + 8L * part, ORDER);
    }
  }
}
