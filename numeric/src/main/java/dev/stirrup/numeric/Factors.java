package dev.stirrup.numeric;

import dev.stirrup.kernels.pivoting.PairInverse;
import dev.stirrup.memory.Blocks;
import dev.stirrup.memory.Buffer;
import dev.stirrup.memory.Raw;
import dev.stirrup.numeric.generated.PatternCode;
import dev.stirrup.symbolic.assembly.AssemblyPlan;
import dev.stirrup.symbolic.assembly.CostModel;
import org.jspecify.annotations.Nullable;

/**
 * L and D, as a directory by front into off-heap memory.
 *
 * <p>A front's part of L is a packed lower trapezoid of {@code rows[s]} by {@code eliminated[s]},
 * whose diagonal entries mean nothing. Its index lists an int for each row: the pivots in order,
 * then the delayed columns, then the rest. These are variables or {@link
 * dev.stirrup.symbolic.assembly.PrivateCopies copies}. D is stored by variable.
 */
public final class Factors {
  /** The {@link #mate} of a 1×1 pivot. */
  public static final int ALONE = -1;

  /** The {@link #mate} of the second variable of a 2×2 pivot. */
  public static final int SECOND = -2;

  /** What was known before the values were. */
  public final AssemblyPlan plan;

  /** The order of each front, with the columns delayed into it. */
  public final int[] rows;

  /** The fully summed columns of each front. */
  public final int[] candidates;

  /** How many of those became pivots. */
  public final int[] eliminated;

  /** The address of each front's trapezoid. */
  public final long[] values;

  /** The address of each front's index. */
  public final long[] index;

  /**
   * Fronts s to {@code listedEnd[s] - 1}, and {@code listedFirst[s]} to s, lie in memory as the
   * plan's {@link dev.stirrup.symbolic.assembly.SweepList} has them. Either range may be empty.
   */
  public final int[] listedEnd;

  /** See {@link #listedEnd}. */
  public final int[] listedFirst;

  /** The address of the held variables' contribution, a packed triangle, if there are any. */
  public long heldBlock;

  /** The generated code for this plan's tiny fronts, if there is any. */
  public @Nullable PatternCode code;

  private final Buffer fixed;
  private long diagonal;
  private long subdiagonal;
  private long inverse;
  private long mates;
  private long plannedIndex;

  Factors(AssemblyPlan plan, Blocks memory) {
    this.plan = plan;
    int count = plan.fronts().count();
    rows = new int[count];
    candidates = new int[count];
    eliminated = new int[count];
    values = new long[count];
    index = new long[count];
    listedEnd = new int[count];
    listedFirst = new int[count];
    fixed = new Buffer(memory);
  }

  /** Returns the bytes of D and of the planned indices. */
  static long fixedBytes(AssemblyPlan plan) {
    return Blocks.align(28L * plan.fronts().size() + 4L * plan.copies().rowList().length + 8);
  }

  void reserve() {
    if (fixed.address() == 0) {
      long n = plan.fronts().size();
      diagonal = fixed.reserve(fixedBytes(plan));
      subdiagonal = diagonal + 8 * n;
      inverse = subdiagonal + 8 * n;
      mates = inverse + 8 * n;
      plannedIndex = mates + 4 * n;
      Raw.copy(plan.copies().rowList(), 0, plannedIndex, plan.copies().rowList().length);
    }
  }

  void release() {
    fixed.release();
  }

  /** Returns the address of the index that a front has when nothing is delayed or swapped. */
  long plannedIndex(int front) {
    return plannedIndex + 4L * plan.lists().start()[front];
  }

  /** Returns a variable's diagonal entry of D; exactly 0 for a zero pivot. */
  public double diagonal(int variable) {
    return Raw.getDouble(diagonal + 8L * variable);
  }

  /** Returns the entry of D that joins the first variable of a 2×2 pivot to its mate. */
  public double subdiagonal(int variable) {
    return Raw.getDouble(subdiagonal + 8L * variable);
  }

  /** Returns the second variable of a 2×2 pivot for its first, else a negative constant. */
  public int mate(int variable) {
    return Raw.getInt(mates + 4L * variable);
  }

  /** Sets a 1×1 pivot. */
  public void setPivot(int variable, double pivot) {
    Raw.putDouble(diagonal + 8L * variable, pivot);
    Raw.putInt(mates + 4L * variable, ALONE);
  }

  /** Sets the 2×2 pivot [[a, b], [b, c]], and leaves its inverse in the given scratch. */
  public void setPair(int variable, int mate, double a, double b, double c, PairInverse scratch) {
    scratch.set(a, b, c);
    Raw.putDouble(diagonal + 8L * variable, a);
    Raw.putDouble(subdiagonal + 8L * variable, b);
    Raw.putDouble(diagonal + 8L * mate, c);
    Raw.putDouble(inverse + 8L * variable, scratch.first);
    Raw.putDouble(subdiagonal + 8L * mate, scratch.coupling);
    Raw.putDouble(inverse + 8L * mate, scratch.second);
    Raw.putInt(mates + 4L * variable, mate);
    Raw.putInt(mates + 4L * mate, SECOND);
  }

  /** Reads the inverse of the 2×2 pivot of a variable and its mate. */
  public void readInverse(int variable, int mate, PairInverse result) {
    result.first = Raw.getDouble(inverse + 8L * variable);
    result.coupling = Raw.getDouble(subdiagonal + 8L * mate);
    result.second = Raw.getDouble(inverse + 8L * mate);
  }

  /** Returns the variable of the first zero pivot, or -1. */
  public int firstZeroPivot() {
    for (int s = 0; s < rows.length; s++) {
      for (int j = 0; j < eliminated[s]; j++) {
        int variable = Raw.getInt(index[s] + 4L * j);
        if (mate(variable) == ALONE && diagonal(variable) == 0) {
          return variable;
        }
      }
    }
    return -1;
  }

  /** Returns the entries stored for L and D, padding included. */
  public long storedEntries() {
    long entries = 0;
    for (int s = 0; s < rows.length; s++) {
      entries += CostModel.entries(rows[s], eliminated[s]);
    }
    return entries;
  }

  /** Returns the bytes of L, D and the indices. */
  public long bytes() {
    long bytes = fixed.capacity() + 8 * storedEntries();
    for (int s = 0; s < rows.length; s++) {
      bytes += index[s] == plannedIndex(s) ? 0 : 4L * rows[s];
    }
    return bytes;
  }

  /** Returns the sum of the squared lengths of the stored columns. */
  public double flops() {
    double flops = 0;
    for (int s = 0; s < rows.length; s++) {
      flops += CostModel.flops(rows[s], eliminated[s]);
    }
    return flops;
  }
}
