package dev.stirrup.capi;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** Passes a solver's progress to a C function, and cancels the call if that asks for it. */
final class Progress implements DoubleConsumer {
  private MemorySegment function = MemorySegment.NULL;
  private long data;
  private @Nullable SolverHandle solver;

  /** Takes the function and its data, and returns false if there is no function. */
  boolean connect(long address, long userData) {
    function = MemorySegment.ofAddress(address);
    data = userData;
    return address != 0;
  }

  /** Takes the solver, which is made after its options, and returns it. */
  SolverHandle watch(SolverHandle watched) {
    solver = watched;
    return watched;
  }

  @Override
  public void accept(double share) {
    int stop;
    try {
      stop = (int) Downcall.HANDLE.invokeExact(function, share, data);
    } catch (Throwable failure) {
      throw new IllegalStateException("the progress function could not be called", failure);
    }
    if (stop != 0 && solver != null) {
      solver.cancel();
    }
  }

  /** Linked when it is first needed. */
  private static final class Downcall {
    @SuppressWarnings("restricted")
    static final MethodHandle HANDLE =
        Linker.nativeLinker()
            .downcallHandle(FunctionDescriptor.of(JAVA_INT, JAVA_DOUBLE, JAVA_LONG));
  }
}
