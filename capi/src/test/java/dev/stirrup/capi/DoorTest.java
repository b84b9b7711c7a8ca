package dev.stirrup.capi;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.sun.management.ThreadMXBean;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Calls through the real upcall, with frames laid out as C lays them out. */
class DoorTest {
  private static final MethodHandle ENTER = link();

  private final Arena arena = Arena.ofConfined();
  private final MemorySegment message = arena.allocate(Door.MESSAGE_BYTES);
  private final long values = doubles(4, 1, 1, 3, 1).address();
  private final long matrix = matrix();

  private static MethodHandle link() {
    try {
      return Linker.nativeLinker()
          .downcallHandle(
              MemorySegment.ofAddress(Door.open()), FunctionDescriptor.of(JAVA_INT, JAVA_LONG));
    } catch (ReflectiveOperationException failure) {
      throw new AssertionError(failure);
    }
  }

  @AfterEach
  void free() {
    arena.close();
  }

  @Test
  void aWarmCycleAllocatesNothing() throws Throwable {
    long solver = create("solver_create", 0, 0);
    long lu = create("lu_create", 0);
    assertEquals(0, enter(frame("factor", solver, matrix)));
    assertEquals(Status.SINGULAR, enter(frame("lu_factor", lu, matrix, 0)));
    assertEquals(0, enter(frame("lu_repair", lu)));
    long b = doubles(9, 10, 3).address();
    MemorySegment x = doubles(0, 0, 0);
    long batch = create("batch_create", matrix, 1, 0, 0);
    long system = create("changed_create", solver, 0, 1);
    long[] cycle = {
      frame("batch_factor", batch, 1, values, 5),
      frame("batch_solve", batch, b, 3, x.address(), 3),
      frame("batch_outcomes", batch, 0, x.address(), 0, 0),
      frame("inverse_diagonal", solver, x.address()),
      frame("solve_sparse", solver, 3, 0, b, 3, 0, x.address()),
      frame("changed_clear", system),
      frame("changed_remove", system, 2),
      frame("changed_apply", system),
      frame("solve", system, 1, b, 3, x.address(), 3),
      frame("refactor", solver, 5, values),
      frame("get_outcome", solver, words(64, 0, 0, 0, 0, 0, 0, 0).address()),
      frame("solve", solver, 1, b, 3, x.address(), 3),
      frame("lu_ftran", lu, 1, x.address(), 3, 0),
      frame("lu_update", lu, 2, 3, 0, doubles(0, 0, 2).address()),
      frame("lu_refactor", lu),
      frame("solve_refined", solver, 1, b, 3, x.address(), 3, words(48, 2, 0, 0, 0, 0).address())
    };
    var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long allocated = -1;
    // Linking and the compiler allocate at first, so one round without allocation is the claim.
    for (int round = 0; round < 20 && allocated != 0; round++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      for (int k = 0; k < 1000 * cycle.length; k++) {
        assertEquals(0, enter(cycle[k % cycle.length]));
      }
      allocated = threads.getCurrentThreadAllocatedBytes() - before;
    }
    assertEquals(0, allocated);
    assertArrayEquals(new double[] {1, 2, 3}, x.toArray(JAVA_DOUBLE), 1e-14);
    assertEquals(0, enter(frame("solver_free", solver)));
    assertEquals(0, enter(frame("solver_free", system)));
    assertEquals(0, enter(frame("batch_free", batch)));
    assertEquals(0, enter(frame("lu_free", lu)));
  }

  @Test
  void noExceptionCrosses() throws Throwable {
    long solver = create("solver_create", 0, 0);
    check(frame("factor", solver, 0), Status.ERROR_ARGUMENT, "a is NULL");
    check(frame("lu_refactor", solver), Status.ERROR_HANDLE, "lu is a handle of another type");
    check(
        frame(0, arena.allocateFrom("later").address()),
        Status.ERROR_INTERNAL,
        "java.lang.UnsupportedOperationException: the runtime lacks later");
    assertEquals(0, enter(frame("solver_free", solver)));
  }

  @Test
  void aMessageIsCutBetweenCharacters() {
    Native.putText(message.address(), 4, "a‖b");
    assertEquals("a", message.getString(0));
  }

  private void check(long frame, int status, String text) throws Throwable {
    assertEquals(List.of(status, text), List.of(enter(frame), message.getString(0)));
  }

  private static int enter(long frame) throws Throwable {
    return (int) ENTER.invokeExact(frame);
  }

  private long create(String name, long... arguments) throws Throwable {
    MemorySegment handle = words(0);
    long[] all = Arrays.copyOf(arguments, arguments.length + 1);
    all[arguments.length] = handle.address();
    assertEquals(0, enter(frame(name, all)));
    return handle.get(JAVA_LONG, 0);
  }

  private long frame(String name, long... arguments) throws Throwable {
    return frame(enter(frame(0, arena.allocateFrom("stirrup_" + name).address())), arguments);
  }

  private long frame(int function, long... arguments) {
    long[] frame = new long[Call.WORDS];
    frame[0] = function;
    frame[1] = message.address();
    System.arraycopy(arguments, 0, frame, 2, arguments.length);
    return words(frame).address();
  }

  /** Describes the lower triangle of [[4, 1, 1], [1, 3, 1], [1, 1, 0]]. */
  private long matrix() {
    long start = words(0, 3, 5, 5).address();
    long row = words(0, 1, 2, 1, 2).address();
    return words(120, 3, 0, 0, 0, 0, 0, 0, 0, start, 0, row, 0, 0, values).address();
  }

  private MemorySegment words(long... words) {
    return arena.allocateFrom(JAVA_LONG, words);
  }

  private MemorySegment doubles(double... doubles) {
    return arena.allocateFrom(JAVA_DOUBLE, doubles);
  }
}
