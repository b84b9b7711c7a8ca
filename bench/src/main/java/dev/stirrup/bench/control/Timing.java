package dev.stirrup.bench.control;

import dev.stirrup.bench.process.ThisProcess;
import dev.stirrup.bench.report.Figures;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;

/**
 * The medians of cycles that took turns, so that a slow moment of the machine hits them alike.
 *
 * @param micros the time of each kind of cycle
 * @param bytes the heap bytes that the first kind allocated in all its timed turns
 */
record Timing(List<Double> micros, long bytes) {
  /** A turn lasts about this long, unless one cycle takes longer. */
  private static final double TURN_NANOS = 1e7;

  /** How long each kind of cycle runs before it is timed, and how many turns it then gets. */
  record Effort(double warmSeconds, int rounds) {}

  /** Times cycles, each of which is told how many of its kind came before in the turn. */
  static Timing of(Effort effort, List<IntConsumer> cycles) {
    int[] repeats = new int[cycles.size()];
    List<List<Double>> times = new ArrayList<>();
    for (int k = 0; k < repeats.length; k++) {
      long begin = System.nanoTime();
      repeats[k] = 1;
      do {
        repeats[k] = fitting(turn(cycles.get(k), repeats[k]), repeats[k]);
      } while (System.nanoTime() - begin < 1e9 * effort.warmSeconds());
      times.add(new ArrayList<>());
    }
    long bytes = 0;
    for (int round = 0; round < effort.rounds(); round++) {
      for (int k = 0; k < repeats.length; k++) {
        long before = ThisProcess.allocatedBytesOfThread();
        double each = turn(cycles.get(k), repeats[k]);
        bytes += k == 0 ? ThisProcess.allocatedBytesOfThread() - before : 0;
        times.get(k).add(each / 1000);
        repeats[k] = fitting(each, repeats[k]);
      }
    }
    return new Timing(times.stream().map(Figures::median).toList(), bytes);
  }

  private static int fitting(double nanos, int repeats) {
    return (int) Math.clamp(TURN_NANOS / nanos, 1, 4.0 * repeats);
  }

  private static double turn(IntConsumer cycle, int repeats) {
    long start = System.nanoTime();
    for (int k = 0; k < repeats; k++) {
      cycle.accept(k);
    }
    return (double) (System.nanoTime() - start) / repeats;
  }

  double of(int cycle) {
    return micros.get(cycle);
  }
}
