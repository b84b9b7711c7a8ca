package dev.stirrup.memory;

/** An allocation was refused, by the owner's limit or by the system. Nothing was allocated. */
public final class MemoryLimitException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final long bytesNeeded;

  /** Reports that the owner would have had to hold the given total. */
  public MemoryLimitException(long bytesNeeded) {
    super("cannot hold " + bytesNeeded + " bytes off the heap");
    this.bytesNeeded = bytesNeeded;
  }

  /** Returns what the owner would have held had the allocation succeeded. */
  public long bytesNeeded() {
    return bytesNeeded;
  }
}
