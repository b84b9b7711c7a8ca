package dev.stirrup.numeric;

import static dev.stirrup.memory.Blocks.align;

import dev.stirrup.kernels.blocked.KernelContext;
import dev.stirrup.matrix.internal.Checkpoint;
import dev.stirrup.memory.Blocks;
import dev.stirrup.numeric.parallel.TaskBudget;
import dev.stirrup.symbolic.assembly.AssemblyPlan;
import dev.stirrup.symbolic.assembly.CostModel;
import dev.stirrup.symbolic.assembly.Fronts;
import dev.stirrup.symbolic.assembly.Tasks;
import java.util.Arrays;

/** The bytes that each task will ask for, found by walking the tree as one thread would. */
public final class MemoryPlan {
  /** A tiny front is assembled whole where its part of L will stay, with room for its index. */
  static final long TINY_BYTES =
      align(8 * CostModel.entries(CostModel.TINY, CostModel.TINY) + 4 * CostModel.TINY + 8);

  /** The steps in which a staged panel can be assembled. More save memory, and move more. */
  static final int SLABS = 8;

  /** Up to this many times L, the pool has room to spare so that little has to be moved. */
  private static final double ROOMY = 1.35;

  /** Each helper adds this share to the memory in which tasks may run side by side. */
  private static final double HELPERS_SHARE = 1.0 / 8;

  /** The share of the room beside L that can be filled while running tasks hold pieces in it. */
  private static final double PACKED = 0.5;

  /** Bytes that are not worth holding a task back for. */
  private static final long LEAST_BUDGET = 4 << 20;

  final long[] factorBytes;
  final long[] workBytes;

  /** The peak of each task's two stacks, side by side. */
  final long[] stackBytes;

  /** Whether each task is staged, as {@link TaskMemory} describes it. */
  final boolean[] staged;

  /** The scratch of every task. */
  long scratchBytes;

  private final AssemblyPlan plan;

  /** What each task leaves on its first stack for its parent. */
  private final long[] resultBytes;

  private final long poolBytes;

  /** Plans for every front receiving up to the given number of delayed columns. */
  public MemoryPlan(AssemblyPlan plan, int delays) {
    this.plan = plan;
    Tasks tasks = plan.tasks();
    factorBytes = new long[tasks.count()];
    workBytes = new long[tasks.count()];
    stackBytes = new long[2 * tasks.count()];
    staged = new boolean[tasks.count()];
    resultBytes = new long[tasks.count()];
    int[] below = new int[plan.fronts().count()];
    long[] stacked = new long[plan.fronts().count()];
    for (int t = 0; t < tasks.count(); t++) {
      resultBytes[t] = walk(t, delays, below, stacked);
      int first = tasks.start()[t];
      staged[t] = tasks.start()[t + 1] == first + 1 && plan.fronts().rows()[first] > CostModel.TINY;
    }
    poolBytes = tasks.count() == 0 ? 0 : scratchBytes + highWater(delays == 0);
  }

  /** Returns the bytes that a front keeps if it eliminates all the given columns. */
  static long keptBytes(int rows, int columns) {
    long padding = rows > CostModel.TINY ? 64 : 0;
    return 8 * CostModel.entries(rows, columns) + ((4L * rows + 7) & -8) + padding;
  }

  /** Returns the first column of a slab. */
  static int slabStart(int columns, int slab) {
    return columns * slab / SLABS;
  }

  /** Sizes one task, and returns the bytes that it leaves for its parent. */
  private long walk(int task, int delays, int[] below, long[] stacked) {
    Fronts fronts = plan.fronts();
    long[] top = new long[2];
    long kept = TINY_BYTES;
    int mostRows = 0;
    int mostColumns = 0;
    for (int s = plan.tasks().start()[task]; s < plan.tasks().start()[task + 1]; s++) {
      Checkpoint.poll(s);
      int received = Math.min(delays, below[s]);
      int rows = fronts.rows()[s] + received;
      int columns = fronts.pivots(s) + received;
      kept += keptBytes(rows, columns);
      mostRows = Math.max(mostRows, rows);
      mostColumns = Math.max(mostColumns, columns);
      workBytes[task] = Math.max(workBytes[task], align(FrontFactorizer.workBytes(rows, columns)));
      int parent = fronts.parent()[s];
      int passed = fronts.passed(s) + (parent < 0 ? 0 : Math.min(delays, columns));
      long bytes = 8 * CostModel.entries(passed, passed);
      int side = plan.side()[s];
      top[side] += bytes;
      stackBytes[2 * task + side] = Math.max(stackBytes[2 * task + side], align(top[side]));
      top[1 - side] -= stacked[s];
      if (parent >= 0) {
        below[parent] += below[s] + fronts.pivots(s);
        stacked[parent] += plan.tasks().ofFront()[parent] == task ? bytes : 0;
      }
    }
    factorBytes[task] = align(kept);
    scratchBytes =
        Math.max(scratchBytes, align(FrontFactorizer.scratchBytes(mostRows, mostColumns)));
    return align(top[0]);
  }

