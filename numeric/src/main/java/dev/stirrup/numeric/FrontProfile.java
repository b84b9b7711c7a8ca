package dev.stirrup.numeric;

import dev.stirrup.symbolic.assembly.CostModel;
import java.util.Arrays;

/** Time by phase and by size of front. While it is off, it costs a test for each lap. */
public final class FrontProfile {
  /** Classes of size: class k holds fronts of 2^(k-1) to 2^k - 1 rows. */
  public static final int CLASSES = 32;

  /** Where a front's time goes. */
  public enum Phase {
    /** All the work on tiny fronts. */
    TINY,
    /** Clearing, placing entries and extend-add. */
    ASSEMBLE,
    /** Factoring the fully summed columns. */
    PIVOT,
    /** The Schur update of the contribution block. */
    UPDATE
  }

  /** Nanoseconds by {@link Phase}. */
  public final long[] phaseNanos = new long[Phase.values().length];

  /** Nanoseconds by class of size. */
  public final long[] classNanos = new long[CLASSES];

  /** Fronts by class of size. */
  public final int[] classFronts = new int[CLASSES];

  /** Flops by class of size. */
  public final double[] classFlops = new double[CLASSES];

  private boolean on;
  private long frontStart;
  private long lapStart;

  void begin(boolean wanted) {
    on = wanted;
    if (on) {
      Arrays.fill(phaseNanos, 0);
      Arrays.fill(classNanos, 0);
      Arrays.fill(classFronts, 0);
      Arrays.fill(classFlops, 0);
    }
  }

  void startTask() {
    frontStart = System.nanoTime();
    lapStart = frontStart;
  }

  /** Charges the time since the last lap to a phase. */
  @SuppressWarnings("EnumOrdinal")
  void lap(Phase phase) {
    if (on) {
      long now = System.nanoTime();
      phaseNanos[phase.ordinal()] += now - lapStart;
      lapStart = now;
    }
  }

  /** Ends one front, or a run of tiny ones, which share its time by their estimated work. */
  void endFronts(Factors factors, int first, int end) {
    lap(factors.rows[first] <= CostModel.TINY ? Phase.TINY : Phase.ASSEMBLE);
    double work = 0;
    for (int s = first; s < end; s++) {
      work += CostModel.work(factors.rows[s], factors.eliminated[s]);
    }
    long nanos = lapStart - frontStart;
    for (int s = first; s < end; s++) {
      int rows = factors.rows[s];
      double own = CostModel.work(rows, factors.eliminated[s]);
      long share = s == end - 1 ? nanos : (long) ((double) nanos * own / work);
      nanos -= share;
      work -= own;
      int sizeClass = Integer.SIZE - Integer.numberOfLeadingZeros(rows);
      classNanos[sizeClass] += share;
      classFronts[sizeClass]++;
      classFlops[sizeClass] += CostModel.flops(rows, factors.eliminated[s]);
    }
    frontStart = lapStart;
  }

  void add(FrontProfile other) {
    Arrays.setAll(phaseNanos, i -> phaseNanos[i] + other.phaseNanos[i]);
    Arrays.setAll(classNanos, i -> classNanos[i] + other.classNanos[i]);
    Arrays.setAll(classFronts, i -> classFronts[i] + other.classFronts[i]);
    Arrays.setAll(classFlops, i -> classFlops[i] + other.classFlops[i]);
  }
}
