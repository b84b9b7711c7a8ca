package dev.stirrup.solve.sweep;

import dev.stirrup.memory.Raw;
import dev.stirrup.numeric.Factors;
import dev.stirrup.numeric.parallel.TreeExecutor;
import dev.stirrup.numeric.parallel.TreeWorker;
import dev.stirrup.symbolic.assembly.Fronts;
import dev.stirrup.symbolic.assembly.Tasks;
import java.util.Arrays;
import java.util.BitSet;

/**
 * A solve that visits only the fronts that it needs. L⁻¹·b is zero outside the paths from the
 * nonzeros of b to the roots, and a component of L⁻ᵀ·y depends only on the path from its own front
 * (Gilbert 1994). A delay moves a variable up its path, so the planned fronts serve.
 *
 * <p>The fronts that are visited do what they do in a whole solve, so the results are equal. The
 * vector is all zero between solves: each must end with {@link #clear}.
 */
public final class PathSweep {
  private final Factors factors;
  private final TreeExecutor executor;
  private final Fronts fronts;
  private final Tasks tasks;
  private final VectorSweep vector;
  private final int[] plannedFront;
  private final int[] pivots;
  private final BitSet sources;
  private final BitSet targets;
  private final TreeExecutor.Body forward = new Forward();
  private final TreeExecutor.Body backward = new Backward();
  private int pivotCount;
  private boolean parallel;

  PathSweep(Factors factors, TreeExecutor executor) {
    this.factors = factors;
    this.executor = executor;
    fronts = factors.plan.fronts();
    tasks = factors.plan.tasks();
    vector = new VectorSweep(factors, executor);
    sources = new BitSet(fronts.count());
    targets = new BitSet(fronts.count());
    pivots = new int[fronts.size()];
    plannedFront = new int[fronts.size()];
    for (int s = 0; s < fronts.count(); s++) {
      Arrays.fill(plannedFront, fronts.first()[s], fronts.first()[s + 1], s);
    }
  }

  void prepare(boolean shared, long scratch, long bytesPerWorker) {
    parallel = shared;
    vector.useScratch(scratch, bytesPerWorker);
  }

  /** Returns the vector, by variable. */
  public double[] vector() {
    return vector.x;
  }

  /** Adds to one entry of the right-hand side. */
  public void add(int variable, double value) {
    vector.x[variable] += value;
    markPath(sources, variable);
  }

  /** Asks for one component of the solution. */
  public void want(int variable) {
    markPath(targets, variable);
  }

  private void markPath(BitSet marks, int variable) {
    for (int s = plannedFront[variable]; s >= 0 && !marks.get(s); s = fronts.parent()[s]) {
      marks.set(s);
    }
  }

  /** Applies L⁻¹, and returns how many {@link #pivots} may now be nonzero. */
  public int forward() {
    run(true, sources, forward);
    listPivots(sources);
    return pivotCount;
  }

  /** Returns the variables that {@link #forward} reached, in pivot order. */
  public int[] pivots() {
    return pivots;
  }

  /** Applies D⁻¹, after {@link #forward}. */
  public void divide() {
    for (int k = 0; k < pivotCount; k++) {
      vector.divide(pivots[k]);
    }
  }

  /** Applies all three steps. The components that were asked for are then in the vector. */
  public void solve() {
    forward();
    divide();
    run(false, targets, backward);
  }

  /** Ends a solve. */
  public void clear() {
    sources.or(targets);
    listPivots(sources);
    for (int k = 0; k < pivotCount; k++) {
      vector.x[pivots[k]] = 0;
    }
    Arrays.fill(vector.x, fronts.size(), vector.x.length, 0);
    sources.clear();
    targets.clear();
  }

  /** A few paths leave nothing for a second thread to do. */
  private void run(boolean upward, BitSet marks, TreeExecutor.Body body) {
    executor.prepare(parallel && 2 * marks.cardinality() > fronts.count(), false);
    executor.run(upward, body);
  }

  private void listPivots(BitSet marks) {
    pivotCount = 0;
    for (int s = marks.nextSetBit(0); s >= 0; s = marks.nextSetBit(s + 1)) {
      for (int j = 0; j < factors.eliminated[s]; j++) {
        pivots[pivotCount++] = Raw.getInt(factors.index[s] + 4L * j);
      }
    }
  }

  private final class Forward implements TreeExecutor.Body {
    @Override
    public boolean run(int task, TreeWorker worker) {
      int end = tasks.start()[task + 1];
      int s = sources.nextSetBit(tasks.start()[task]);
      if (s >= 0 && s < end) {
        vector.forward.collectSlots(task);
      }
      for (; s >= 0 && s < end; s = sources.nextSetBit(s + 1)) {
        vector.forward.sweep(worker, s);
      }
      return true;
    }
  }

  private final class Backward implements TreeExecutor.Body {
    @Override
    public boolean run(int task, TreeWorker worker) {
      int first = tasks.start()[task];
      int s = targets.previousSetBit(tasks.start()[task + 1] - 1);
      if (s >= first) {
        vector.backward.fillSlots(task);
      }
      for (; s >= first; s = targets.previousSetBit(s - 1)) {
        vector.backward.sweep(worker, s);
      }
      return true;
    }
  }
}
