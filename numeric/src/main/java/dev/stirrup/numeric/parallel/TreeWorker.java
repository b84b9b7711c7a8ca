package dev.stirrup.numeric.parallel;

import dev.stirrup.kernels.blocked.KernelContext;
import dev.stirrup.kernels.micro.Kernels;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** A seat in a {@link TreeExecutor}. Its loops are open to the workers that have no task. */
public final class TreeWorker extends KernelContext {
  /** A loop under this many flops is over before another core has fetched its description. */
  private static final long LEAST_SHARED_FLOPS = 200_000;

  /** A timed run on one thread cuts its loops as this many would, to measure their span. */
  private static final int SIMULATED_THREADS = 32;

  private final TreeExecutor executor;
  private final int id;

  /** The open loop's pieces in the high half, and the next unclaimed one in the low half. */
  private final AtomicLong ticket = new AtomicLong();

  private final AtomicInteger finished = new AtomicInteger();
  private @Nullable Loop openLoop;

  /** Whether a thread has this seat; guarded by the executor's lock on seats. */
  boolean taken;

  /** Whether it is within a piece of a loop, whose own loops it then runs alone. */
  private boolean inPiece;

  long tasks;
  long steals;
  private long loopFlops;
  private long sharableNanos;

  TreeWorker(TreeExecutor executor, int id, Kernels kernels) {
    super(kernels);
    this.executor = executor;
    this.id = id;
  }

  /** Returns the seat's number; 0 is the caller's. */
  public int id() {
    return id;
  }

  /** Returns the flops of all the loops that this worker has started. */
  public long loopFlops() {
    return loopFlops;
  }

  /** Returns the time that unlimited helpers would have saved in timed loops that it ran alone. */
  public long sharableNanos() {
    return sharableNanos;
  }

  @Override
  public int threads() {
    if (inPiece) {
      return 1;
    }
    return executor.shared() ? executor.size() : executor.timed() ? SIMULATED_THREADS : 1;
  }

  @Override
  public void poll() {
    executor.poll(this);
  }

  @Override
  public void forEach(int pieces, long flops, Loop loop) {
    loopFlops += flops;
    if (pieces < 2 || flops < LEAST_SHARED_FLOPS || inPiece) {
      super.forEach(pieces, flops, loop);
    } else if (executor.shared()) {
      share(pieces, loop);
    } else if (executor.timed()) {
      measure(pieces, loop);
    } else {
      super.forEach(pieces, flops, loop);
    }
  }

  private void measure(int pieces, Loop loop) {
    long longest = 0;
    for (int piece = 0; piece < pieces; piece++) {
      long start = System.nanoTime();
      run(loop, piece);
      long nanos = System.nanoTime() - start;
      sharableNanos += nanos;
      longest = Math.max(longest, nanos);
    }
    sharableNanos -= longest;
  }

  private void run(Loop loop, int piece) {
    inPiece = true;
    try {
      loop.run(piece, this);
    } finally {
      inPiece = false;
    }
  }

  private void share(int pieces, Loop loop) {
    openLoop = loop;
    finished.set(0);
    ticket.set((long) pieces << 32);
    try {
      executor.invite();
    } catch (RuntimeException | Error failure) {
      // The loop is open, and must be drained: a later run would execute its leftover pieces.
      executor.fail(failure);
    }
    while (runPiece(this)) {
      tasks++;
    }
    for (int spins = 0; finished.get() < pieces; spins++) {
      TreeExecutor.pause(spins);
    }
    poll();
  }

  /** Runs one piece of this worker's open loop on the given worker, if any is unclaimed. */
  boolean runPiece(TreeWorker runner) {
    long seen;
    do {
      seen = ticket.get();
      if ((int) seen >= seen >>> 32) {
        return false;
      }
    } while (!ticket.compareAndSet(seen, seen + 1));
    // The loop cannot end before this piece does, so the loop that is read now is the piece's own.
    Loop loop = openLoop;
    try {
      if (loop != null && !executor.stopped()) {
        runner.run(loop, (int) seen);
      }
    } catch (RuntimeException | Error failure) {
      executor.fail(failure);
    } finally {
      finished.incrementAndGet();
    }
    return true;
  }
}
