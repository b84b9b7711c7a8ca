package dev.stirrup.kernels.micro;

import static dev.stirrup.kernels.micro.Tiles.STRIP;
import static dev.stirrup.memory.Raw.ADDRESS_MASK;
import static dev.stirrup.memory.Raw.ALL;
import static dev.stirrup.memory.Raw.CHECKED;
import static dev.stirrup.memory.Raw.DOUBLE;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromMemorySegment;

import dev.stirrup.memory.Raw;
import java.lang.invoke.MethodHandles;
import java.nio.ByteOrder;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/**
 * Column kernels on the Vector API. A template: see {@link Variant}.
 *
 * <p>Masks are fast with AVX-512 alone. Narrower vectors finish a column with one vector that ends
 * where the column does and overlaps the one before. It is computed first and stored last, so the
 * entries in the overlap get the same value twice.
 */
final class VectorColumns implements Columns {
  private static final Variant VARIANT = Templates.data(MethodHandles.lookup(), Variant.class);
  private static final boolean FUSED = VARIANT.fused();
  private static final int LANES = VARIANT.lanes();
  private static final long WIDTH = 8L * LANES;
  private static final VectorSpecies<Double> S =
      VectorSpecies.of(double.class, VectorShape.forBitSize(64 * LANES));
  private static final ByteOrder ORDER = ByteOrder.nativeOrder();
  private static final boolean MASKED = LANES == STRIP;
  private static final ScalarColumns SCALAR = new ScalarColumns(FUSED);

  @Override
  public void zero(long count, long x) {
    if (count == 0) {
      return;
    }
    if (CHECKED) {
      Raw.check(x, 8 * count);
    }
    DoubleVector zero = DoubleVector.zero(S);
    long end = x + 8 * (count & -LANES);
    for (long i = x; i != end; i += WIDTH) {
      zero.intoMemorySegment(ALL, i & ADDRESS_MASK, ORDER);
    }
    if (MASKED) {
      VectorMask<Double> mask = VectorMask.fromLong(S, (1L << (count & (LANES - 1))) - 1);
      zero.intoMemorySegment(ALL, end & ADDRESS_MASK, ORDER, mask);
    } else {
      zero.intoMemorySegment(ALL, (x + 8 * count - WIDTH) & ADDRESS_MASK, ORDER);
    }
  }

  @Override
  public double maxAbs(int count, long x) {
    if (count == 0) {
      return 0;
    }
    if (CHECKED) {
      Raw.check(x, 8L * count);
    }
    // The last vector may overlap the others, which a maximum does not mind. HotSpot compiles a
    // maximum of longs only with AVX-512, so this one is of doubles.
    DoubleVector largest =
        fromMemorySegment(S, ALL, (x + 8L * count - WIDTH) & ADDRESS_MASK, ORDER).abs();
    for (long i = x; i != x + 8L * (count & -LANES); i += WIDTH) {
      largest = fromMemorySegment(S, ALL, i & ADDRESS_MASK, ORDER).abs().max(largest);
    }
    return largest.reduceLanes(VectorOperators.MAX);
  }

  @Override
  public void scale(int count, double factor, long x, long to) {
    if (count == 0) {
      return;
    }
    if (CHECKED) {
      Raw.check(x, 8L * count);
      Raw.check(to, 8L * count);
    }
    DoubleVector f = broadcast(S, factor);
    long end = 8L * (count & -LANES);
    long last = MASKED ? end : 8L * count - WIDTH;
    long rest = (1L << (count & (LANES - 1))) - 1;
    DoubleVector tail =
        (MASKED
                ? fromMemorySegment(
                    S, ALL, (x + last) & ADDRESS_MASK, ORDER, VectorMask.fromLong(S, rest))
                : fromMemorySegment(S, ALL, (x + last) & ADDRESS_MASK, ORDER))
            .mul(f);
    for (long i = 0; i != end; i += WIDTH) {
      fromMemorySegment(S, ALL, (x + i) & ADDRESS_MASK, ORDER)
          .mul(f)
          .intoMemorySegment(ALL, (to + i) & ADDRESS_MASK, ORDER);
    }
    if (MASKED) {
      tail.intoMemorySegment(ALL, (to + last) & ADDRESS_MASK, ORDER, VectorMask.fromLong(S, rest));
    } else {
      tail.intoMemorySegment(ALL, (to + last) & ADDRESS_MASK, ORDER);
    }
  }

