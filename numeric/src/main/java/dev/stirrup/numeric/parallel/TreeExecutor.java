package dev.stirrup.numeric.parallel;

import dev.stirrup.kernels.blocked.KernelContext;
import dev.stirrup.kernels.micro.Kernels;
import dev.stirrup.memory.Blocks;
import dev.stirrup.memory.Buffer;
import dev.stirrup.symbolic.assembly.Tasks;
import java.util.Objects;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Runs a tree of tasks on the caller's thread and on helpers from a ForkJoin pool.
 *
 * <p>The caller can do everything alone, and waits only for work that a running helper has claimed.
 * So a pool that is busy, shut down or the caller's own slows a run but cannot hang it. Nobody
 * joins a ForkJoin task, so no thread starts foreign work while it holds scratch.
 */
public final class TreeExecutor {
  /** Rounds of waiting spent spinning, about 50 µs; then rounds spent yielding. */
  private static final int SPINS = 2000;

  private static final int YIELDS = SPINS + 2000;

  /** Rounds after which an idle helper gives its thread back: about 10 ms of short sleeps. */
  private static final int PATIENCE = YIELDS + 100;

  private static final long SLEEP_NANOS = 30_000;

  /** The bit of {@link #seated} that lets helpers in. */
  private static final int OPEN = 1 << 30;

  /** What a run does. */
  public interface Body {
    /** Runs one task. If it returns false, the tasks that wait for it never start. */
    boolean run(int task, TreeWorker worker);

    /** Called often by every worker; it throws to stop the run. */
    default void poll(TreeWorker worker) {}

    /** Returns the memory that the tasks need, if that is to limit how many run at once. */
    default @Nullable TaskBudget budget() {
      return null;
    }
  }

  private final Tasks tasks;
  private final Threads threads;
  private final ReadyTasks schedule;
  private final MeteredLock seats = new MeteredLock("seats");
  private final TreeWorker[] workers;
  private final Buffer scratch;
  private final Runnable helper = new Helper();
  private final LoneLoop lone = new LoneLoop();

  /** Helpers at work, plus {@link #OPEN} during a shared run. */
  private final AtomicInteger seated = new AtomicInteger();

  /** Helpers that are queued in the pool or at work. */
  private final AtomicInteger invited = new AtomicInteger();

  private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
  private @Nullable Body body;
  private boolean shared;
  private boolean timed;
  private boolean confined;

  /** Makes an executor that takes its workers' scratch from the given memory. */
  public TreeExecutor(Tasks tasks, Threads threads, Kernels kernels, Blocks memory) {
    this.tasks = tasks;
    this.threads = threads;
    schedule = new ReadyTasks(tasks);
    scratch = new Buffer(memory);
    workers = new TreeWorker[threads.count()];
    for (int id = 0; id < workers.length; id++) {
      workers[id] = new TreeWorker(this, id, kernels);
    }
  }

  /** Returns the most workers that a run can have. */
  public int size() {
    return confined ? 1 : workers.length;
  }

  /** Returns how many workers there are, whether or not runs are confined. */
  public int seats() {
    return workers.length;
  }

  /** Sets whether later runs stay on the caller's thread, where they need the least memory. */
  public void confine(boolean alone) {
    confined = alone;
  }

  /** Makes sure of the scratch for a run. */
  public void reserve(boolean parallel) {
    scratch.reserve((parallel ? size() : 1) * KernelContext.SCRATCH_BYTES);
  }

  /** Frees the scratch; the executor can be used again. */
  public void release() {
    scratch.release();
  }

  /** Sets up the next runs, and clears the telemetry. */
  public void prepare(boolean parallel, boolean telemetry) {
    reserve(parallel);
    choose(parallel, telemetry);
    for (int id = 0; id < (shared ? workers.length : 1); id++) {
      workers[id].useScratch(scratch.address() + id * KernelContext.SCRATCH_BYTES);
      workers[id].tasks = 0;
      workers[id].steals = 0;
    }
  }

  private void choose(boolean parallel, boolean telemetry) {
    shared = parallel && size() > 1;
    timed = telemetry;
    schedule.lock.begin(shared, telemetry);
    seats.begin(shared, telemetry);
  }

  /**
   * Runs every task, children first if {@code upward} and parents first otherwise. The first
   * exception is rethrown, once no other thread is at work.
   */
  public void run(boolean upward, Body work) {
    body = work;
    failure.setPlain(null);
    if (shared) {
      runShared(upward, work);
      return;
    }
    for (int i = 0; i < tasks.count(); i++) {
      workers[0].tasks++;
      if (!work.run(upward ? i : tasks.count() - 1 - i, workers[0])) {
        return;
      }
    }
  }

  /** Runs one loop outside the tree, on the workers that {@link #prepare} chose. */
  public void forEach(int pieces, long flops, KernelContext.Loop loop) {
    lone.pieces = pieces;
    lone.flops = flops;
    lone.loop = loop;
    run(true, lone);
  }

  /** Shares a loop that calls no kernel, and so needs no memory. */
  public void forEachWithoutScratch(int pieces, long flops, KernelContext.Loop loop) {
    choose(true, false);
    forEach(pieces, flops, loop);
  }

