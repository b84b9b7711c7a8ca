package dev.stirrup.numeric.parallel;

import java.util.concurrent.ForkJoinPool;
import org.jspecify.annotations.Nullable;

/** The user's pool, or one of our own that is made when first needed. */
public final class Threads implements AutoCloseable {
  private final int count;
  private final boolean owned;
  private @Nullable ForkJoinPool pool;

  /** Takes how many threads may work at once, the caller's included, and the user's pool. */
  public Threads(int count, @Nullable ForkJoinPool given) {
    this.count = count;
    owned = given == null;
    pool = given;
  }

  /** Returns how many threads may work at once. */
  public int count() {
    return count;
  }

  /** Returns the pool. */
  public ForkJoinPool pool() {
    if (pool == null) {
      pool = new ForkJoinPool(Math.max(1, count - 1));
    }
    return pool;
  }

  /** Shuts down a pool of our own. */
  @Override
  public void close() {
    if (owned && pool != null) {
      pool.shutdown();
    }
  }
}