  @Override
  public void addScaled(int count, double factor, long x, long y) {
    if (count == 0) {
      return;
    }
    if (CHECKED) {
      Raw.check(x, 8L * count);
      Raw.check(y, 8L * count);
    }
    DoubleVector f = broadcast(S, factor);
    long end = 8L * (count & -LANES);
    long last = 8L * count - WIDTH;
    DoubleVector tail = f;
    if (MASKED) {
      VectorMask<Double> mask = VectorMask.fromLong(S, (1L << (count & (LANES - 1))) - 1);
      DoubleVector v = fromMemorySegment(S, ALL, (x + end) & ADDRESS_MASK, ORDER, mask);
      DoubleVector sum = fromMemorySegment(S, ALL, (y + end) & ADDRESS_MASK, ORDER, mask);
      sum = FUSED ? v.fma(f, sum) : v.mul(f).add(sum);
      sum.intoMemorySegment(ALL, (y + end) & ADDRESS_MASK, ORDER, mask);
    } else {
      DoubleVector v = fromMemorySegment(S, ALL, (x + last) & ADDRESS_MASK, ORDER);
      tail = fromMemorySegment(S, ALL, (y + last) & ADDRESS_MASK, ORDER);
      tail = FUSED ? v.fma(f, tail) : v.mul(f).add(tail);
    }
    for (long i = 0; i != end; i += WIDTH) {
      DoubleVector v = fromMemorySegment(S, ALL, (x + i) & ADDRESS_MASK, ORDER);
      DoubleVector sum = fromMemorySegment(S, ALL, (y + i) & ADDRESS_MASK, ORDER);
      sum = FUSED ? v.fma(f, sum) : v.mul(f).add(sum);
      sum.intoMemorySegment(ALL, (y + i) & ADDRESS_MASK, ORDER);
    }
    if (!MASKED) {
      tail.intoMemorySegment(ALL, (y + last) & ADDRESS_MASK, ORDER);
    }
  }

  @Override
  public void addSpread(int count, long groups, int firstRows, long x, long y) {
    if (!MASKED) {
      SCALAR.addSpread(count, groups, firstRows, x, y);
      return;
    }
    long next = x;
    int kept = firstRows;
    for (long group = groups; group != groups + 8L * count; group += 8) {
      long to = (y + 8L * (int) Raw.INT.get(ALL, group & ADDRESS_MASK)) & ADDRESS_MASK;
      int rows = (int) Raw.INT.get(ALL, (group + 4) & ADDRESS_MASK) & kept;
      kept = -1;
      int taken = Integer.bitCount(rows);
      if (CHECKED) {
        Raw.check(next, 8L * taken);
        Raw.check(to + 8L * Integer.numberOfTrailingZeros(rows), 8L * taken);
      }
      VectorMask<Double> mask = VectorMask.fromLong(S, rows);
      VectorMask<Double> head = VectorMask.fromLong(S, (1L << taken) - 1);
      fromMemorySegment(S, ALL, to, ORDER, mask)
          .add(fromMemorySegment(S, ALL, next & ADDRESS_MASK, ORDER, head).expand(mask))
          .intoMemorySegment(ALL, to, ORDER, mask);
      next += 8L * taken;
    }
  }

  @Override
  public void subtractColumns(int rows, int columns, long a, long layout, long x, long y) {
    int covered = rows & -LANES;
    int grouped = columns & -4;
    for (int j = 0; j < grouped; j += 4) {
      subtractFour(covered, Layout.at(a, layout, 0, j), Layout.skip(layout, j), x + 8L * j, y);
    }
    subtractTail(
        grouped > 0 ? rows - covered : 0, grouped, a + 8L * covered, layout, x, y + 8L * covered);
    for (int j = grouped; j < columns; j++) {
      addScaled(rows, -Raw.getDouble(x + 8L * j), Layout.at(a, layout, 0, j), y);
    }
  }

