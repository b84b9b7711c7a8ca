package dev.stirrup.bench.kernel;

import dev.stirrup.kernels.Arithmetic;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** One dense operation of one size by one implementation. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters and calls the set-up first.
public class KernelBenchmark {
  /** Whose code runs. */
  public enum Implementation {
    FUSED,
    UNFUSED,
    OPENBLAS
  }

  @Param Operation operation;
  @Param Implementation implementation;

  @Param({"256", "1000"})
  int order;

  private Routine routine;

  /** Makes the operands and checks the routine. */
  @Setup
  public void open() {
    Operands operands = Operands.random(order);
    routine =
        switch (implementation) {
          case FUSED -> new StirrupRoutine(operands, Arithmetic.FUSED);
          case UNFUSED -> new StirrupRoutine(operands, Arithmetic.UNFUSED);
          case OPENBLAS -> new OpenBlasRoutine(operands);
        };
    routine.call(operation);
    operands.check(operation, routine);
  }

  /** Calls the routine, which leaves its result in native memory. */
  @Benchmark
  public void call() {
    routine.call(operation);
  }

  /** Frees the operands. */
  @TearDown
  public void close() {
    routine.close();
  }
}
