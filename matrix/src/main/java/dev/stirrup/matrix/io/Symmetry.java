package dev.stirrup.matrix.io;

/** The symmetry that a file declares, whatever its values are. */
public enum Symmetry {
  /** None is declared: the file lists every entry. */
  GENERAL,
  /** Entry (j, i) equals entry (i, j). */
  SYMMETRIC,
  /** Entry (j, i) is the negative of entry (i, j). */
  SKEW_SYMMETRIC
}
