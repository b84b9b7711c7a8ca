package dev.stirrup.solve.inverse;

import dev.stirrup.kernels.micro.Kernels;
import dev.stirrup.memory.Blocks;
import dev.stirrup.memory.Buffer;
import dev.stirrup.memory.Raw;
import dev.stirrup.numeric.Factors;
import dev.stirrup.solve.sweep.Numbering;
import dev.stirrup.symbolic.assembly.Fronts;
import java.util.Arrays;

/**
 * Entries of A⁻¹ on the pattern of L, from the roots of the tree down. A front takes the part on
 * its other rows from its parent, and a {@link FrontInverse} adds the rows of its pivots. Only the
 * paths to the wanted entries are visited. No pivot may be zero, and arguments are not checked.
 *
 * <p>A front's square lives until its last child has copied from it. The squares are on two stacks,
 * by parity of depth, which grow towards each other in one block. The costliest subtree is visited
 * last, so few squares wait at a time.
 */
public final class SelectedInverse {
  private static final int NONE = -1;

  private final Factors factors;
  private final Fronts fronts;
  private final FrontInverse current;
  private final Buffer memory;
  private final boolean[] needed;
  private final byte[] side;

  /** The child of each front that is visited last, or {@link #NONE}. */
  private final int[] lastChild;

  /** The height of each front's square on its stack. */
  private final long[] height;

  /** The offset of each front's map, which has the parent's row for each row after the pivots. */
  private final long[] map;

  private final long[] top = new long[2];

  /** The front that eliminated each variable. */
  private final int[] frontOf;

  /** The row of each variable in the latest front that had it. */
  private final int[] position;

  /** The wanted entries, in a linked list for each front. */
  private final int[] firstEntry;

  private int[] nextEntry = {};
  private long stacks;
  private long stackBytes;
  private long maps;
  private long scratch;

  /** Makes an inverse that takes its workspace from the given memory. */
  public SelectedInverse(Factors factors, Kernels kernels, Blocks owner) {
    this.factors = factors;
    fronts = factors.plan.fronts();
    current = new FrontInverse(factors, kernels);
    memory = new Buffer(owner);
    needed = new boolean[fronts.count()];
    side = new byte[fronts.count()];
    lastChild = new int[fronts.count()];
    height = new long[fronts.count()];
    map = new long[fronts.count()];
    firstEntry = new int[fronts.count()];
    frontOf = new int[fronts.size()];
    position = new int[fronts.size()];
  }

  /** Frees the workspace; it can be used again. */
  public void release() {
    memory.release();
  }

  /** Writes the diagonal, in the caller's order. */
  public void diagonal(Numbering callers, double[] diagonal) {
    Arrays.fill(needed, true);
    reserve();
    for (int s = fronts.count() - 1; s >= 0; s--) {
      visit(s);
      for (int j = 0; j < factors.eliminated[s]; j++) {
        int i = fronts.permutation()[variable(s, j)];
        diagonal[i] = Raw.getDouble(current.at(j, j)) * callers.scale()[i] * callers.scale()[i];
      }
    }
  }

  /** Writes entries by the caller's indices, and NaN for those that are off the pattern of L. */
  public void entries(Numbering callers, int count, int[] rows, int[] columns, double[] values) {
    int[] variable = callers.variable();
    list(variable, count, rows, columns);
    reserve();
    for (int s = fronts.count() - 1; s >= 0; s--) {
      if (needed[s]) {
        visit(s);
      }
      for (int k = firstEntry[s]; k != NONE; k = nextEntry[k]) {
        int i = rowOf(s, variable[rows[k]]);
        int j = rowOf(s, variable[columns[k]]);
        values[k] =
            i == NONE || j == NONE
                ? Double.NaN
                : Raw.getDouble(current.at(i, j))
                    * callers.scale()[rows[k]]
                    * callers.scale()[columns[k]];
      }
    }
  }

  private int rowOf(int front, int variable) {
    int row = position[variable];
    return row < factors.rows[front] && variable(front, row) == variable ? row : NONE;
  }

  /** Gives each entry to the front that eliminated the earlier of its two variables. */
  private void list(int[] variable, int count, int[] rows, int[] columns) {
    if (nextEntry.length < count) {
      nextEntry = new int[count];
    }
    for (int s = 0; s < fronts.count(); s++) {
      firstEntry[s] = NONE;
      needed[s] = false;
      for (int j = 0; j < factors.eliminated[s]; j++) {
        frontOf[variable(s, j)] = s;
      }
    }
    for (int k = 0; k < count; k++) {
      int s = Math.min(frontOf[variable[rows[k]]], frontOf[variable[columns[k]]]);
      nextEntry[k] = firstEntry[s];
      firstEntry[s] = k;
      needed[s] = true;
    }
  }

  private int variable(int front, int row) {
    return factors.plan.copies().variableOf(Raw.getInt(factors.index[front] + 4L * row));
  }

  private long squareBytes(int front) {
    return Blocks.align(8L * factors.rows[front] * factors.rows[front]);
  }

  /** Marks the ancestors of the needed fronts, and finds a place for all that they hold. */
  private void reserve() {
    Arrays.fill(lastChild, NONE);
    long mapBytes = 0;
    int largest = 0;
    for (int s = 0; s < fronts.count(); s++) {
      int parent = fronts.parent()[s];
      if (needed[s]) {
        map[s] = mapBytes;
        mapBytes += 4L * (factors.rows[s] - factors.eliminated[s]);
        largest = Math.max(largest, factors.rows[s]);
      }
      if (needed[s] && parent >= 0 && lastChild[parent] == NONE) {
        needed[parent] = true;
        lastChild[parent] = s;
      }
    }
    stackBytes = 0;
    for (int s = fronts.count() - 1; s >= 0; s--) {
      if (needed[s]) {
        place(s);
      }
    }
    long scratchBytes = Blocks.align(FrontInverse.scratchBytes(largest));
    stacks = memory.reserve(stackBytes + scratchBytes + mapBytes);
    scratch = stacks + stackBytes;
    maps = scratch + scratchBytes;
  }

  private void place(int front) {
    int parent = fronts.parent()[front];
    int own = parent < 0 ? 0 : 1 - side[parent];
    side[front] = (byte) own;
    height[front] = top[own];
    top[own] += squareBytes(front);
    stackBytes = Math.max(stackBytes, top[0] + top[1]);
    if (parent >= 0 && lastChild[parent] == front) {
      top[1 - own] = height[parent];
    }
    if (lastChild[front] == NONE) {
      top[own] = height[front];
    }
  }

  private long square(int front) {
    return stacks
        + (side[front] == 0 ? height[front] : stackBytes - height[front] - squareBytes(front));
  }

  /** Computes a front's square, and the maps of its children. */
  private void visit(int front) {
    int parent = fronts.parent()[front];
    current.begin(front, square(front));
    if (parent >= 0) {
      current.inherit(square(parent), factors.rows[parent], maps + map[front], scratch);
    }
    current.complete(scratch);
    for (int i = 0; i < factors.rows[front]; i++) {
      position[variable(front, i)] = i;
    }
    for (int p = fronts.childStart()[front]; p < fronts.childStart()[front + 1]; p++) {
      int child = fronts.children()[p];
      long next = maps + map[child];
      for (int i = factors.eliminated[child]; needed[child] && i < factors.rows[child]; i++) {
        Raw.putInt(next, position[variable(child, i)]);
        next += 4;
      }
    }
  }
}
