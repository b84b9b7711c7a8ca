package dev.stirrup.numeric;

import static dev.stirrup.memory.Raw.getDouble;
import static dev.stirrup.memory.Raw.getInt;

import dev.stirrup.kernels.blocked.KernelContext;
import dev.stirrup.kernels.micro.Layout;
import dev.stirrup.kernels.pivoting.PairInverse;
import dev.stirrup.kernels.pivoting.Panel;
import dev.stirrup.kernels.pivoting.PanelFactorization;
import dev.stirrup.kernels.pivoting.PivotRule;
import dev.stirrup.kernels.pivoting.ThresholdPivoting;
import dev.stirrup.memory.Raw;
import dev.stirrup.symbolic.assembly.CostModel;
import dev.stirrup.symbolic.assembly.FlatMaps;

/**
 * Factors fronts of at most {@link CostModel#TINY} rows, where the cost is bookkeeping, if they
 * have no {@link FrontRunFactorizer run} or must make a {@link RunDetours detour} from it.
 *
 * <p>The whole triangle is assembled where its part of L will stay. Pivots are tried in the
 * predicted order, alone and then with the next column; only when both fail does the search run.
 */
final class TinyFronts {
  /** Bytes of scratch: the panel's, then the search's or the extend-add's. */
  static final long SCRATCH_BYTES =
      Panel.scratchBytes(CostModel.TINY, CostModel.TINY)
          + PanelFactorization.stepBytes(CostModel.TINY);

  private static final long WORK_OFFSET = Panel.scratchBytes(CostModel.TINY, CostModel.TINY);

  private final FactorizationData data;
  private final TaskMemory memory;
  private final FrontAssembly assembly;
  private final FrontRecorder recorder;
  private final PivotRule rule;
  private final FlatMaps maps;

  private final Panel panel = new Panel();
  private final ThresholdPivoting search;

  /** The addresses of the current front's triangle, scratch and index. */
  private long address;

  private long scratch;
  private long index;

  TinyFronts(
      FactorizationData data, TaskMemory memory, FrontAssembly assembly, FrontRecorder recorder) {
    this.data = data;
    this.memory = memory;
    this.assembly = assembly;
    this.recorder = recorder;
    rule = data.settings.rule;
    maps = data.plan.flatMaps();

    search = new ThresholdPivoting(panel, rule, false);
  }

  /** Factors a front from the stacks, and returns false if the factorization must end. */
  boolean factor(KernelContext context, int front, int received, int rows, int columns) {
    begin(front, rows, columns);
    if (received == 0 && maps.mapped()[front]) {
      assembleMapped(front);
    } else {
      assembly.placeEntries(front, panel.at(received, received));
      assembly.addChildren(context, front, received, 0, rows, address, scratch + WORK_OFFSET);
      assembly.dropChildren(front);
    }
    if (!eliminate(context, front, 0)) {
      return false;
    }
    int done = panel.eliminated;
    TinyLoops.copy(panel.at(done, done), panel.at(rows, rows), push(front, rows - done));
    finish(front);
    return true;
  }

  /** Starts a front, and returns its triangle, which is all zero. */
  Panel begin(int front, int rows, int columns) {
    address = memory.factorRoom(MemoryPlan.TINY_BYTES);
    scratch = memory.scratch(SCRATCH_BYTES);
    TinyLoops.clear(address, address + 8 * Layout.packedEntries(rows, rows));
    panel.begin(address, rows, columns, scratch);
    int received = rows - data.plan.fronts().rows()[front];
    panel.leftovers = recorder.leftovers(front, received, columns);
    index = data.factors.plannedIndex(front);
    if (received > 0) {
      assembly.writeIndex(front, received, panel.index);
      index = panel.index;
    }
    return panel;
  }

  /** Enters the front. This overwrites its contribution, which the caller has taken by now. */
  void finish(int front) {
    int done = panel.eliminated;
    recorder.finish(front, panel.rows, panel.columns, done, address, panel.at(done, done), index);
  }

  private void assembleMapped(int front) {
    assembly.placeEntries(front, address);
    int from = maps.start()[front];
    int to = maps.start()[front + 1];
    if (from != to) {
      long children = memory.pop(1 - data.plan.side()[front], 8L * (to - from));
      TinyLoops.scatter(children, maps.position(), from, to, address);
    }
  }

