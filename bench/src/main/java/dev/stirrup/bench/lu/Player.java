package dev.stirrup.bench.lu;

/** A basis factorization, driven as its own simplex code would drive it. */
interface Player extends AutoCloseable {
  /** Factors the given columns of the trace's matrix. */
  void factor(int[] basis);

  /** Solves B·x = column and Bᵀ·y = e_slot. */
  void solve(int slot, int column);

  /** Makes the pivot just solved for, and returns false if it wants a factorization instead. */
  boolean update(int slot, int column);

  /** Copies out the x and y of the last {@link #solve}. */
  void results(double[] x, double[] y);

  @Override
  default void close() {}
}
