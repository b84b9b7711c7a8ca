package dev.stirrup.solve;

/**
 * How {@link ChangedSystem#apply} ended. After anything but {@link #APPLIED}, the pending changes
 * are discarded and the system is what it was before them.
 */
public enum ChangeStatus {
  /** The changes are in force. */
  APPLIED,
  /** The changed system would be singular, or too near it to be solved through these factors. */
  SINGULAR,
  /** There would be more changes than the capacity. */
  NO_ROOM,
  /** An entry left the range of doubles. */
  OVERFLOW
}
