package dev.stirrup.bench.peer;

import static java.lang.foreign.MemorySegment.NULL;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_INT;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;

/**
 * SuiteSparse LDL, which does not pivot, under SuiteSparse AMD. The values of every variant are
 * permuted beforehand, which is its fastest use.
 */
final class SuiteSparseLdl implements Contender {
  private static final SymbolLookup LDL = Native.library("libldl.so");
  private static final Order ORDER =
      Native.bind(Native.library("libamd.so"), "amd_order", Order.class);
  private static final Symbolic SYMBOLIC = Native.bind(LDL, "ldl_symbolic", Symbolic.class);
  private static final Numeric NUMERIC = Native.bind(LDL, "ldl_numeric", Numeric.class);
  private static final Sweep FORWARD = Native.bind(LDL, "ldl_lsolve", Sweep.class);
  private static final Divide DIVIDE = Native.bind(LDL, "ldl_dsolve", Divide.class);
  private static final Sweep BACKWARD = Native.bind(LDL, "ldl_ltsolve", Sweep.class);
  private static final Permute PERMUTE = Native.bind(LDL, "ldl_perm", Permute.class);
  private static final Permute RESTORE = Native.bind(LDL, "ldl_permt", Permute.class);

  public interface Order {
    int call(
        int n,
        MemorySegment start,
        MemorySegment row,
        MemorySegment order,
        MemorySegment control,
        MemorySegment info);
  }

  public interface Symbolic {
    void call(
        int n,
        MemorySegment start,
        MemorySegment row,
        MemorySegment factorStart,
        MemorySegment parent,
        MemorySegment counts,
        MemorySegment marks,
        MemorySegment order,
        MemorySegment inverse);
  }

  public interface Numeric {
    int call(
        int n,
        MemorySegment start,
        MemorySegment row,
        MemorySegment values,
        MemorySegment factorStart,
        MemorySegment parent,
        MemorySegment counts,
        MemorySegment factorRow,
        MemorySegment factorValues,
        MemorySegment diagonal,
        MemorySegment work,
        MemorySegment stack,
        MemorySegment marks,
        MemorySegment order,
        MemorySegment inverse);
  }

  public interface Sweep {
    void call(int n, MemorySegment x, MemorySegment start, MemorySegment row, MemorySegment values);
  }

  public interface Divide {
    void call(int n, MemorySegment x, MemorySegment diagonal);
  }

  public interface Permute {
    void call(int n, MemorySegment to, MemorySegment from, MemorySegment order);
  }

  private final Arena arena = Arena.ofConfined();
  private final Problem problem;
  private final int size;
  private final MemorySegment order;
  private final MemorySegment factorStart;
  private final MemorySegment parent;
  private final MemorySegment counts;
  private final MemorySegment marks;
  private final MemorySegment stack;
  private final MemorySegment diagonal;
  private final MemorySegment work;
  private final MemorySegment x;
  private final MemorySegment[] rightHandSides;
  private MemorySegment start = NULL;
  private MemorySegment row = NULL;
  private MemorySegment[] values = {};
  private MemorySegment factorRow = NULL;
  private MemorySegment factorValues = NULL;

  SuiteSparseLdl(Problem problem) {
    this.problem = problem;
    size = problem.size();
    order = arena.allocate(JAVA_INT, size);
    factorStart = arena.allocate(JAVA_INT, size + 1L);
    parent = arena.allocate(JAVA_INT, size);
    counts = arena.allocate(JAVA_INT, size);
    marks = arena.allocate(JAVA_INT, size);
    stack = arena.allocate(JAVA_INT, size);
    diagonal = arena.allocate(JAVA_DOUBLE, size);
    work = arena.allocate(JAVA_DOUBLE, size);
    x = arena.allocate(JAVA_DOUBLE, size);
    rightHandSides = Native.copies(arena, problem.rightHandSides());
  }

  @Override
  public void analyse() {
    start = arena.allocateFrom(JAVA_INT, problem.pattern().start());
    row = arena.allocateFrom(JAVA_INT, problem.pattern().row());
    int status = ORDER.call(size, start, row, order, NULL, NULL);
    if (status < 0) {
      throw new IllegalStateException("AMD status " + status);
    }
    UpperTriangle upper = UpperTriangle.of(problem, order.toArray(JAVA_INT));
    start = arena.allocateFrom(JAVA_INT, upper.start());
    row = arena.allocateFrom(JAVA_INT, upper.row());
    values = Native.copies(arena, upper.values());
    SYMBOLIC.call(size, start, row, factorStart, parent, counts, marks, NULL, NULL);
    factorRow = arena.allocate(JAVA_INT, entriesBelowDiagonal());
    factorValues = arena.allocate(JAVA_DOUBLE, entriesBelowDiagonal());
  }

  @Override
  public void factor(int variant) {
    int done =
        NUMERIC.call(
            size,
            start,
            row,
            values[variant],
            factorStart,
            parent,
            counts,
            factorRow,
            factorValues,
            diagonal,
            work,
            stack,
            marks,
            NULL,
            NULL);
    if (done != size) {
      throw new IllegalStateException("zero pivot");
    }
  }

  @Override
  public void solve(int variant, int refinementSteps) {
    PERMUTE.call(size, work, rightHandSides[variant], order);
    FORWARD.call(size, work, factorStart, factorRow, factorValues);
    DIVIDE.call(size, work, diagonal);
    BACKWARD.call(size, work, factorStart, factorRow, factorValues);
    RESTORE.call(size, x, work, order);
  }

  @Override
  public double[] solution() {
    return x.toArray(JAVA_DOUBLE);
  }

  @Override
  public Facts facts() {
    return Facts.ofDiagonal(
        "SuiteSparse LDL and AMD", diagonal.toArray(JAVA_DOUBLE), entriesBelowDiagonal() + size);
  }

  @Override
  public void close() {
    arena.close();
  }

  private long entriesBelowDiagonal() {
    return factorStart.getAtIndex(JAVA_INT, size);
  }
}