  private boolean acceptable(double pivot, double largest, int variable) {
    byte[] signs = data.settings.signs;
    return rule.accepts(pivot, largest) && (signs == null || pivot * signs[variable] > 0);
  }

  private long push(int front, int order) {
    return memory.push(front, data.plan.side()[front], 8 * Layout.packedEntries(order, order));
  }

  /**
   * Eliminates what can be eliminated of the assembled front, after the pivots that were taken
   * already. Returns false if the factorization must end.
   */
  boolean eliminate(KernelContext context, int front, int taken) {
    panel.eliminated = taken;
    boolean searching = false;
    while (panel.eliminated < panel.columns) {
      if (takeNextAlone() || takeNextPair()) {
        continue;
      }
      if (isLostCause()) {
        break;
      }
      if (!searching) {
        searching = true;
        FrontAssembly.copyInts(index, panel.rows, panel.index);
        index = panel.index;
        search.prepare(context, scratch + WORK_OFFSET);
      }
      int before = panel.eliminated;
      boolean found = search.step();
      if (!recorder.pivots(front, panel, before)) {
        return false;
      } else if (!found) {
        break;
      }
      applyFound(before);
    }
    return true;
  }

  private boolean takeNextAlone() {
    int done = panel.eliminated;
    long column = panel.at(done, done);
    long next = column + 8L * (panel.rows - done);
    double pivot = getDouble(column);
    int variable = getInt(index + 4L * done);
    if (!acceptable(pivot, TinyLoops.largest(column + 8, next), variable)) {
      return false;
    }
    recorder.pivot(variable, pivot);
    TinyLoops.update(column + 8, next, 1 / pivot, true);
    panel.eliminated++;
    return true;
  }

  private boolean takeNextPair() {
    int done = panel.eliminated;
    long x = panel.at(done, done);
    long y = x + 8L * (panel.rows - done);
    if (done + 1 == panel.columns || !isStablePair(x, y)) {
      return false;
    }
    eliminatePair(x, y, index + 4L * done);
    panel.eliminated += 2;
    return true;
  }

  /** Tests the neighbouring columns that start at x and y as one pivot. */
  private boolean isStablePair(long x, long y) {
    double a = getDouble(x);
    double b = getDouble(x + 8);
    double c = getDouble(y);
    return rule.acceptsPair(
        a, b, c, TinyLoops.largest(x + 16, y), TinyLoops.largest(y + 8, y + (y - x - 8)));
  }

  private void eliminatePair(long x, long y, long variables) {
    double a = getDouble(x);
    double b = getDouble(x + 8);
    double c = getDouble(y);
    recorder.pair(getInt(variables), getInt(variables + 4), a, b, c);
    PairInverse inverse = recorder.inverse;
    Raw.putDouble(x + 8, 0);
    TinyLoops.updatePair(
        x + 16, y, y - x - 8, inverse.first, inverse.coupling, inverse.second, true);
  }

  /** Returns whether the one column left can only be delayed, so that a search would be wasted. */
  private boolean isLostCause() {
    int done = panel.eliminated;
    if (done + 1 < panel.columns
        || panel.leftovers != Panel.Leftovers.DELAY
        || rule.untested
        || rule.staticFloor > 0) {
      return false;
    }
    double largest = TinyLoops.largest(panel.at(done, done), panel.at(panel.rows, done));
    return largest > rule.zero && largest <= Double.MAX_VALUE;
  }

  /** Subtracts the pivot that the search has put at the given column from the rest. */
  private void applyFound(int column) {
    long x = panel.at(panel.eliminated, column);
    long end = panel.at(panel.rows, column);
    double a = getDouble(panel.diagonal + 8L * column);
    if (panel.eliminated == column + 1) {
      TinyLoops.update(x, end, a, false);
    } else {
      double b = getDouble(panel.subdiagonal + 8L * column);
      double c = getDouble(panel.diagonal + 8L * column + 8);
      TinyLoops.updatePair(x, end, 8L * (panel.rows - column - 1), a, b, c, false);
    }
  }
}
