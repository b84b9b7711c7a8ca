package dev.stirrup.bench.process;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShape;

/**
 * Plays other people's code in the same JVM. The JIT keeps one type profile for each JDK method, so
 * using the Vector API and memory segments in many ways changes how every later user is compiled.
 */
public final class Pollution {
  /** Past the counts at which the JIT records and trusts a profile. */
  private static final int ROUNDS = 3000;

  private static final int BYTES = 256;

  private Pollution() {}

  /** Uses every vector width and three element types on heap, buffer and native segments. */
  public static void run() {
    try (Arena confined = Arena.ofConfined();
        Arena shared = Arena.ofShared()) {
      List<MemorySegment> segments =
          List.of(
              MemorySegment.ofArray(new byte[BYTES]),
              MemorySegment.ofArray(new double[BYTES]),
              MemorySegment.ofArray(new int[BYTES]),
              MemorySegment.ofBuffer(ByteBuffer.allocateDirect(BYTES)),
              confined.allocate(BYTES, 8),
              shared.allocate(BYTES, 8));
      List<VectorShape> shapes =
          List.of(
              VectorShape.S_64_BIT,
              VectorShape.S_128_BIT,
              VectorShape.S_256_BIT,
              VectorShape.S_512_BIT);
      for (int round = 0; round < ROUNDS; round++) {
        for (MemorySegment segment : segments) {
          shapes.forEach(shape -> useVectors(segment, shape));
          useScalars(segment);
        }
      }
    }
  }

  private static void useVectors(MemorySegment segment, VectorShape shape) {
    ByteOrder order = ByteOrder.nativeOrder();
    var species = shape.withLanes(double.class);
    DoubleVector x = DoubleVector.fromMemorySegment(species, segment, 0, order);
    DoubleVector y = DoubleVector.broadcast(species, x.reduceLanes(VectorOperators.MAX));
    x.fma(y, x).mul(y).add(x).sub(y).abs().max(x).neg().intoMemorySegment(segment, 64, order);
    var mask = species.indexInRange(0, 1);
    DoubleVector.fromMemorySegment(species, segment, 0, order, mask)
        .intoMemorySegment(segment, 64, order, mask);
    FloatVector f = FloatVector.fromMemorySegment(shape.withLanes(float.class), segment, 0, order);
    f.fma(f, f).intoMemorySegment(segment, 128, order);
    IntVector i = IntVector.fromMemorySegment(shape.withLanes(int.class), segment, 0, order);
    i.add(i).intoMemorySegment(segment, 192, order);
  }

  private static void useScalars(MemorySegment segment) {
    if (segment.maxByteAlignment() >= Double.BYTES) {
      segment.set(ValueLayout.JAVA_DOUBLE, 8, segment.get(ValueLayout.JAVA_DOUBLE, 0));
      segment.set(ValueLayout.JAVA_INT, 8, segment.get(ValueLayout.JAVA_INT, 0));
      segment.set(ValueLayout.JAVA_LONG, 8, segment.get(ValueLayout.JAVA_LONG, 0));
    }
    segment.set(
        ValueLayout.JAVA_DOUBLE_UNALIGNED, 8, segment.get(ValueLayout.JAVA_DOUBLE_UNALIGNED, 0));
    segment.set(ValueLayout.JAVA_INT_UNALIGNED, 8, segment.get(ValueLayout.JAVA_INT_UNALIGNED, 0));
    segment.set(
        ValueLayout.JAVA_LONG_UNALIGNED, 8, segment.get(ValueLayout.JAVA_LONG_UNALIGNED, 0));
    MemorySegment.copy(segment, 0, segment, 64, 32);
  }
}
