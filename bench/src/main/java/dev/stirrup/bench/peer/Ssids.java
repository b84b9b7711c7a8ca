package dev.stirrup.bench.peer;

import static java.lang.foreign.MemorySegment.NULL;
import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.util.Arrays;

/**
 * SPRAL SSIDS on the processor alone. It gets unchecked columns counted from 1, which is the form
 * that it does not copy. It has no refinement of its own, so this class refines for it.
 */
final class Ssids implements Contender {
  // The default nemin of 32 pads the tiny fronts of KKT systems to about twice their entries.

  /** METIS on matched pairs, and that matching's scaling for every factorization. */
  static final Setting MATCHED = new Setting(2, 3, 16);

  /** METIS, and a scaling by the auction algorithm in every factorization. */
  static final Setting SCALED = new Setting(1, 2, 8);

  /** METIS, and no scaling. */
  static final Setting PLAIN = new Setting(1, 0, 8);

  private static final SymbolLookup LIBRARY = Native.condaLibrary("libspral.so");
  private static final Defaults DEFAULTS =
      Native.bind(LIBRARY, "spral_ssids_default_options", Defaults.class);
  private static final Analyse ANALYSE =
      Native.bind(LIBRARY, "spral_ssids_analyse_topology", Analyse.class);
  private static final Factor FACTOR = Native.bind(LIBRARY, "spral_ssids_factor", Factor.class);
  private static final Solve SOLVE = Native.bind(LIBRARY, "spral_ssids_solve1", Solve.class);
  private static final Free FREE = Native.bind(LIBRARY, "spral_ssids_free", Free.class);

  // Byte offsets in spral_ssids_options of spral_ssids.h. The defaults tell whether they hold.
  private static final long ARRAY_BASE = 0;
  private static final long PRINT_LEVEL = 4;
  private static final long ORDERING = 20;
  private static final long NEMIN = 24;
  private static final long SCALING = 48;
  private static final long U = 88;
  private static final long OPTIONS_BYTES = 176;

  // Byte offsets in spral_ssids_inform.
  private static final long FLAG = 0;
  private static final long MATRIX_RANK = 16;
  private static final long NUM_DELAY = 28;
  private static final long NUM_FACTOR = 32;
  private static final long NUM_NEG = 48;
  private static final long INFORM_BYTES = 152;

  /** A spral_numa_region starts with its number of threads; the rest describes GPUs. */
  private static final long REGION_BYTES = 16;

  /** The options of these names in its manual. */
  record Setting(int ordering, int scaling, int nemin) {}

  public interface Defaults {
    void call(MemorySegment options);
  }

  public interface Analyse {
    void call(
        boolean check,
        int n,
        MemorySegment order,
        MemorySegment start,
        MemorySegment row,
        MemorySegment values,
        MemorySegment analysisHandle,
        MemorySegment options,
        MemorySegment inform,
        int regionCount,
        MemorySegment regions);
  }

  public interface Factor {
    void call(
        boolean definite,
        MemorySegment start,
        MemorySegment row,
        MemorySegment values,
        MemorySegment scale,
        MemorySegment analysis,
        MemorySegment factorsHandle,
        MemorySegment options,
        MemorySegment inform);
  }

  public interface Solve {
    void call(
        int job,
        MemorySegment x,
        MemorySegment analysis,
        MemorySegment factors,
        MemorySegment options,
        MemorySegment inform);
  }

  public interface Free {
    int call(MemorySegment analysisHandle, MemorySegment factorsHandle);
  }

  private final Arena arena = Arena.ofConfined();
  private final MemorySegment options = arena.allocate(OPTIONS_BYTES, 8);
  private final MemorySegment inform = arena.allocate(INFORM_BYTES, 8);
  private final MemorySegment solveInform = arena.allocate(INFORM_BYTES, 8);
  private final MemorySegment region = arena.allocate(REGION_BYTES, 8);
  private final MemorySegment analysis = arena.allocate(ADDRESS);
  private final MemorySegment factors = arena.allocate(ADDRESS);
  private final Problem problem;
  private final MemorySegment start;
  private final MemorySegment row;
  private final MemorySegment[] values;
  private final MemorySegment[] rightHandSides;
  private final MemorySegment x;

  Ssids(Problem problem, int threads, double threshold, Setting setting) {
    this.problem = problem;
    Native.openMpThreads(LIBRARY, threads);
    DEFAULTS.call(options);
    if (options.get(JAVA_INT, NEMIN) != 32 || (float) options.get(JAVA_DOUBLE, U) != 0.01f) {
      throw new UnsatisfiedLinkError("the options of SSIDS are not those of release 2025.09");
    }
    options.set(JAVA_INT, ARRAY_BASE, 1);
    options.set(JAVA_INT, PRINT_LEVEL, -1);
    options.set(JAVA_INT, ORDERING, setting.ordering());
    options.set(JAVA_INT, SCALING, setting.scaling());
    options.set(JAVA_INT, NEMIN, setting.nemin());
    options.set(JAVA_DOUBLE, U, threshold);
    region.set(JAVA_INT, 0, threads);
    long[] starts = Arrays.stream(problem.pattern().start()).mapToLong(p -> p + 1L).toArray();
    start = arena.allocateFrom(JAVA_LONG, starts);
    row = Native.countedFromOne(arena, problem.pattern().row());
    values = Native.copies(arena, problem.values());
    rightHandSides = Native.copies(arena, problem.rightHandSides());
    x = arena.allocate(JAVA_DOUBLE, problem.size());
  }

  @Override
  public void analyse() {
    ANALYSE.call(
        false, problem.size(), NULL, start, row, values[0], analysis, options, inform, 1, region);
    check(inform);
  }

  @Override
  public void factor(int variant) {
    FACTOR.call(
        false, start, row, values[variant], NULL, target(analysis), factors, options, inform);
    check(inform);
  }

  @Override
  public void solve(int variant, int refinementSteps) {
    x.copyFrom(rightHandSides[variant]);
    solveInPlace();
    for (int step = 0; step < refinementSteps; step++) {
      double[] last = solution();
      x.copyFrom(MemorySegment.ofArray(problem.residual(variant, last)));
      solveInPlace();
      for (int i = 0; i < last.length; i++) {
        x.setAtIndex(JAVA_DOUBLE, i, last[i] + x.getAtIndex(JAVA_DOUBLE, i));
      }
    }
  }

  @Override
  public double[] solution() {
    return x.toArray(JAVA_DOUBLE);
  }

  @Override
  public Facts facts() {
    int negative = inform.get(JAVA_INT, NUM_NEG);
    return new Facts(
        "SPRAL SSIDS 2025.09",
        inform.get(JAVA_INT, MATRIX_RANK) - negative,
        negative,
        inform.get(JAVA_LONG, NUM_FACTOR),
        inform.get(JAVA_INT, NUM_DELAY),
        0);
  }

  @Override
  public void close() {
    try (arena) {
      FREE.call(analysis, factors);
    }
  }

  private void solveInPlace() {
    SOLVE.call(0, x, target(analysis), target(factors), options, solveInform);
    check(solveInform);
  }

  private static MemorySegment target(MemorySegment handle) {
    return handle.get(ADDRESS, 0);
  }

  private static void check(MemorySegment report) {
    if (report.get(JAVA_INT, FLAG) < 0) {
      throw new IllegalStateException("error " + report.get(JAVA_INT, FLAG));
    }
  }
}
