package dev.stirrup.bench.peer;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.util.Map;

/**
 * MUMPS without MPI, for general symmetric matrices. Its threads are OpenMP's. Controls and results
 * are numbered from 1, as in its manual.
 */
final class Mumps implements Contender {
  /** METIS, with the matching and scaling that MUMPS chooses from the analysed values. */
  static final Map<Integer, Integer> METIS = Map.of(7, 5);

  /** QAMD, with no matching, no scaling and no pairing of rows. */
  static final Map<Integer, Integer> PLAIN = Map.of(7, 6, 6, 0, 8, 0, 12, 1);

  private static final String RELEASE = "5.8.2";
  private static final SymbolLookup LIBRARY = Native.condaLibrary("libdmumps_seq.so");
  private static final Driver DMUMPS = Native.bind(LIBRARY, "dmumps_c", Driver.class);

  // Byte offsets in DMUMPS_STRUC_C of dmumps_c.h. The version field tells whether they hold.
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
  private static final long RHS = 5640;
  private static final long INFOG = 6120;
  private static final long VERSION = 7144;

  /** Twice the structure, so that another release cannot write past it before it is refused. */
  private static final long STRUCTURE_BYTES = 2 * 10_928;

  private static final int WORLD = -987654;
  private static final int OPEN = -1;
  private static final int CLOSE = -2;
  private static final int ANALYSE = 1;
  private static final int FACTOR = 2;
  private static final int SOLVE = 3;

  private static final int REFINEMENT_STEPS = 10;
  private static final int EXTRA_WORKSPACE_PERCENT = 14;
  private static final int DETECT_NULL_PIVOTS = 24;

  private static final int SINGULAR = -10;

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

  Mumps(Problem problem, int threads, double threshold, Map<Integer, Integer> controls) {
    Native.openMpThreads(LIBRARY, threads);
    structure.set(JAVA_INT, SYM, 2);
    structure.set(JAVA_INT, PAR, 1);
    structure.set(JAVA_INT, COMMUNICATOR, WORLD);
    call(OPEN);
    if (!structure.getString(VERSION).startsWith(RELEASE)) {
      throw new UnsatisfiedLinkError("MUMPS is not release " + RELEASE);
    }
    values = Native.copies(arena, problem.values());
    rightHandSides = Native.copies(arena, problem.rightHandSides());
    x = arena.allocate(JAVA_DOUBLE, problem.size());
    for (int stream = 1; stream <= 4; stream++) {
      control(stream, 0); // No printing.
    }
    control(EXTRA_WORKSPACE_PERCENT, FIRST_EXTRA_PERCENT);
    controls.forEach(this::control);
    structure.set(JAVA_DOUBLE, CNTL, threshold);
    structure.set(JAVA_INT, N, problem.size());
    structure.set(JAVA_LONG, NNZ, problem.pattern().entries());
    structure.set(ADDRESS, IRN, Native.countedFromOne(arena, problem.pattern().row()));
    structure.set(ADDRESS, JCN, Native.countedFromOne(arena, problem.entryColumns()));
    structure.set(ADDRESS, A, values[0]);
    structure.set(ADDRESS, RHS, x);
  }

  @Override
  public void analyse() {
    check(call(ANALYSE));
  }

  /**
   * Looks for null pivots only in a matrix that has proved singular, since it would take the tiny
   * pivots of the others for zeros.
   */
  @Override
  public void factor(int variant) {
    structure.set(ADDRESS, A, values[variant]);
    control(DETECT_NULL_PIVOTS, 0);
    int status = factorWithEnoughRoom();
    if (status == SINGULAR) {
      control(DETECT_NULL_PIVOTS, 1);
      status = factorWithEnoughRoom();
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
        "MUMPS " + RELEASE,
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

  /** Delayed pivots can overflow the workspace. It then grows, and stays so for later calls. */
  private int factorWithEnoughRoom() {
    int status = call(FACTOR);
    while ((status == -8 || status == -9)
        && control(EXTRA_WORKSPACE_PERCENT) < MOST_EXTRA_PERCENT) {
      control(EXTRA_WORKSPACE_PERCENT, 4 * control(EXTRA_WORKSPACE_PERCENT));
      status = call(FACTOR);
    }
    return status;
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
