package dev.stirrup.kernels.internal;

import com.sun.management.ThreadMXBean;
import dev.stirrup.kernels.Arithmetic;
import java.lang.management.ManagementFactory;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Chooses between the vector kernels and their scalar twins. Until C2 has compiled it, vector code
 * boxes every vector and is a hundred times slower than scalar code, so it is drilled on small
 * inputs before any real work reaches it. The choice never changes a bit of any result.
 */
public final class KernelChoice {
  /** Work that repays waiting for the drill. */
  private static final double LARGE_FLOPS = 4e8;

  /** Work that repays a drill in the background, if it is repeated. */
  private static final int REPEATS = 2;

  private static final int ROUNDS_PER_CHECK = 240;
  private static final long GIVE_UP_NANOS = 20_000_000_000L;

  private static final KernelChoice FUSED = new KernelChoice(Arithmetic.FUSED);
  private static final KernelChoice UNFUSED = new KernelChoice(Arithmetic.UNFUSED);
  private static final AtomicBoolean HINTED = new AtomicBoolean();

  private final Arithmetic arithmetic;
  private final AtomicBoolean drilling = new AtomicBoolean();
  private volatile Kernels current;
  private volatile boolean settled = Platform.lanes() == 0;

  private KernelChoice(Arithmetic arithmetic) {
    this.arithmetic = arithmetic;
    current = Kernels.scalar(arithmetic);
  }

  /** Returns the chooser for an arithmetic. */
  public static KernelChoice of(Arithmetic arithmetic) {
    if (Platform.lacksModule() && !HINTED.getAndSet(true)) {
      System.getLogger("dev.stirrup")
          .log(System.Logger.Level.INFO, "Using scalar kernels: " + Platform.reason());
    }
    return arithmetic == Arithmetic.FUSED ? FUSED : UNFUSED;
  }

  /** Returns the kernels that are fastest at this moment. */
  public Kernels current() {
    return current;
  }

  /** Returns the kernels for work of the given flops, which the caller has done so often before. */
  public Kernels forWork(double flops, long repeats) {
    if (!settled) {
      if (flops >= LARGE_FLOPS) {
        return warm();
      } else if (repeats >= REPEATS && !drilling.getAndSet(true)) {
        Thread.ofPlatform().daemon().name("stirrup-warm-up").start(this::warm);
      }
    }
    return current;
  }

  /** Returns the fastest kernels, once they are compiled. */
  public Kernels warm() {
    if (!settled) {
      drill();
    }
    return current;
  }

  /** Compiled vector code is known by its allocating nothing. */
  private synchronized void drill() {
    if (settled) {
      return;
    }
    Kernels fastest = Kernels.fastest(arithmetic);
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long start = System.nanoTime();
    try (KernelDrill drill = new KernelDrill(fastest)) {
      long before;
      do {
        before = threads.getCurrentThreadAllocatedBytes();
        for (int round = 0; round < ROUNDS_PER_CHECK; round++) {
          drill.round();
        }
      } while (threads.getCurrentThreadAllocatedBytes() != before
          && System.nanoTime() - start < GIVE_UP_NANOS);
    }
    current = fastest;
    settled = true;
  }
}
