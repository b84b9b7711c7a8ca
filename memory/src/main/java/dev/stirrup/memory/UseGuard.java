package dev.stirrup.memory;

import java.lang.ref.Reference;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Turns every misuse that could touch freed or changing memory into an exception: use after close,
 * close during a call, and a second thread during a call that writes. It never waits.
 *
 * <p>Every public method that reaches raw memory runs between an enter and, in a {@code finally}
 * block, the matching exit.
 */
@SuppressWarnings("ReachabilityFenceUsage") // The finally blocks are the callers'.
public final class UseGuard {
  private static final int IDLE = 0;
  private static final int WRITING = -1;
  private static final int CLOSED = -2;

  /** One of the constants, or the number of readers. */
  private final AtomicInteger state = new AtomicInteger();

  private final String name;
  private final Blocks memory;

  /** Guards the given memory. The name, such as "solver", appears in messages. */
  public UseGuard(String name, Blocks memory) {
    this.name = name;
    this.memory = memory;
  }

  /** Starts a call that needs the object to itself. */
  public void enter() {
    int seen = state.compareAndExchange(IDLE, WRITING);
    if (seen != IDLE) {
      throw refusal(seen);
    }
  }

  /** Ends the call that {@link #enter} started. */
  public void exit() {
    state.setRelease(IDLE);
    Reference.reachabilityFence(memory);
  }

  /** Starts a call that only reads, and may run beside others of its kind. */
  public void enterShared() {
    int seen;
    do {
      seen = state.get();
      if (seen < IDLE) {
        throw refusal(seen);
      }
    } while (!state.compareAndSet(seen, seen + 1));
  }

  /** Ends the call that {@link #enterShared} started. */
  public void exitShared() {
    state.decrementAndGet();
    Reference.reachabilityFence(memory);
  }

  /** Throws if the object is closed. */
  public void requireOpen() {
    if (state.get() == CLOSED) {
      throw refusal(CLOSED);
    }
  }

  /** Frees the memory, or throws if a call is running. Closing again does nothing. */
  public void close() {
    int seen = state.compareAndExchange(IDLE, CLOSED);
    if (seen == IDLE) {
      memory.close();
    } else if (seen != CLOSED) {
      throw refusal(seen);
    }
  }

  private IllegalStateException refusal(int seen) {
    return new IllegalStateException(
        "the " + name + (seen == CLOSED ? " is closed" : " is in use by another call"));
  }
}
