package dev.stirrup.bench.process;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * JMH in one child JVM for many cases. A fork for each case would spend most of its time compiling
 * the same kernels again.
 */
public final class Jmh implements AutoCloseable {
  /** Only a guard against a hang. */
  private static final double LIMIT_SECONDS = 3600;

  /**
   * A measurement with the GC profiler on.
   *
   * @param seconds the median over the iterations of the time for one call
   * @param bytes the median of the heap bytes for one call, JMH's own included
   */
  public record Score(double seconds, double bytes) {}

  private record Request(
      String benchmark,
      Map<String, String> parameters,
      double warmUpSeconds,
      int iterations,
      double iterationSeconds) {}

  private final ChildJvm child;

  /** Starts a JVM with these flags, in which other code may first spoil the JDK's profiles. */
  public Jmh(List<String> flags, Map<String, String> environment, boolean polluted) {
    var all = new ArrayList<>(flags);
    all.add("-Dbench.polluted=" + polluted);
    child = new ChildJvm(Jmh.class, all, environment);
  }

  /** The child's entry point. */
  public static void main(String[] arguments) throws Exception {
    if (Boolean.getBoolean("bench.polluted")) {
      Pollution.run();
    }
    ChildJvm.serve(Request.class, Jmh::run);
  }

  /** Runs the one benchmark method of a class with these values of its parameters. */
  public Score measure(
      Class<?> benchmark,
      Map<String, String> parameters,
      double warmUpSeconds,
      int iterations,
      double iterationSeconds)
      throws ChildJvm.Lost {
    var request =
        new Request(
            benchmark.getName(),
            new TreeMap<>(parameters),
            warmUpSeconds,
            iterations,
            iterationSeconds);
    return child.ask(request, Score.class, LIMIT_SECONDS);
  }

  @Override
  public void close() {
    child.close();
  }

  private static Score run(Request request) throws RunnerException, InterruptedException {
    ChainedOptionsBuilder options =
        new OptionsBuilder()
            .include(Pattern.quote(request.benchmark() + "."))
            .forks(0)
            .mode(Mode.AverageTime)
            .timeUnit(TimeUnit.SECONDS)
            .warmupIterations(request.warmUpSeconds() > 0 ? 1 : 0)
            .warmupTime(duration(request.warmUpSeconds()))
            .measurementIterations(request.iterations())
            .measurementTime(duration(request.iterationSeconds()))
            .addProfiler(GCProfiler.class)
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT);
    request.parameters().forEach(options::param);
    RunResult result = new Runner(options.build()).runSingle();
    ThisProcess.settle();
    Result<?> bytes = result.getSecondaryResults().get("gc.alloc.rate.norm");
    return new Score(median(result.getPrimaryResult()), bytes == null ? 0 : median(bytes));
  }

  private static double median(Result<?> result) {
    return result.getStatistics().getPercentile(50);
  }

  private static TimeValue duration(double seconds) {
    return TimeValue.milliseconds(Math.max(1, Math.round(1e3 * seconds)));
  }
}
