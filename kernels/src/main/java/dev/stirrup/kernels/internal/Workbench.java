package dev.stirrup.kernels.internal;

import dev.stirrup.kernels.Arithmetic;
import dev.stirrup.memory.Blocks;
import dev.stirrup.memory.Buffer;
import dev.stirrup.memory.MemoryLimitException;
import java.util.Objects;

/** The kernels, the lane and the scratch of one caller of the dense routines. */
public final class Workbench {
  /** The lane, as the last {@link #prepare} equipped it. */
  public final Lane lane;

  private final KernelChoice choice;
  private final Buffer scratch;
  private long calls;

  /** Makes a bench that takes its scratch from the given memory. */
  public Workbench(Arithmetic arithmetic, Blocks memory) {
    choice = KernelChoice.of(Objects.requireNonNull(arithmetic, "arithmetic"));
    lane = new Lane(choice.current());
    scratch = new Buffer(memory);
  }

  /** Returns room in a buffer, and turns a refusal into an exception that callers can name. */
  public static long reserve(Buffer buffer, long bytes) {
    try {
      return buffer.reserve(bytes);
    } catch (MemoryLimitException refused) {
      throw new IllegalStateException("no memory for " + bytes + " bytes of workspace", refused);
    }
  }

  /** Equips the lane for work of the given flops, and returns aligned scratch for it. */
  public long prepare(double flops, long bytes) {
    long address = reserve(scratch, Lane.SCRATCH_BYTES + bytes);
    lane.equip(choice.forWork(flops, calls++), address);
    return address + Lane.SCRATCH_BYTES;
  }

  /** Returns the chooser of the kernels. */
  public KernelChoice choice() {
    return choice;
  }
}
