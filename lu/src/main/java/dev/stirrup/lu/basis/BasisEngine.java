package dev.stirrup.lu.basis;

/**
 * One way to hold and update the factors of a scaled basis. Arguments are valid, and vectors have
 * room for the dimension. Only {@link #factor} and {@link #commitUpdate} allocate.
 */
public interface BasisEngine {
  /**
   * Factors a basis and completes the pivots. For a singular basis, the factors are those of the
   * basis with each dependent column replaced by the unit vector of the row paired with it.
   *
   * @return false if an entry overflowed, which leaves no factors
   */
  boolean factor(SparseColumns basis, Pivots pivots);

  /** Solves B·x = a in place, and keeps the spike of a. */
  void ftran(PackedVector vector);

  /** Solves Bᵀ·x = a in place. */
  void btran(PackedVector vector);

  /** Works out the replacement of a slot by the column of the last ftran, changing no factor. */
  void tryUpdate(int slot, PendingUpdate trial);

  /** Carries out the update just tried. If memory is refused, the factors are as they were. */
  void commitUpdate(int slot, double pivot);

  /** Tells whether updates have added more work to the solves than a factorization takes. */
  boolean refactorPays();

  /** Tells whether scalar loops would repeat the last elimination in less time than it took. */
  boolean keepingPays();

  /** Returns the pivot at a step of factors that have had no update. */
  double pivot(int step);

  /** Returns the number of entries in the factors and their updates, counting one diagonal. */
  long entries();

  /** Writes the factors, which have had no update, with their diagonals and numbered by step. */
  void export(SparseColumns lower, SparseColumns upper);

  /** Gives back the off-heap memory. */
  void release();
}
