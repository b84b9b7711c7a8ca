package dev.stirrup.bench.peer;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.util.Arrays;

/**
 * Sequential MUMPS 5.5 for general symmetric matrices with pivot threshold 0.01. Its threads are
 * those of OpenBLAS. Controls and results are numbered from 1, as in its manual.
 */
final class Mumps implements Contender {
  private static final SymbolLookup LIBRARY = Native.library("libdmumps_seq.so");
  private static final Driver DMUMPS = Native.bind(LIBRARY, "dmumps_c", Driver.class);

  // Byte offsets in DMUMPS_STRUC_C of release 5.5. The version field tells whether they hold.
  private static final long SYM = 0;
  private static final long PAR = 4;
  private static final long JOB = 8;
  private static final long COMMUNICATOR = 12;
  private static final long ICNTL = 16;
  private static final long CNTL = 2256;
  private static final long N = 5416;
  private static final long NNZ = 5432;
  private static final long IRN = 5440;
  private static final long JCN = 5448;
  private static final long A = 5456;
  private static final long RHS = 5600;
  private static final long INFOG = 6048;
  private static final long VERSION = 7072;

  /** Twice the structure, so that another release cannot write past it before it is refused. */
  private static final long STRUCTURE_BYTES = 2 * 8360;

  private static final int WORLD = -987654;
  private static final int OPEN = -1;
  private static final int CLOSE = -2;
  private static final int ANALYSE = 1;
  private static final int FACTOR = 2;
  private static final int SOLVE = 3;

  private static final int REFINEMENT_STEPS = 10;
  private static final int EXTRA_WORKSPACE_PERCENT = 14;

  /** Workspace that is never touched costs nothing, while too little costs a second attempt. */
  private static final int FIRST_EXTRA_PERCENT = 500;

  private static final int MOST_EXTRA_PERCENT = 100_000;

  /** The one entry point. */
  public interface Driver {
    void call(MemorySegment structure);
  }

  private final Arena arena = Arena.ofConfined();
  private final MemorySegment structure = arena.allocate(STRUCTURE_BYTES, 8);
  private final MemorySegment[] values;
  private final MemorySegment[] rightHandSides;
  private final MemorySegment x;

  Mumps(Problem problem, int threads) {
    if (LIBRARY.find("openblas_get_corename").isEmpty()) {
      throw new UnsatisfiedLinkError("MUMPS is not running on OpenBLAS");
    }
    OpenBlas.threads(threads);
    structure.set(JAVA_INT, SYM, 2);
    structure.set(JAVA_INT, PAR, 1);
    structure.set(JAVA_INT, COMMUNICATOR, WORLD);
    call(OPEN);
    if (!structure.getString(VERSION).startsWith("5.5.")) {
      throw new UnsatisfiedLinkError("MUMPS is not release 5.5");
    }
    values = Native.copies(arena, problem.values());
    rightHandSides = Native.copies(arena, problem.rightHandSides());
    x = arena.allocate(JAVA_DOUBLE, problem.size());
    for (int stream = 1; stream <= 4; stream++) {
      control(stream, 0); // No printing.
    }
    control(EXTRA_WORKSPACE_PERCENT, FIRST_EXTRA_PERCENT);
    structure.set(JAVA_DOUBLE, CNTL, 0.01);
    structure.set(JAVA_INT, N, problem.size());
    structure.set(JAVA_LONG, NNZ, problem.pattern().entries());
    structure.set(ADDRESS, IRN, countedFromOne(problem.pattern().row()));
    structure.set(ADDRESS, JCN, countedFromOne(problem.entryColumns()));
    structure.set(ADDRESS, A, values[0]);
    structure.set(ADDRESS, RHS, x);
  }

  @Override
  public void analyse() {
    check(call(ANALYSE));
  }

  /** Delayed pivots can overflow the workspace. It then grows, and stays so for later calls. */
  @Override
  public void factor(int variant) {
    structure.set(ADDRESS, A, values[variant]);
    int status = call(FACTOR);
    while ((status == -8 || status == -9)
        && control(EXTRA_WORKSPACE_PERCENT) < MOST_EXTRA_PERCENT) {
      control(EXTRA_WORKSPACE_PERCENT, 4 * control(EXTRA_WORKSPACE_PERCENT));
      status = call(FACTOR);
    }
    check(status);
  }

  @Override
  public void solve(int variant, int refinementSteps) {
    x.copyFrom(rightHandSides[variant]);
    control(REFINEMENT_STEPS, -refinementSteps); // Negative: just so many, with no error analysis.
    check(call(SOLVE));
  }

  @Override
  public double[] solution() {
    return x.toArray(JAVA_DOUBLE);
  }

  @Override
  public Facts facts() {
    int negative = result(12);
    long entries = result(29) < 0 ? -1_000_000L * result(29) : result(29);
    return new Facts(
        "MUMPS " + structure.getString(VERSION).strip() + " on " + OpenBlas.describe(),
        structure.get(JAVA_INT, N) - negative - result(28),
        negative,
        entries,
        result(13),
        1_000_000L * result(22));
  }

  @Override
  public void close() {
    try (arena) {
      call(CLOSE);
    }
  }

  private MemorySegment countedFromOne(int[] indices) {
    return arena.allocateFrom(JAVA_INT, Arrays.stream(indices).map(i -> i + 1).toArray());
  }

  private int call(int job) {
    structure.set(JAVA_INT, JOB, job);
    DMUMPS.call(structure);
    return result(1);
  }

  private static void check(int status) {
    if (status < 0) {
      throw new IllegalStateException("error " + status);
    }
  }

  private int control(int number) {
    return structure.get(JAVA_INT, ICNTL + 4L * (number - 1));
  }

  private void control(int number, int value) {
    structure.set(JAVA_INT, ICNTL + 4L * (number - 1), value);
  }

  private int result(int number) {
    return structure.get(JAVA_INT, INFOG + 4L * (number - 1));
  }
}
