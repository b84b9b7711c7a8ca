package dev.stirrup.solve;

import java.util.List;

/**
 * Where the time of one factorization went. Times are in nanoseconds, summed over the threads that
 * owned fronts; help given within a front shortens its time and is not added.
 *
 * @param phases the time by kind of work
 * @param frontSizes the time by size of front, smallest first
 * @param tasks the task graph, children before parents
 * @param tasksRun the tasks, and the pieces of shared loops, that were run
 * @param steals how many of those ran on another thread than the one that made them ready
 * @param locks every lock that the driver has; one thread takes none
 */
public record Profile(
    List<Phase> phases,
    List<FrontSize> frontSizes,
    List<Task> tasks,
    long tasksRun,
    long steals,
    List<Lock> locks) {
  /** Copies the lists. */
  public Profile {
    phases = List.copyOf(phases);
    frontSizes = List.copyOf(frontSizes);
    tasks = List.copyOf(tasks);
    locks = List.copyOf(locks);
  }

  /**
   * One kind of work.
   *
   * @param name {@code scale}, {@code tiny} (all work on tiny fronts), {@code assemble}, {@code
   *     pivot} or {@code update}
   * @param nanos its time
   */
  public record Phase(String name, long nanos) {}

  /**
   * The fronts in one range of sizes.
   *
   * @param leastRows the lower end of the range
   * @param mostRows the upper end
   * @param fronts how many there were
   * @param flops their flops
   * @param nanos their time
   */
  public record FrontSize(int leastRows, int mostRows, int fronts, double flops, long nanos) {}

  /**
   * One task.
   *
   * @param parent the position of the task that waits for it, or -1
   * @param nanos its time
   * @param spanNanos measured on one thread, its time if every shared loop took only as long as its
   *     longest piece; on more threads, the same as {@code nanos}
   */
  public record Task(int parent, long nanos, long spanNanos) {}

  /**
   * One lock.
   *
   * @param name what it guards
   * @param acquisitions how often it was taken
   * @param waitNanos the time spent waiting for it
   * @param holdNanos the time it was held
   */
  public record Lock(String name, long acquisitions, long waitNanos, long holdNanos) {}
}
