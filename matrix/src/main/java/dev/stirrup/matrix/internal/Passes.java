package dev.stirrup.matrix.internal;

/** The way to share a pass over a matrix's entries among threads. This class runs it itself. */
public class Passes {
  /** The passes of one thread. */
  public static final Passes ALONE = new Passes();

  /** A pass whose pieces are independent. */
  public interface Pass {
    /** Runs one piece, which has the entries {@code from} to {@code to - 1}. */
    void run(int piece, int from, int to);
  }

  /** Makes the passes of one thread. */
  protected Passes() {}

  /** Returns the pieces of every pass. */
  public int pieces() {
    return 1;
  }

  /** Runs every piece of a pass, and returns when all are done. */
  public void run(int entries, Pass pass) {
    pass.run(0, 0, entries);
  }
}
