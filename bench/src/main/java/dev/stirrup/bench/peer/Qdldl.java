package dev.stirrup.bench.peer;

import static java.lang.foreign.MemorySegment.NULL;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.util.Arrays;

/**
 * QDLDL with 64-bit indices, which does not pivot, under SuiteSparse AMD. Values and right-hand
 * sides are permuted beforehand, and the solution only when it is asked for, which is its fastest
 * use.
 */
public final class Qdldl implements Contender {
  private static final SymbolLookup LIBRARY = ControlPeers.library("libqdldl.so");
  private static final SuiteSparseLdl.Order ORDER =
      Native.bind(Native.library("libamd.so"), "amd_order", SuiteSparseLdl.Order.class);
  private static final Tree TREE = Native.bind(LIBRARY, "QDLDL_etree", Tree.class);
  private static final Factor FACTOR = Native.bind(LIBRARY, "QDLDL_factor", Factor.class);
  private static final Solve SOLVE = Native.bind(LIBRARY, "QDLDL_solve", Solve.class);

  /** {@code QDLDL_etree}. */
  public interface Tree {
    long call(
        long n,
        MemorySegment start,
        MemorySegment row,
        MemorySegment work,
        MemorySegment counts,
        MemorySegment parent);
  }

  /** {@code QDLDL_factor}. */
  public interface Factor {
    long call(
        long n,
        MemorySegment start,
        MemorySegment row,
        MemorySegment values,
        MemorySegment lowerStart,
        MemorySegment lowerRow,
        MemorySegment lowerValues,
        MemorySegment pivots,
        MemorySegment reciprocals,
        MemorySegment counts,
        MemorySegment parent,
        MemorySegment flags,
        MemorySegment indexWork,
        MemorySegment valueWork);
  }

  /** {@code QDLDL_solve}. */
  public interface Solve {
    void call(
        long n,
        MemorySegment lowerStart,
        MemorySegment lowerRow,
        MemorySegment lowerValues,
        MemorySegment reciprocals,
        MemorySegment x);
  }

  private final Arena arena = Arena.ofConfined();
  private final int n;
  private final int[] order;
  private final long entries;
  private final MemorySegment start;
  private final MemorySegment row;
  private final MemorySegment[] values;
  private final MemorySegment[] rightHandSides;
  private final MemorySegment counts;
  private final MemorySegment parent;
  private final MemorySegment indexWork;
  private final MemorySegment lowerStart;
  private final MemorySegment lowerRow;
  private final MemorySegment lowerValues;
  private final MemorySegment pivots;
  private final MemorySegment reciprocals;
  private final MemorySegment flags;
  private final MemorySegment valueWork;
  private final MemorySegment x;

  /** Orders and analyses a problem that has a full diagonal. */
  public Qdldl(Problem problem) {
    n = problem.size();
    order = minimumDegree(problem);
    UpperTriangle upper = UpperTriangle.of(problem, order);
    start = arena.allocateFrom(JAVA_LONG, Arrays.stream(upper.start()).asLongStream().toArray());
    row = arena.allocateFrom(JAVA_LONG, Arrays.stream(upper.row()).asLongStream().toArray());
    values = Native.copies(arena, upper.values());
    rightHandSides =
        Native.copies(
            arena,
            Arrays.stream(problem.rightHandSides())
                .map(b -> Arrays.stream(order).mapToDouble(i -> b[i]).toArray())
                .toArray(double[][]::new));
    counts = arena.allocate(JAVA_LONG, n);
    parent = arena.allocate(JAVA_LONG, n);
    indexWork = arena.allocate(JAVA_LONG, 3L * n);
    entries = TREE.call(n, start, row, indexWork, counts, parent);
    if (entries < 0) {
      throw new IllegalStateException("QDLDL_etree returned " + entries);
    }
    lowerStart = arena.allocate(JAVA_LONG, n + 1L);
    lowerRow = arena.allocate(JAVA_LONG, entries);
    lowerValues = arena.allocate(JAVA_DOUBLE, entries);
    pivots = arena.allocate(JAVA_DOUBLE, n);
    reciprocals = arena.allocate(JAVA_DOUBLE, n);
    flags = arena.allocate(n);
    valueWork = arena.allocate(JAVA_DOUBLE, n);
    x = arena.allocate(JAVA_DOUBLE, n);
  }

  private int[] minimumDegree(Problem problem) {
    MemorySegment found = arena.allocate(JAVA_INT, n);
    MemorySegment columns = arena.allocateFrom(JAVA_INT, problem.pattern().start());
    MemorySegment rows = arena.allocateFrom(JAVA_INT, problem.pattern().row());
    if (ORDER.call(n, columns, rows, found, NULL, NULL) < 0) {
      throw new IllegalStateException("AMD refused the pattern");
    }
    return found.toArray(JAVA_INT);
  }

  /** The constructor has done it. */
  @Override
  public void analyse() {}

  @Override
  public void factor(int variant) {
    long positive =
        FACTOR.call(
            n,
            start,
            row,
            values[variant],
            lowerStart,
            lowerRow,
            lowerValues,
            pivots,
            reciprocals,
            counts,
            parent,
            flags,
            indexWork,
            valueWork);
    if (positive < 0) {
      throw new IllegalStateException("zero pivot");
    }
  }

  @Override
  public void solve(int variant, int refinementSteps) {
    x.copyFrom(rightHandSides[variant]);
    SOLVE.call(n, lowerStart, lowerRow, lowerValues, reciprocals, x);
  }

  @Override
  public double[] solution() {
    double[] solution = new double[n];
    for (int k = 0; k < n; k++) {
      solution[order[k]] = x.getAtIndex(JAVA_DOUBLE, k);
    }
    return solution;
  }

  @Override
  public Facts facts() {
    return Facts.ofDiagonal("QDLDL and AMD", pivots.toArray(JAVA_DOUBLE), entries + n);
  }

  @Override
  public void close() {
    arena.close();
  }
}
