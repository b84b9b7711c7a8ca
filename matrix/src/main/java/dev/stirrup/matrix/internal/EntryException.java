package dev.stirrup.matrix.internal;

/** A refusal that file readers can restate in terms of lines, since it knows its entry. */
public final class EntryException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  private final int entry;

  EntryException(int entry, String message) {
    super(message);
    this.entry = entry;
  }

  /** Returns the index of the offending entry in the order given. */
  public int entry() {
    return entry;
  }
}
