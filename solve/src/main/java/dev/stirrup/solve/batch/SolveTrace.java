package dev.stirrup.solve.batch;

import static dev.stirrup.solve.batch.Trace.ZERO;

import dev.stirrup.kernels.blocked.Sweeps;
import dev.stirrup.kernels.micro.Columns;
import dev.stirrup.solve.sweep.Substitution;
import dev.stirrup.symbolic.assembly.AssemblyPlan;
import dev.stirrup.symbolic.assembly.Fronts;
import dev.stirrup.symbolic.assembly.PrivateCopies;
import dev.stirrup.symbolic.assembly.Tasks;
import java.util.Arrays;

/** Records a solve for one vector, as {@link Substitution} does it. */
final class SolveTrace {
  private final Trace trace = new Trace();
  private final AssemblyPlan plan;
  private final Fronts fronts;
  private final Slots slots;
  private final boolean[] pairs;

  /** The factors, by slot. */
  private final int[] stored;

  /** The vector, by variables and then copies. */
  private final int[] x;

  private SolveTrace(AssemblyPlan plan, Slots slots, boolean[] pairs) {
    this.plan = plan;
    this.slots = slots;
    this.pairs = pairs;
    fronts = plan.fronts();
    stored = new int[slots.solution];
    for (int slot = Slots.SCALE; slot < stored.length; slot++) {
      stored[slot] = trace.input(slot);
    }
    x = new int[plan.copies().length()];
  }

  /** Compiles the solve for factors in which a 2×2 pivot starts at each marked variable. */
  static LaneProgram compile(AssemblyPlan plan, Slots slots, boolean[] pairs) {
    var recorder = new SolveTrace(plan, slots, pairs);
    recorder.solve();
    return Scheduler.compile(recorder.trace, slots.input, slots.input + plan.fronts().size());
  }

  private void solve() {
    int n = fronts.size();
    for (int v = 0; v < n; v++) {
      int i = fronts.permutation()[v];
      x[v] = trace.multiply(trace.input(slots.input + i), stored[Slots.SCALE + i]);
    }
    Tasks tasks = plan.tasks();
    PrivateCopies copies = plan.copies();
    for (int t = 0; t < tasks.count(); t++) {
      for (int s = tasks.start()[t]; s < tasks.start()[t + 1]; s++) {
        forward(s);
      }
      for (int slot = copies.start()[t]; slot < copies.start()[t + 1]; slot++) {
        x[copies.target()[slot - n]] = trace.add(x[copies.target()[slot - n]], x[slot]);
      }
    }
    for (int s = 0; s < fronts.count(); s++) {
      divide(s);
    }
    for (int s = fronts.count() - 1; s >= 0; s--) {
      backward(s);
    }
    for (int v = 0; v < n; v++) {
      int i = fronts.permutation()[v];
      trace.output(trace.multiply(x[v], stored[Slots.SCALE + i]), slots.solution + i);
    }
  }

  private int entry(int s, int row, int column) {
    return stored[slots.panel[s] + Slots.at(fronts.rows()[s], row, column)];
  }

  private int lower(int s, int row, int column) {
    return row == column + 1 && pairs[fronts.first()[s] + column] ? ZERO : entry(s, row, column);
  }

  /** Returns the first row of a column that the kernels take. Scalar loops take those above it. */
  private int firstKernelRow(int s, int column) {
    return Substitution.isDirect(fronts.rows()[s], fronts.pivots(s))
        ? fronts.rows()[s]
        : Math.min(fronts.pivots(s), (column / Sweeps.BLOCK + 1) * Sweeps.BLOCK);
  }

  private void forward(int s) {
    int[] index = plan.copies().rowList();
    int start = plan.lists().start()[s];
    for (int j = 0; j < fronts.pivots(s); j++) {
      int known = x[index[start + j]];
      int split = firstKernelRow(s, j);
      for (int i = j + 1; i < fronts.rows()[s]; i++) {
        int row = index[start + i];
        x[row] =
            i < split
                ? trace.subtractProduct(x[row], lower(s, i, j), known)
                : trace.multiplyAdd(lower(s, i, j), trace.negate(known), x[row]);
      }
    }
  }

  private void divide(int s) {
    int j = 0;
    while (j < fronts.pivots(s)) {
      int v = fronts.first()[s] + j;
      if (pairs[v]) {
        int top = x[v];
        x[v] = trace.combine(top, entry(s, j, j), x[v + 1], entry(s, j + 1, j));
        x[v + 1] = trace.combine(x[v + 1], entry(s, j + 1, j + 1), top, entry(s, j + 1, j));
      } else {
        x[v] = trace.divide(x[v], entry(s, j, j));
      }
      j += pairs[v] ? 2 : 1;
    }
  }

  private void backward(int s) {
    int[] index = plan.lists().variable();
    int start = plan.lists().start()[s];
    boolean direct = Substitution.isDirect(fronts.rows()[s], fronts.pivots(s));
    for (int j = fronts.pivots(s) - 1; j >= 0; j--) {
      int split = firstKernelRow(s, j);
      int sum =
          direct ? x[index[start + j]] : trace.subtract(x[index[start + j]], dot(s, j, split));
      for (int k = j + 1; k < split; k++) {
        int i = direct ? split + j - k : k;
        sum = trace.subtractProduct(sum, lower(s, i, j), x[index[start + i]]);
      }
      x[index[start + j]] = sum;
    }
  }

  /** Returns the product of a column's lower rows with x, by partial sums and a balanced tree. */
  private int dot(int s, int column, int from) {
    int[] sums = new int[Columns.PARTIAL_SUMS];
    Arrays.fill(sums, ZERO);
    for (int i = from; i < fronts.rows()[s]; i++) {
      int known = x[plan.lists().variable()[plan.lists().start()[s] + i]];
      int k = (i - from) % sums.length;
      sums[k] = trace.multiplyAdd(lower(s, i, column), known, sums[k]);
    }
    for (int width = sums.length / 2; width > 0; width /= 2) {
      for (int k = 0; k < width; k++) {
        sums[k] = trace.add(sums[2 * k], sums[2 * k + 1]);
      }
    }
    return sums[0];
  }
}
