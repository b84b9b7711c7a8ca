package dev.stirrup.bench.grid;

import dev.stirrup.solve.Profile.Task;
import java.util.BitSet;
import java.util.List;

/**
 * Plays a tree of measured tasks on more cores than the machine has. The earliest ready tasks get a
 * core each, and spare cores are shared evenly among them. On p cores a task takes its span plus
 * (time − span) / p. Memory bandwidth and synchronisation cost nothing here.
 */
final class Simulation {
  private Simulation() {}

  /** Returns the longest chain of spans from a leaf to a root: the time on unlimited cores. */
  static double criticalPath(List<Task> tasks) {
    double[] start = new double[tasks.size()];
    double longest = 0;
    for (int t = 0; t < tasks.size(); t++) {
      Task task = tasks.get(t);
      double end = start[t] + task.spanNanos();
      longest = Math.max(longest, end);
      if (task.parent() >= 0) {
        start[task.parent()] = Math.max(start[task.parent()], end);
      }
    }
    return longest;
  }

  /** Returns the nanoseconds until the last task ends. */
  static double makespan(List<Task> tasks, int cores) {
    int[] waitingFor = new int[tasks.size()];
    tasks.stream().filter(task -> task.parent() >= 0).forEach(task -> waitingFor[task.parent()]++);
    var ready = new BitSet();
    for (int t = 0; t < tasks.size(); t++) {
      ready.set(t, waitingFor[t] == 0);
    }
    var running = new BitSet();
    double[] done = new double[tasks.size()];
    double now = 0;
    while (!ready.isEmpty() || !running.isEmpty()) {
      while (!ready.isEmpty() && running.cardinality() < cores) {
        running.set(ready.nextSetBit(0));
        ready.clear(ready.nextSetBit(0));
      }
      double share = (double) cores / running.cardinality();
      int first = -1;
      double step = Double.POSITIVE_INFINITY;
      for (int t : running.stream().toArray()) {
        double left = (1 - done[t]) * duration(tasks.get(t), share);
        if (left < step) {
          first = t;
          step = left;
        }
      }
      for (int t : running.stream().toArray()) {
        done[t] += step / duration(tasks.get(t), share);
      }
      now += step;
      running.clear(first);
      int parent = tasks.get(first).parent();
      if (parent >= 0 && --waitingFor[parent] == 0) {
        ready.set(parent);
      }
    }
    return now;
  }

  private static double duration(Task task, double cores) {
    return Math.max(1, task.spanNanos() + (task.nanos() - task.spanNanos()) / cores);
  }
}