  /** Returns the bytes of a task's stacks and workspace. */
  long temporaryBytes(int task) {
    return stackBytes[2 * task] + stackBytes[2 * task + 1] + workBytes[task];
  }

  /**
   * Returns the most bytes in use at once, with some to spare where that is cheap.
   *
   * @param exact whether the fronts have their planned rows, so that staging can be counted on
   */
  private long highWater(boolean exact) {
    Tasks tasks = plan.tasks();
    long factor = 0;
    long waiting = 0;
    long least = 0;
    long roomy = 0;
    for (int t = 0; t < tasks.count(); t++) {
      long whole = factorBytes[t] + temporaryBytes(t);
      least = Math.max(least, factor + waiting + (exact && staged[t] ? stagedBytes(t) : whole));
      long largest = 0;
      long consumed = 0;
      for (int p = tasks.childStart()[t]; p < tasks.childStart()[t + 1]; p++) {
        largest = Math.max(largest, resultBytes[tasks.children()[p]]);
        consumed += resultBytes[tasks.children()[p]];
      }
      roomy = Math.max(roomy, factor + waiting + whole + largest);
      factor += factorBytes[t];
      waiting += resultBytes[t] - consumed;
    }
    return Math.max(least, Math.min(roomy, align((long) (ROOMY * (double) factor))));
  }

  /** Returns the most that a staged task adds at once to the bytes in use. */
  private long stagedBytes(int task) {
    int front = plan.tasks().start()[task];
    int rows = plan.fronts().rows()[front];
    int columns = plan.fronts().pivots(front);
    long most = factorBytes[task] + temporaryBytes(task) - headBytes(task, columns);
    for (int slab = 0; slab < SLABS; slab++) {
      long panel = align(keptBytes(rows, slabStart(columns, slab + 1)));
      most = Math.max(most, panel - headBytes(task, slabStart(columns, slab)));
    }
    return most;
  }

  /** Returns what a staged task's children have given back once so many columns are summed. */
  private long headBytes(int task, int columns) {
    Tasks tasks = plan.tasks();
    Fronts fronts = plan.fronts();
    int front = tasks.start()[task];
    long bytes = 0;
    int previous = -1;
    for (int p = fronts.childStart()[front]; p < fronts.childStart()[front + 1]; p++) {
      int child = fronts.children()[p];
      if (tasks.ofFront()[child] != previous) {
        previous = tasks.ofFront()[child];
        int end = plan.lists().start()[child + 1];
        int first = end - fronts.passed(child);
        int found = Arrays.binarySearch(plan.lists().inParent(), first, end, columns);
        int summed = (found < 0 ? -found - 1 : found) - first;
        bytes += (8 * CostModel.entries(fronts.passed(child), summed)) & -Blocks.ALIGNMENT;
      }
    }
    return bytes;
  }

  /** Returns the bytes that the pool should stay within on several threads. */
  static long allowance(long planned, int threads) {
    return planned + (long) (HELPERS_SHARE * (threads - 1) * (double) planned);
  }

  /** Returns what each task takes and gives back, against the allowance for some threads. */
  TaskBudget budget(int threads) {
    Tasks tasks = plan.tasks();
    long[] taken = new long[tasks.count()];
    long[] returned = new long[tasks.count()];
    long beside = poolBytes;
    for (int t = 0; t < tasks.count(); t++) {
      beside -= factorBytes[t];
      taken[t] = scratchBytes + factorBytes[t] + temporaryBytes(t);
      returned[t] += scratchBytes + temporaryBytes(t) - resultBytes[t];
      if (tasks.parent()[t] >= 0) {
        returned[tasks.parent()[t]] += resultBytes[t];
      }
    }
    long wasted = (long) ((1 - PACKED) * (double) beside);
    return new TaskBudget(taken, returned, allowance(poolBytes, threads) - wasted + LEAST_BUDGET);
  }

  long poolBytes() {
    return poolBytes;
  }

  /** Returns the off-heap bytes that a factorization on one thread holds. */
  public long peakBytes() {
    return poolBytes + Blocks.ALIGNMENT + Factors.fixedBytes(plan) + KernelContext.SCRATCH_BYTES;
  }
}
