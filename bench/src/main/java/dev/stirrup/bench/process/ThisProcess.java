package dev.stirrup.bench.process;

import com.sun.management.ThreadMXBean;
import dev.stirrup.bench.peer.Native;
import java.io.IOException;
import java.lang.foreign.Linker;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;

/** What the running JVM allocates, holds and does in the background. */
public final class ThisProcess {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
  private static final Clock CLOCK =
      Native.bind(Linker.nativeLinker().defaultLookup(), "clock", Clock.class);

  private static final int NAP_MILLISECONDS = 4;
  private static final int MOST_NAPS = 2500;

  /** Processor time during a nap under which the process counts as idle. */
  private static final int IDLE_MICROSECONDS = 500;

  // Bounds on the repeats that let the JIT finish on a new matrix: they trade run time for
  // steadiness.
  private static final int MOST_PASSES = 6;
  private static final double MOST_PASS_SECONDS = 1;
  private static final int QUIET_MILLISECONDS = 30;

  /** C's {@code clock}: the processor time of all threads in microseconds. */
  public interface Clock {
    long call();
  }

  private ThisProcess() {}

  /** Returns the wall-clock seconds that some work takes. */
  public static double seconds(Runnable work) {
    long start = System.nanoTime();
    work.run();
    return 1e-9 * (System.nanoTime() - start);
  }

  /** Returns the heap bytes that all threads have allocated so far. */
  public static long allocatedBytes() {
    return THREADS.getTotalThreadAllocatedBytes();
  }

  /** Returns the heap bytes that this thread has allocated so far. */
  public static long allocatedBytesOfThread() {
    return THREADS.getCurrentThreadAllocatedBytes();
  }

  /** Returns the resident set size that Linux reports. */
  public static long residentBytes() throws IOException {
    return Files.readAllLines(Path.of("/proc/self/status")).stream()
        .filter(line -> line.startsWith("VmRSS:"))
        .mapToLong(line -> 1024 * Long.parseLong(line.replaceAll("\\D", "")))
        .sum();
  }

  /** A new matrix takes new branches, so the work is repeated while it keeps the JIT busy. */
  public static void untilCompiled(Runnable work) throws InterruptedException {
    CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
    double spent = 0;
    for (int pass = 0; pass < MOST_PASSES && spent < MOST_PASS_SECONDS; pass++) {
      long before = compiler.getTotalCompilationTime();
      spent += seconds(work);
      settle();
      if (compiler.getTotalCompilationTime() - before < QUIET_MILLISECONDS) {
        return;
      }
    }
  }

  /**
   * Waits until compiler, collector and spinning threads are idle, and leave the cores to others.
   */
  public static void settle() throws InterruptedException {
    for (int nap = 0; nap < MOST_NAPS; nap++) {
      long before = CLOCK.call();
      Thread.sleep(NAP_MILLISECONDS);
      if (CLOCK.call() - before < IDLE_MICROSECONDS) {
        return;
      }
    }
  }
}