  private static void subtractFour(int rows, long a0, long layout, long x, long y) {
    if (rows == 0) {
      return;
    }
    long a1 = a0 + 8 * (layout >> 1);
    long a2 = a1 + (a1 - a0) - 8 * (layout & 1);
    long a3 = a2 + (a2 - a1) - 8 * (layout & 1);
    if (CHECKED) {
      Raw.check(a0, 8L * rows);
      Raw.check(a3, 8L * rows);
      Raw.check(x, 32);
      Raw.check(y, 8L * rows);
    }
    long factors = x & ADDRESS_MASK;
    DoubleVector x0 = broadcast(S, -(double) DOUBLE.get(ALL, factors));
    DoubleVector x1 = broadcast(S, -(double) DOUBLE.get(ALL, factors + 8));
    DoubleVector x2 = broadcast(S, -(double) DOUBLE.get(ALL, factors + 16));
    DoubleVector x3 = broadcast(S, -(double) DOUBLE.get(ALL, factors + 24));
    for (long i = 0; i != 8L * rows; i += WIDTH) {
      DoubleVector sum = fromMemorySegment(S, ALL, (y + i) & ADDRESS_MASK, ORDER);
      DoubleVector v = fromMemorySegment(S, ALL, (a0 + i) & ADDRESS_MASK, ORDER);
      sum = FUSED ? v.fma(x0, sum) : v.mul(x0).add(sum);
      v = fromMemorySegment(S, ALL, (a1 + i) & ADDRESS_MASK, ORDER);
      sum = FUSED ? v.fma(x1, sum) : v.mul(x1).add(sum);
      v = fromMemorySegment(S, ALL, (a2 + i) & ADDRESS_MASK, ORDER);
      sum = FUSED ? v.fma(x2, sum) : v.mul(x2).add(sum);
      v = fromMemorySegment(S, ALL, (a3 + i) & ADDRESS_MASK, ORDER);
      sum = FUSED ? v.fma(x3, sum) : v.mul(x3).add(sum);
      sum.intoMemorySegment(ALL, (y + i) & ADDRESS_MASK, ORDER);
    }
  }

  /** The same for the last rows, which are fewer than a vector holds. */
  private static void subtractTail(int rows, int columns, long a, long layout, long x, long y) {
    if (rows == 0) {
      return;
    }
    long stride = 8 * (layout >> 1);
    long shrink = 8 * (layout & 1);
    long back = MASKED ? 0 : WIDTH - 8L * rows;
    long column = a - back;
    long to = (y - back) & ADDRESS_MASK;
    if (CHECKED) {
      Raw.check(to, back + 8L * rows);
      Raw.check(column, back + 8L * rows);
      Raw.check(x, 8L * columns);
    }
    if (MASKED) {
      VectorMask<Double> mask = VectorMask.fromLong(S, (1L << rows) - 1);
      DoubleVector sum = fromMemorySegment(S, ALL, to, ORDER, mask);
      for (long j = x; j != x + 8L * columns; j += 8, column += stride, stride -= shrink) {
        DoubleVector f = broadcast(S, -(double) DOUBLE.get(ALL, j & ADDRESS_MASK));
        DoubleVector v = fromMemorySegment(S, ALL, column & ADDRESS_MASK, ORDER, mask);
        sum = FUSED ? v.fma(f, sum) : v.mul(f).add(sum);
      }
      sum.intoMemorySegment(ALL, to, ORDER, mask);
      return;
    }
    // The rows in the overlap are finished already, and are put back afterwards.
    DoubleVector finished = fromMemorySegment(S, ALL, (y - WIDTH) & ADDRESS_MASK, ORDER);
    DoubleVector sum = fromMemorySegment(S, ALL, to, ORDER);
    for (long j = x; j != x + 8L * columns; j += 8, column += stride, stride -= shrink) {
      DoubleVector f = broadcast(S, -(double) DOUBLE.get(ALL, j & ADDRESS_MASK));
      DoubleVector v = fromMemorySegment(S, ALL, column & ADDRESS_MASK, ORDER);
      sum = FUSED ? v.fma(f, sum) : v.mul(f).add(sum);
    }
    sum.intoMemorySegment(ALL, to, ORDER);
    finished.intoMemorySegment(ALL, (y - WIDTH) & ADDRESS_MASK, ORDER);
  }

