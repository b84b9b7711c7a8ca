package dev.stirrup.cli;

import java.util.Arrays;

/** Times phases, in seconds. */
final class Stopwatch {
  /** The warm-up ends at whichever comes first: enough calls for the compiler, or this long. */
  private static final double WARM_UP_SECONDS = 1.5;

  private static final int WARM_UP_CALLS = 20_000;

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
    var watch = new Stopwatch();
    double warming = 0;
    for (int call = 0; call < WARM_UP_CALLS && warming < WARM_UP_SECONDS; call++) {
      work.run();
      warming += watch.lap();
    }
    for (int run = 0; run < runs; run++) {
      work.run();
      seconds[run] = watch.lap();
    }
    Arrays.sort(seconds);
    return (seconds[(runs - 1) / 2] + seconds[runs / 2]) / 2;
  }
}
