package dev.stirrup.bench.kernel;

import dev.stirrup.kernels.Arithmetic;
import dev.stirrup.kernels.internal.KernelChoice;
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

  private Operands operands;
  private Runnable routine;

  /** Makes the operands and checks the routine. */
  @Setup
  public void open() {
    operands = new Operands(order);
    routine =
        switch (implementation) {
          case FUSED ->
              Routines.ours(operation, operands, KernelChoice.of(Arithmetic.FUSED).warm());
          case UNFUSED ->
              Routines.ours(operation, operands, KernelChoice.of(Arithmetic.UNFUSED).warm());
          case OPENBLAS -> Routines.openBlas(operation, operands);
        };
    Routines.check(operation, operands, routine);
  }

  /** Calls the routine, which leaves its result in native memory. */
  @Benchmark
  public void call() {
    routine.run();
  }

  /** Frees the operands. */
  @TearDown
  public void close() {
    operands.close();
  }
}