  /** The first task opens the loop, and the other workers find nothing else to do. */
  private static final class LoneLoop implements Body {
    int pieces;
    long flops;
    KernelContext.@Nullable Loop loop;

    @Override
    public boolean run(int task, TreeWorker worker) {
      if (task == 0) {
        worker.forEach(pieces, flops, Objects.requireNonNull(loop));
      }
      return true;
    }
  }

  private void runShared(boolean upward, Body work) {
    schedule.begin(upward, work.budget());
    seated.set(OPEN);
    try {
      work(workers[0]);
    } finally {
      seated.addAndGet(-OPEN);
      for (int spins = 0; seated.get() > 0; spins++) {
        pause(spins);
      }
    }
    switch (failure.get()) {
      case RuntimeException exception -> throw exception;
      case Error error -> throw error;
      case null, default -> {}
    }
  }

  private void work(TreeWorker worker) {
    try {
      int idle = 0;
      while (!schedule.finished() && !stopped() && (worker.id() == 0 || idle < PATIENCE)) {
        if (runTask(worker) || runPiece(worker)) {
          idle = 0;
        } else {
          if (idle >= SPINS) {
            poll(worker);
          }
          pause(idle);
          idle = Math.min(idle + 1, PATIENCE);
        }
      }
    } catch (Throwable thrown) {
      fail(thrown);
    }
  }

  private boolean runTask(TreeWorker worker) {
    int task = schedule.take();
    if (task == ReadyTasks.NONE) {
      return false;
    }
    if (schedule.hasReady()) {
      invite();
    }
    worker.tasks++;
    worker.steals += schedule.releasedBy(task) == worker.id() ? 0 : 1;
    schedule.finish(task, Objects.requireNonNull(body).run(task, worker), worker.id());
    return true;
  }

  private boolean runPiece(TreeWorker worker) {
    for (int i = 1; i < workers.length; i++) {
      if (workers[(worker.id() + i) % workers.length].runPiece(worker)) {
        worker.tasks++;
        worker.steals++;
        return true;
      }
    }
    return false;
  }

  /** Asks the pool for one more helper, unless every seat is spoken for. */
  void invite() {
    int seen = invited.get();
    if (seen < workers.length - 1 && invited.compareAndSet(seen, seen + 1)) {
      try {
        threads.pool().execute(helper);
      } catch (RejectedExecutionException | OutOfMemoryError refused) {
        // The pool is shut down or cannot start a thread. The invitation stays counted, so it is
        // not asked over and over.
        return;
      }
    }
  }

  private final class Helper implements Runnable {
    @Override
    public void run() {
      help();
    }
  }

  /** A helper's life. One that starts late finds the door shut, or joins a later run. */
  private void help() {
    int seen;
    do {
      seen = seated.get();
      if (seen < OPEN) {
        invited.decrementAndGet();
        return;
      }
    } while (!seated.compareAndSet(seen, seen + 1));
    TreeWorker worker = changeSeat(null);
    try {
      work(worker);
    } finally {
      changeSeat(worker);
      invited.decrementAndGet();
      seated.decrementAndGet();
    }
  }

  /** Leaves the given seat, or takes a free one. */
  private TreeWorker changeSeat(@Nullable TreeWorker leaving) {
    seats.lock();
    try {
      TreeWorker worker = leaving;
      for (int id = 1; worker == null; id++) {
        worker = workers[id].taken ? null : workers[id];
      }
      worker.taken = leaving == null;
      return worker;
    } finally {
      seats.unlock();
    }
  }

  void poll(TreeWorker worker) {
    if (stopped()) {
      throw Abandoned.FOLLOWING;
    }
    Objects.requireNonNull(body).poll(worker);
  }

  void fail(Throwable thrown) {
    boolean unchecked = thrown instanceof RuntimeException || thrown instanceof Error;
    failure.compareAndSet(null, unchecked ? thrown : new IllegalStateException(thrown));
  }

  boolean stopped() {
    return failure.get() != null;
  }

  /** Returns whether the runs use helpers. */
  public boolean shared() {
    return shared;
  }

  boolean timed() {
    return timed;
  }

  /** Returns the tasks and pieces of loops run since {@link #prepare}. */
  public long tasksRun() {
    long total = 0;
    for (int id = 0; id < (shared ? workers.length : 1); id++) {
      total += workers[id].tasks;
    }
    return total;
  }

  /** Returns how many of those ran on another thread than the one that made them ready. */
  public long steals() {
    long total = 0;
    for (int id = 0; id < (shared ? workers.length : 1); id++) {
      total += workers[id].steals;
    }
    return total;
  }

  /** Returns the executor's locks. */
  public MeteredLock[] locks() {
    return new MeteredLock[] {schedule.lock, seats};
  }

  /** Waits a moment, the longer the more rounds have passed. */
  @SuppressWarnings("ThreadPriorityCheck") // Yielding matters when threads outnumber cores.
  static void pause(int round) {
    if (round < SPINS) {
      Thread.onSpinWait();
    } else if (round < YIELDS) {
      Thread.yield();
    } else {
      LockSupport.parkNanos(SLEEP_NANOS);
    }
  }
}
