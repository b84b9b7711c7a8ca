package dev.stirrup.numeric;

import dev.stirrup.memory.Blocks;
import dev.stirrup.numeric.parallel.MeteredLock;
import dev.stirrup.numeric.parallel.TaskBudget;
import dev.stirrup.numeric.parallel.TreeExecutor;
import dev.stirrup.numeric.parallel.TreeWorker;
import dev.stirrup.symbolic.assembly.AssemblyPlan;
import dev.stirrup.symbolic.assembly.CostModel;
import dev.stirrup.symbolic.assembly.Fronts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The driver: factors the tasks of one plan, on one thread or many by the same code. It keeps its
 * memory from one factorization to the next.
 */
public final class Multifrontal {
  /** Tiny fronts, or runs of them, between polls. */
  private static final int POLL_MASK = 255;

  private final FactorizationData data;
  private final TreeExecutor executor;
  private final CallControl control;
  private final FrontFactorizer[] factorizers;
  private final TreeExecutor.Body body = new Body();
  private final PivotCounts counts = new PivotCounts();
  private final long[] taskNanos;
  private final long[] taskSpanNanos;
  private final TaskBudget budget;
  private boolean profiled;

  /** Whether the last run ended early, and may have left marks of delays. */
  private boolean unfinished;

  /** The planned flops of the caller's current front, and its loop counter when that began. */
  private double frontFlops;

  private long loopFlopsBefore;

  /** Makes a driver, which holds no off-heap memory yet. A strict one never outgrows its plan. */
  public Multifrontal(
      AssemblyPlan plan,
      MemoryPlan memoryPlan,
      PivotSettings settings,
      TreeExecutor executor,
      CallControl control,
      Blocks memory,
      boolean strict) {
    data = new FactorizationData(plan, memoryPlan, settings, memory, strict);
    this.executor = executor;
    this.control = control;
    factorizers = new FrontFactorizer[executor.size()];
    for (int i = 0; i < factorizers.length; i++) {
      factorizers[i] = new FrontFactorizer(data);
    }
    budget = memoryPlan.budget(executor.size());
    taskNanos = new long[plan.tasks().count()];
    taskSpanNanos = new long[plan.tasks().count()];
  }

  /** Allocates what the plan asks for, if that has not been done. */
  public void reserve() {
    data.pool.reserve();
    data.factors.reserve();
  }

  /** Adds some memory beyond the plan, where that is allowed and can be had. */
  public void addHeadroom() {
    data.pool.addHeadroom();
  }

  /** Frees all off-heap memory; the driver can be used again. */
  public void release() {
    data.pool.release();
    data.factors.release();
  }

  /**
   * Factors S·A·S. The factors are whole only if the outcome in the counts is complete.
   *
   * @param values A's values, in its own order
   * @param scale the diagonal of S, by variable
   * @param profile whether to time the fronts and the locks
   * @throws dev.stirrup.numeric.parallel.Abandoned if it is stopped
   * @throws dev.stirrup.memory.MemoryLimitException if memory is refused
   */
  public PivotCounts factor(double[] values, double[] scale, boolean parallel, boolean profile) {
    reserve();
    executor.prepare(parallel, profile);
    data.values = values;
    data.scale = scale;
    int active = executor.shared() ? factorizers.length : 1;
    data.pool.begin(active, profile);
    profiled = profile;
    if (unfinished) {
      Arrays.fill(data.receivesDelays, false);
    }
    for (int i = 0; i < active; i++) {
      factorizers[i].recorder.counts.clear();
      factorizers[i].profile.begin(profile);
    }
    control.restartProgress();
    unfinished = true;
    executor.run(true, body);
    counts.clear();
    for (int i = 0; i < active; i++) {
      counts.add(factorizers[i].recorder.counts);
    }
    unfinished = counts.outcome != Outcome.COMPLETE;
    Fronts fronts = data.plan.fronts();
    if (fronts.held() > 0) {
      data.factors.heldBlock =
          data.pool.result(data.plan.tasks().count() - 1) + data.contribution[fronts.count() - 1];
    }
    return counts;
  }

  /** Returns L and D. */
  public Factors factors() {
    return data.factors;
  }

  /** Returns the times of the last profiled factorization, summed over the threads. */
  public FrontProfile profile() {
    FrontProfile total = new FrontProfile();
    for (int i = 0; i < (executor.shared() ? factorizers.length : 1); i++) {
      total.add(factorizers[i].profile);
    }
    return total;
  }

  /** Returns the time that a task of the last profiled factorization took. */
  public long taskNanos(int task) {
    return taskNanos[task];
  }

  /** Returns what a task that ran on one thread would have taken with unlimited helpers. */
  public long taskSpanNanos(int task) {
    return taskSpanNanos[task];
  }

  /** Returns every lock that a factorization takes. */
  public List<MeteredLock> locks() {
    List<MeteredLock> locks = new ArrayList<>(List.of(executor.locks()));
    locks.add(data.pool.lock);
    return locks;
  }

  private final class Body implements TreeExecutor.Body {
    @Override
    public boolean run(int task, TreeWorker worker) {
      FrontFactorizer factorizer = factorizers[worker.id()];
      factorizer.begin(task);
      boolean watched = profiled || control.wantsProgress();
      if (!(watched ? runWatched(task, factorizer, worker) : runPlain(task, factorizer, worker))) {
        return false;
      }
      factorizer.memory.end();
      return true;
    }

    private boolean runPlain(int task, FrontFactorizer factorizer, TreeWorker worker) {
      int front = data.plan.tasks().start()[task];
      int end = data.plan.tasks().start()[task + 1];
      for (int steps = 0; front >= 0 && front < end; steps++) {
        if ((steps & POLL_MASK) == 0) {
          worker.poll();
        }
        front = factorizer.advance(worker, front);
      }
      return front >= 0;
    }

    private boolean runWatched(int task, FrontFactorizer factorizer, TreeWorker worker) {
      Fronts fronts = data.plan.fronts();
      long started = System.nanoTime();
      long sharable = worker.sharableNanos();
      factorizer.profile.startTask();
      int front = data.plan.tasks().start()[task];
      while (front < data.plan.tasks().start()[task + 1]) {
        if (worker.id() == 0) {
          frontFlops = CostModel.flops(fronts.rows()[front], fronts.pivots(front));
          loopFlopsBefore = worker.loopFlops();
        }
        worker.poll();
        int next = factorizer.advance(worker, front);
        if (next < 0) {
          return false;
        }
        factorizer.profile.endFronts(data.factors, front, next);
        if (worker.id() == 0) {
          frontFlops = 0;
        }
        double planned = 0;
        for (; front < next; front++) {
          planned += CostModel.flops(fronts.rows()[front], fronts.pivots(front));
        }
        control.advance(planned);
      }
      taskNanos[task] = System.nanoTime() - started;
      taskSpanNanos[task] = taskNanos[task] - (worker.sharableNanos() - sharable);
      return true;
    }

    @Override
    public TaskBudget budget() {
      return budget;
    }

    @Override
    public void poll(TreeWorker worker) {
      if (worker.id() == 0 && control.wantsProgress()) {
        control.report(
            Math.min(frontFlops, (double) (worker.loopFlops() - loopFlopsBefore)),
            data.plan.flops());
      }
      control.check();
    }
  }
}
