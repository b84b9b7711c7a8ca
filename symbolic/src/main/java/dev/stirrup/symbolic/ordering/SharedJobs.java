package dev.stirrup.symbolic.ordering;

import dev.stirrup.matrix.internal.Helpers;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Runs a few long jobs on the caller's thread and on a pool. The caller waits only for jobs that
 * another thread has begun, so a pool that is busy or shut down costs time and nothing else.
 */
public final class SharedJobs implements Runnable {
  /** Jobs that do not depend on each other. */
  public interface Job {
    /** Runs the one with this number. */
    void run(int job);
  }

  private final Job job;
  private final @Nullable Throwable[] failures;
  private final AtomicInteger taken = new AtomicInteger();
  private final Semaphore finished = new Semaphore(0);

  private SharedJobs(int count, Job job) {
    this.job = job;
    failures = new Throwable[count];
  }

  /** Runs every job, and then throws the failure of the earliest that had one. */
  public static void run(int count, Job job, @Nullable Helpers helpers) {
    var jobs = new SharedJobs(count, job);
    for (int k = 0; helpers != null && k < Math.min(helpers.count(), count - 1); k++) {
      helpers.invite(jobs);
    }
    jobs.run();
    jobs.finished.acquireUninterruptibly(count);
    for (Throwable failure : jobs.failures) {
      if (failure instanceof Error error) {
        throw error;
      } else if (failure instanceof RuntimeException exception) {
        throw exception;
      }
    }
  }

  @Override
  public void run() {
    for (int k = taken.getAndIncrement(); k < failures.length; k = taken.getAndIncrement()) {
      try {
        job.run(k);
      } catch (RuntimeException | Error failure) {
        failures[k] = failure;
      } finally {
        finished.release();
      }
    }
  }
}
