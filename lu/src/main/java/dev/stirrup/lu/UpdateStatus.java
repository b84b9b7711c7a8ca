package dev.stirrup.lu;

/** How the replacement of a column ended. */
public enum UpdateStatus {
  /** The column is in the basis. */
  OK,
  /**
   * Nothing changed, because of the number of updates, growth, a failed accuracy check or refused
   * memory. {@link BasisLu#refactor(int, SparseVector)} makes the replacement afresh.
   */
  NEEDS_REFACTOR,
  /** Nothing changed, because the new basis would be singular. */
  SINGULAR_BASIS
}
