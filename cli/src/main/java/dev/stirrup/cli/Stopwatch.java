package dev.stirrup.cli;

import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;

/** Times phases, in seconds. */
final class Stopwatch {
  /** A warm-up ends once the compiler has finished nothing for this long. */
  private static final double QUIET_SECONDS = 0.4;

  /** It also ends after this long, which trades patience against the last few compilations. */
  private static final double MOST_WARM_UP_SECONDS = 4;

  private long start = System.nanoTime();

  /** Returns the time since the last lap. */
  double lap() {
    long previous = start;
    start = System.nanoTime();
    return (start - previous) / 1e9;
  }

  /** Warms some work up, and returns the median time of that many more runs. */
  static double median(int runs, Runnable work) {
    double[] seconds = new double[runs];
    warmUp(work);
    var watch = new Stopwatch();
    for (int run = 0; run < runs; run++) {
      work.run();
      seconds[run] = watch.lap();
    }
    Arrays.sort(seconds);
    return (seconds[(runs - 1) / 2] + seconds[runs / 2]) / 2;
  }

  private static void warmUp(Runnable work) {
    CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
    var watch = new Stopwatch();
    long compiled = -1;
    double elapsed = 0;
    double lastCompiled = 0;
    while (elapsed - lastCompiled < QUIET_SECONDS && elapsed < MOST_WARM_UP_SECONDS) {
      work.run();
      elapsed += watch.lap();
      long total = compiler == null ? 0 : compiler.getTotalCompilationTime();
      if (total != compiled) {
        compiled = total;
        lastCompiled = elapsed;
      }
    }
  }
}
