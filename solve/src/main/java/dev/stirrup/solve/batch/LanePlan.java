package dev.stirrup.solve.batch;

import static dev.stirrup.kernels.micro.Lanes.SLOT_BYTES;

import dev.stirrup.kernels.micro.Lanes;
import dev.stirrup.memory.Raw;
import dev.stirrup.solve.MatrixKind;
import dev.stirrup.solve.PivotOptions;
import dev.stirrup.symbolic.assembly.AssemblyPlan;
import dev.stirrup.symbolic.assembly.Fronts;
import org.jspecify.annotations.Nullable;

/**
 * The programs of one plan, and the way into and out of a thread's workspace for them. It is
 * immutable. A group's factors are made in the workspace, which stays in the cache, and are copied
 * from there to where they are kept.
 */
public final class LanePlan {
  /** What {@link #negatives} returns for a system that must take the general path. */
  public static final int FAILED = -1;

  /** Larger fronts fill the vectors of the blocked kernels by themselves. */
  private static final int MOST_ROWS = 64;

  /** The programs take about 6 bytes for each flop, and are read once for each group. */
  private static final double MOST_FLOPS = 2e6;

  /** More than the rounding by which a test here may differ from the rule's own. */
  private static final double MARGIN = 0x1p-40;

  private final int n;
  private final double threshold;
  private final Slots slots;
  private final LaneProgram factor;
  private final LaneProgram solve;

  private LanePlan(AssemblyPlan plan, PivotOptions options, boolean[] pairs) {
    n = plan.fronts().size();
    threshold = options.kind() == MatrixKind.INDEFINITE ? options.threshold() : 0;
    slots = new Slots(plan);
    factor = FactorTrace.compile(plan, slots, options, pairs);
    solve = SolveTrace.compile(plan, slots, pairs);
  }

  /** Returns whether a plan is small enough to be worth compiling. */
  public static boolean suits(AssemblyPlan plan) {
    return plan.largestFront() <= MOST_ROWS
        && plan.flops() <= MOST_FLOPS
        && plan.storedEntries() < Lanes.MOST_SLOTS;
  }

  /**
   * Compiles a plan that {@link #suits}, or returns null if it needs too many slots.
   *
   * @param mates each variable's mate in a typical factorization, or a negative number
   */
  public static @Nullable LanePlan of(AssemblyPlan plan, PivotOptions options, int[] mates) {
    Fronts fronts = plan.fronts();
    boolean[] pairs = new boolean[mates.length];
    for (int s = 0; s < fronts.count(); s++) {
      for (int v = fronts.first()[s]; v + 1 < fronts.first()[s + 1]; v++) {
        pairs[v] = mates[v] == v + 1;
      }
    }
    LanePlan lanes = new LanePlan(plan, options, pairs);
    return lanes.workspaceBytes() <= (long) Lanes.MOST_SLOTS * SLOT_BYTES ? lanes : null;
  }

  /** Returns the bytes of one thread's workspace. */
  public long workspaceBytes() {
    return (long) Math.max(factor.slots, solve.slots) * SLOT_BYTES;
  }

  /** Returns the bytes of one group's factors. */
  public long factorBytes() {
    return (long) (slots.solution - Slots.SCALE) * SLOT_BYTES;
  }

  /** Readies a new workspace. */
  public void prepare(long workspace) {
    set(workspace, Trace.ZERO, 0);
    set(workspace, Trace.ONE, 1);
    set(workspace, Trace.MINUS_ONE, -1);
    set(workspace, Slots.THRESHOLD_ABOVE, threshold * (1 + MARGIN));
    set(workspace, Slots.THRESHOLD_BELOW, threshold * (1 - MARGIN));
    set(workspace, Slots.HALF, 0.5 + MARGIN);
    set(workspace, Slots.TINY, Double.MIN_NORMAL);
  }

  private static void set(long workspace, int slot, double value) {
    Raw.fill(at(workspace, slot, 0), Lanes.SYSTEMS, value);
  }

  private static long at(long workspace, int slot, int lane) {
    return workspace + (long) slot * SLOT_BYTES + 8L * lane;
  }

  private static void interleave(double[] from, int offset, int count, long to) {
    for (int k = 0; k < count; k++) {
      Raw.putDouble(to + (long) k * SLOT_BYTES, from[offset + k]);
    }
  }

  /** Puts one system's stored values and scaling in a lane. */
  public void loadMatrix(long workspace, int lane, double[] stored, double[] scale) {
    interleave(stored, 0, stored.length, at(workspace, slots.input, lane));
    interleave(scale, 0, n, at(workspace, Slots.SCALE, lane));
  }

  /** Factors every lane, and copies the factors to the given address. */
  public void factor(Lanes lanes, long workspace, long factors) {
    factor.run(lanes, workspace);
    Raw.copy(at(workspace, Slots.SCALE, 0), factors, factorBytes());
  }

  /**
   * Returns the negative pivots of a lane that was just factored, or {@link #FAILED} unless the
   * general path would have taken the same pivots, and each is larger than the given size.
   */
  public int negatives(long workspace, int lane, double leastPivot) {
    double ratio = Raw.getDouble(at(workspace, Slots.WORST_RATIO, lane));
    double reciprocal = Raw.getDouble(at(workspace, Slots.WORST_RECIPROCAL, lane));
    double signature = Raw.getDouble(at(workspace, Slots.SIGNATURE, lane));
    boolean passed = ratio <= 1 && reciprocal * leastPivot < 1 - MARGIN && !Double.isNaN(signature);
    return passed ? (int) Math.rint((n + signature) / 2) : FAILED;
  }

  /** Puts one right-hand side in a lane. */
  public void loadVector(long workspace, int lane, double[] b, int offset) {
    interleave(b, offset, n, at(workspace, slots.input, lane));
  }

  /** Solves in every lane, with the factors at the given address. */
  public void solve(Lanes lanes, long workspace, long factors) {
    Raw.copy(factors, at(workspace, Slots.SCALE, 0), factorBytes());
    solve.run(lanes, workspace);
  }

  /** Copies one lane's solution out. */
  public void storeVector(long workspace, int lane, double[] x, int offset) {
    long from = at(workspace, slots.solution, lane);
    for (int i = 0; i < n; i++) {
      x[offset + i] = Raw.getDouble(from + (long) i * SLOT_BYTES);
    }
  }
}
