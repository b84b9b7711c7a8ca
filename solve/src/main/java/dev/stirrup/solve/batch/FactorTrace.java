package dev.stirrup.solve.batch;

import static dev.stirrup.solve.batch.Trace.ONE;
import static dev.stirrup.solve.batch.Trace.ZERO;

import dev.stirrup.solve.MatrixKind;
import dev.stirrup.solve.PivotOptions;
import dev.stirrup.symbolic.assembly.AssemblyPlan;
import dev.stirrup.symbolic.assembly.CostModel;
import dev.stirrup.symbolic.assembly.FrontEntries;
import dev.stirrup.symbolic.assembly.FrontRuns;
import dev.stirrup.symbolic.assembly.FrontRuns.FrontRun;
import dev.stirrup.symbolic.assembly.Fronts;
import java.util.Arrays;

/** Records a factorization: the assembly of each run and front, in the general path's order. */
final class FactorTrace {
  private final Trace trace = new Trace();
  private final PivotTrace tests = new PivotTrace(trace);
  private final AssemblyPlan plan;
  private final Fronts fronts;
  private final Slots slots;
  private final PivotOptions options;
  private final boolean[] pairs;

  /** By variable: the scale, and the scaled diagonal entry. */
  private final int[] scale;

  private final int[] diagonal;
  private final int[][] contribution;

  private FactorTrace(AssemblyPlan plan, Slots slots, PivotOptions options, boolean[] pairs) {
    this.plan = plan;
    this.slots = slots;
    this.options = options;
    this.pairs = pairs;
    fronts = plan.fronts();
    scale = new int[fronts.size()];
    Arrays.setAll(scale, v -> trace.input(Slots.SCALE + fronts.permutation()[v]));
    diagonal = new int[fronts.size()];
    contribution = new int[fronts.count()][];
  }

  /** Compiles the factorization in which a 2×2 pivot starts at each marked variable. */
  static LaneProgram compile(
      AssemblyPlan plan, Slots slots, PivotOptions options, boolean[] pairs) {
    var recorder = new FactorTrace(plan, slots, options, pairs);
    int s = 0;
    while (s < plan.fronts().count()) {
      FrontRun run = plan.runs().startingAt()[s];
      if (run == null) {
        recorder.front(s++);
      } else {
        recorder.run(run);
        s = run.end();
      }
    }
    recorder.tests.finish();
    int entries = plan.entries().source().length;
    return Scheduler.compile(recorder.trace, slots.input, slots.input + entries);
  }

  private int entry(int k) {
    FrontEntries entries = plan.entries();
    int row = entries.row()[k];
    int column = entries.column()[k];
    int value = trace.input(slots.input + entries.source()[k]);
    int scaled = trace.multiply(trace.multiply(value, scale[row]), scale[column]);
    diagonal[row] = row == column ? scaled : diagonal[row];
    return scaled;
  }

  /** A contribution is never -0, so adding it to zero changes no bit. */
  private int add(int sum, int term) {
    return sum == ZERO ? term : trace.add(sum, term);
  }

  private void run(FrontRun run) {
    FrontRuns runs = plan.runs();
    int[] work = new int[FrontRuns.CAPACITY];
    for (int k = plan.entries().start()[run.first()]; k < plan.entries().start()[run.end()]; k++) {
      work[runs.entryTarget()[k]] = entry(k);
    }
    addIncoming(run, work);
    for (int s = run.first(); s < run.end(); s++) {
      int rows = fronts.rows()[s];
      int[] place = new int[Slots.at(rows, rows, rows)];
      int[] front = new int[place.length];
      for (int k = 0; k < place.length; k++) {
        place[k] = k < rows ? runs.panel()[s] + k : runs.target()[runs.targetStart()[s] + k - rows];
        front[k] = work[place[k]];
      }
      eliminate(s, front);
      for (int k = 0; k < place.length; k++) {
        work[place[k]] = front[k];
      }
      keepContribution(s, front);
    }
  }

  private void addIncoming(FrontRun run, int[] work) {
    int next = run.incomingStart();
    for (int side = 0; side < 2; side++) {
      for (int s = run.end() - 1; s >= run.first(); s--) {
        for (int p = fronts.childStart()[s]; p < fronts.childStart()[s + 1]; p++) {
          int child = fronts.children()[p];
          if (child < run.first() && plan.side()[child] == side) {
            for (int term : contribution[child]) {
              int target = plan.runs().incomingTarget()[next++];
              work[target] = add(work[target], term);
            }
          }
        }
      }
    }
  }

  private void front(int s) {
    int rows = fronts.rows()[s];
    int[] front = new int[Slots.at(rows, rows, rows)];
    for (int k = plan.entries().start()[s]; k < plan.entries().start()[s + 1]; k++) {
      front[plan.entries().position()[k]] = entry(k);
    }
    int early = rows <= CostModel.TINY ? rows : fronts.pivots(s);
    addChildren(s, front, 0, early);
    eliminate(s, front);
    addChildren(s, front, early, rows);
    keepContribution(s, front);
  }

  /** Adds the children's part of the columns {@code from} to {@code to - 1}. */
  private void addChildren(int s, int[] front, int from, int to) {
    int[] inParent = plan.lists().inParent();
    for (int p = fronts.childStart()[s]; p < fronts.childStart()[s + 1]; p++) {
      int child = fronts.children()[p];
      int end = plan.lists().start()[child + 1];
      int next = 0;
      for (int j = end - fronts.passed(child); j < end; j++) {
        for (int i = j; i < end; i++, next++) {
          int place = Slots.at(fronts.rows()[s], inParent[i], inParent[j]);
          if (inParent[j] >= from && inParent[j] < to) {
            front[place] = add(front[place], contribution[child][next]);
          }
        }
      }
    }
  }

  private void eliminate(int s, int[] front) {
    int rows = fronts.rows()[s];
    int first = fronts.first()[s];
    int pivots = fronts.pivots(s);
    var steps =
        new FrontTrace(trace, tests, front, rows, Arrays.copyOfRange(pairs, first, first + pivots));
    if (rows <= CostModel.TINY) {
      steps.eliminateTiny();
    } else {
      steps.eliminateBlocked(options.blockSize());
    }
    for (int k = 0; k < pivots && options.kind() != MatrixKind.INDEFINITE; k++) {
      boolean positive = options.kind() == MatrixKind.POSITIVE_DEFINITE;
      tests.requireSign(steps.diagonal[k], positive ? ONE : diagonal[first + k]);
    }
    for (int k = 0; k < Slots.at(rows, pivots, pivots); k++) {
      trace.output(front[k], slots.panel[s] + k);
    }
  }

  private void keepContribution(int s, int[] front) {
    int kept = Slots.at(fronts.rows()[s], fronts.pivots(s), fronts.pivots(s));
    contribution[s] = Arrays.copyOfRange(front, kept, front.length);
  }
}
