package dev.stirrup.numeric.parallel;

/** Unwinds a computation that has been stopped. The instances are constants, so it is free. */
@SuppressWarnings("StaticAssignmentOfThrowable") // They hold no stack trace or other state.
public final class Abandoned extends RuntimeException {
  /** Another thread has failed, and its failure is the one reported. */
  static final Abandoned FOLLOWING = new Abandoned("another thread failed");

  /** The user cancelled. */
  public static final Abandoned CANCELLED = new Abandoned("cancelled");

  /** The deadline passed. */
  public static final Abandoned LATE = new Abandoned("the deadline passed");

  /** More memory is needed, and allocation is forbidden. */
  public static final Abandoned NO_ROOM = new Abandoned("the reserve is spent");

  private static final long serialVersionUID = 1;

  private Abandoned(String why) {
    super(why, null, false, false);
  }
}
