package dev.stirrup.capi;

import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;

/**
 * The one upcall through which every C function enters. Linking an upcall stub generates a class,
 * so a stub for each function would slow the start.
 */
final class Door {
  /** The room for a message, as {@code door.h} has it. */
  static final int MESSAGE_BYTES = 1024;

  private static final ThreadLocal<Call> CALLS = ThreadLocal.withInitial(Call::new);

  private Door() {}

  /** Returns the address of {@link #enter} as a C function. C calls this once, through JNI. */
  @SuppressWarnings("restricted")
  static long open() throws ReflectiveOperationException {
    MethodType type = MethodType.methodType(int.class, long.class);
    MethodHandle enter = MethodHandles.lookup().findStatic(Door.class, "enter", type);
    return Linker.nativeLinker()
        .upcallStub(enter, FunctionDescriptor.of(JAVA_INT, JAVA_LONG), Arena.global())
        .address();
  }

  /** Serves the call in a frame. An exception that left this method would end the process. */
  static int enter(long frame) {
    try {
      Call usual = CALLS.get();
      // A progress listener may call the library from within a call.
      return serve(usual.isRunning() ? new Call() : usual, frame);
    } catch (Throwable noRoomEvenForTheMessage) {
      return Status.ERROR_MEMORY;
    }
  }

  private static int serve(Call call, long frame) {
    try {
      return Functions.get(call.begin(frame)).serve(call);
    } catch (RuntimeException | Error failure) {
      int status = Status.of(failure);
      String text = failure.getMessage();
      if (text == null || status == Status.ERROR_INTERNAL || status == Status.ERROR_MEMORY) {
        text = failure.toString();
      }
      Native.putText(call.messageAddress(), MESSAGE_BYTES, text);
      return status;
    } finally {
      call.end();
    }
  }
}
