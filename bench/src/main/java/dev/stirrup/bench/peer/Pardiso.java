package dev.stirrup.bench.peer;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;

/**
 * MKL PARDISO for symmetric indefinite matrices, with METIS. Matching and scaling, if they are on,
 * are done once, in the analysis. It has no pivot threshold. Parameters are numbered from 1, as
 * {@code iparm} is in MKL's manual.
 */
final class Pardiso implements Contender {
  private static final SymbolLookup MKL = Native.library("libmkl_rt.so.2");
  private static final Driver PARDISO = Native.bind(MKL, "pardiso", Driver.class);
  private static final Native.IntSetter THREADS =
      Native.bind(MKL, "MKL_Set_Num_Threads", Native.IntSetter.class);
  private static final String VERSION = version();

  private static final int ANALYSE = 11;
  private static final int FACTOR = 22;
  private static final int SOLVE = 33;
  private static final int FORWARD = 331;
  private static final int DIAGONAL = 332;
  private static final int BACKWARD = 333;
  private static final int RELEASE = -1;

  private static final int REFINEMENT_STEPS = 8;
  private static final int PERTURBED_PIVOTS = 14;
  private static final int ENTRIES = 18;

  /** The one entry point, whose arguments are all pointers. */
  public interface Driver {
    void call(
        MemorySegment handle,
        MemorySegment factorLimit,
        MemorySegment factorNumber,
        MemorySegment type,
        MemorySegment phase,
        MemorySegment size,
        MemorySegment values,
        MemorySegment start,
        MemorySegment index,
        MemorySegment permutation,
        MemorySegment rightHandSides,
        MemorySegment parameters,
        MemorySegment verbosity,
        MemorySegment b,
        MemorySegment x,
        MemorySegment error);
  }

  /** {@code MKL_Get_Version_String}. */
  public interface Version {
    void call(MemorySegment buffer, int length);
  }

  private final Arena arena = Arena.ofConfined();
  private final MemorySegment handle = arena.allocate(JAVA_LONG, 64);
  private final MemorySegment parameters = arena.allocate(JAVA_INT, 64);
  private final MemorySegment zero = arena.allocateFrom(JAVA_INT, 0);
  private final MemorySegment one = arena.allocateFrom(JAVA_INT, 1);
  private final MemorySegment type = arena.allocateFrom(JAVA_INT, -2);
  private final MemorySegment phase = arena.allocate(JAVA_INT);
  private final MemorySegment error = arena.allocate(JAVA_INT);
  private final MemorySegment size;
  private final MemorySegment start;
  private final MemorySegment index;
  private final MemorySegment permutation;
  private final MemorySegment[] values;
  private final MemorySegment[] rightHandSides;
  private final MemorySegment x;
  private final MemorySegment between;

  Pardiso(Problem given, int threads, boolean matching, int perturbationDigits) {
    // The upper triangle by rows is the lower one by columns; the diagonal must be stored.
    Problem problem = given.withFullDiagonal();
    size = arena.allocateFrom(JAVA_INT, problem.size());
    start = arena.allocateFrom(JAVA_INT, problem.pattern().start());
    index = arena.allocateFrom(JAVA_INT, problem.pattern().row());
    permutation = arena.allocate(JAVA_INT, problem.size());
    values = Native.copies(arena, problem.values());
    rightHandSides = Native.copies(arena, problem.rightHandSides());
    x = arena.allocate(JAVA_DOUBLE, problem.size());
    between = arena.allocate(JAVA_DOUBLE, problem.size());
    THREADS.call(threads);
    set(1, 1); // The parameters are ours.
    set(2, threads > 1 ? 3 : 2); // METIS, or its OpenMP version.
    set(10, perturbationDigits); // Pivots under 10 to the minus this are perturbed.
    set(11, matching ? 1 : 0); // Scaling.
    set(13, matching ? 1 : 0); // Matching.
    set(ENTRIES, -1);
    set(21, 1); // Bunch-Kaufman pivots.
    set(35, 1); // Indices count from 0.
  }

  @Override
  public void analyse() {
    run(ANALYSE, 0, between, x);
  }

  @Override
  public void factor(int variant) {
    run(FACTOR, variant, between, x);
  }

  @Override
  public void solve(int variant, int refinementSteps) {
    set(REFINEMENT_STEPS, refinementSteps);
    if (refinementSteps == 0 && get(PERTURBED_PIVOTS) > 0) {
      // After a perturbed pivot the whole solve refines even when asked not to; its parts do not.
      run(FORWARD, variant, rightHandSides[variant], x);
      run(DIAGONAL, variant, x, between);
      run(BACKWARD, variant, between, x);
    } else {
      run(SOLVE, variant, rightHandSides[variant], x);
    }
  }

  @Override
  public double[] solution() {
    return x.toArray(JAVA_DOUBLE);
  }

  @Override
  public Facts facts() {
    long peakKibibytes = Math.max(get(15), (long) get(16) + get(17));
    return new Facts(
        VERSION, get(22), get(23), get(ENTRIES), get(PERTURBED_PIVOTS), 1024 * peakKibibytes);
  }

  @Override
  public void close() {
    try (arena) {
      run(RELEASE, 0, between, x);
    }
  }

  private static String version() {
    MemorySegment text = Arena.ofAuto().allocate(256);
    Native.bind(MKL, "MKL_Get_Version_String", Version.class).call(text, 255);
    return text.getString(0).replaceAll("(?s).*Version ([0-9.]+).*", "MKL $1");
  }

  private void run(int step, int variant, MemorySegment in, MemorySegment out) {
    phase.set(JAVA_INT, 0, step);
    PARDISO.call(
        handle,
        one,
        one,
        type,
        phase,
        size,
        values[variant],
        start,
        index,
        permutation,
        one,
        parameters,
        zero,
        in,
        out,
        error);
    if (error.get(JAVA_INT, 0) != 0) {
      throw new IllegalStateException("error " + error.get(JAVA_INT, 0) + " in phase " + step);
    }
  }

  private int get(int parameter) {
    return parameters.getAtIndex(JAVA_INT, parameter - 1);
  }

  private void set(int parameter, int value) {
    parameters.setAtIndex(JAVA_INT, parameter - 1, value);
  }
}