  @Override
  public void subtractDots(
      int rows, int columns, long a, long layout, long x, long y, long scratch) {
    int covered = rows & -PARTIAL_SUMS;
    for (int j = 0; j < columns; j += 4) {
      // A short last group repeats its final column and drops the spare sums.
      int count = Math.min(4, columns - j);
      long a0 = Layout.at(a, layout, 0, j);
      long a1 = Layout.at(a, layout, 0, j + Math.min(1, count - 1));
      long a2 = Layout.at(a, layout, 0, j + Math.min(2, count - 1));
      long a3 = Layout.at(a, layout, 0, j + count - 1);
      for (long part = 0; part != 8L * PARTIAL_SUMS; part += WIDTH) {
        fourDots(covered, part, a0, a1, a2, a3, x, scratch);
      }
      for (int k = 0; k < count; k++) {
        long sums = scratch + 8L * PARTIAL_SUMS * k;
        if (MASKED) {
          dotTail(rows - covered, Layout.at(a, layout, covered, j + k), x + 8L * covered, sums);
          ScalarColumns.subtractTotal(sums, y + 8L * (j + k));
        } else if (rows > 0) {
          SCALAR.finishDot(
              covered, rows, Layout.at(a, layout, 0, j + k), x, y + 8L * (j + k), sums);
        }
      }
    }
  }

  private static void fourDots(
      int rows, long part, long a0, long a1, long a2, long a3, long x, long sums) {
    if (rows == 0) {
      return;
    }
    if (CHECKED) {
      Raw.check(a0, 8L * rows);
      Raw.check(a3, 8L * rows);
      Raw.check(x, 8L * rows);
      Raw.check(sums, DOT_SCRATCH);
    }
    long to = (sums + part) & ADDRESS_MASK;
    DoubleVector zero = DoubleVector.zero(S);
    DoubleVector s0 = zero, s1 = zero, s2 = zero, s3 = zero;
    for (long i = part; i != part + 8L * rows; i += 8L * PARTIAL_SUMS) {
      DoubleVector w = fromMemorySegment(S, ALL, (x + i) & ADDRESS_MASK, ORDER);
      DoubleVector v = fromMemorySegment(S, ALL, (a0 + i) & ADDRESS_MASK, ORDER);
      s0 = FUSED ? v.fma(w, s0) : v.mul(w).add(s0);
      v = fromMemorySegment(S, ALL, (a1 + i) & ADDRESS_MASK, ORDER);
      s1 = FUSED ? v.fma(w, s1) : v.mul(w).add(s1);
      v = fromMemorySegment(S, ALL, (a2 + i) & ADDRESS_MASK, ORDER);
      s2 = FUSED ? v.fma(w, s2) : v.mul(w).add(s2);
      v = fromMemorySegment(S, ALL, (a3 + i) & ADDRESS_MASK, ORDER);
      s3 = FUSED ? v.fma(w, s3) : v.mul(w).add(s3);
    }
    s0.intoMemorySegment(ALL, to, ORDER);
    s1.intoMemorySegment(ALL, to + 64, ORDER);
    s2.intoMemorySegment(ALL, to + 128, ORDER);
    s3.intoMemorySegment(ALL, to + 192, ORDER);
  }

  /** Adds the products of fewer rows than a vector holds to one column's partial sums. */
  private static void dotTail(int rows, long column, long x, long sums) {
    if (rows == 0) {
      return;
    }
    if (CHECKED) {
      Raw.check(column, 8L * rows);
      Raw.check(x, 8L * rows);
    }
    VectorMask<Double> mask = VectorMask.fromLong(S, (1L << rows) - 1);
    DoubleVector v = fromMemorySegment(S, ALL, column & ADDRESS_MASK, ORDER, mask);
    DoubleVector w = fromMemorySegment(S, ALL, x & ADDRESS_MASK, ORDER, mask);
    DoubleVector sum = fromMemorySegment(S, ALL, sums & ADDRESS_MASK, ORDER);
    sum.blend(FUSED ? v.fma(w, sum) : v.mul(w).add(sum), mask)
        .intoMemorySegment(ALL, sums & ADDRESS_MASK, ORDER);
  }
}
