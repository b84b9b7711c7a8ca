package dev.stirrup.matrix.io;

import dev.stirrup.matrix.internal.Checks;

/**
 * Keeps what a reader allocates in proportion to what the file really holds, and within the heap.
 *
 * <p>Arrays start small and grow as data arrives. Those that have the length of a row are made only
 * after the last entry is in.
 */
final class Limits {
  /** Peak heap while a coordinate entry is read and assembled. */
  static final int BYTES_PER_ENTRY = 48;

  /** Peak heap for a value of a dense array. */
  static final int BYTES_PER_VALUE = 16;

  /** Rows or columns beyond those that the entries could touch; each costs a column pointer. */
  private static final int MAX_EMPTY = 10_000_000;

  /** Elements allocated on the word of a header alone. */
  private static final int FIRST_CAPACITY = 1 << 16;

  /** Faster growth copies less, and trusts the header further. */
  private static final int GROWTH = 4;

  private Limits() {}

  /** Checks a declared number of rows, columns or entries. */
  static int count(Place place, String what, long count) throws MatrixFileException {
    if (count < 0) {
      throw place.error("the number of " + what + " is negative: " + count);
    }
    if (count > Checks.MAX_LENGTH) {
      throw place.error("the number of " + what + " is past the limit of " + Checks.MAX_LENGTH);
    }
    return (int) count;
  }

  /** Checks a declared shape. */
  static void shape(Place place, long rows, long columns, long entries, Symmetry symmetry)
      throws MatrixFileException {
    int longer = Math.max(count(place, "rows", rows), count(place, "columns", columns));
    if (longer > MAX_EMPTY + 2L * count(place, "entries", entries)) {
      throw place.error(
          "a size of "
              + rows
              + " x "
              + columns
              + " with "
              + entries
              + " entries is past the limit of "
              + MAX_EMPTY
              + " empty rows or columns");
    }
    if (symmetry != Symmetry.GENERAL && rows != columns) {
      throw place.error("symmetry is declared, but the size is " + rows + " x " + columns);
    }
  }

  /** Returns the next capacity of a full array that is to reach a declared length. */
  static int grow(Place place, int capacity, int declared, int bytesEach)
      throws MatrixFileException {
    if (capacity == 0) {
      return Math.min(declared, FIRST_CAPACITY);
    }
    heap(place, declared, bytesEach);
    return (int) Math.min(declared, (long) GROWTH * capacity);
  }

  /** Returns the next capacity of a full array whose final length nobody declared. */
  static int growUndeclared(Place place, int capacity, int bytesEach) throws MatrixFileException {
    heap(place, count(place, "entries", capacity + 1L), bytesEach);
    return Math.clamp(2L * capacity, 1024, Checks.MAX_LENGTH);
  }

  /** Refuses what cannot fit even in an empty heap. */
  static void heap(Place place, int entries, int bytesEach) throws MatrixFileException {
    long bytes = (long) entries * bytesEach;
    if (bytes > Runtime.getRuntime().maxMemory()) {
      throw place.error(
          entries + " entries need about " + (bytes >> 20) + " MB, past " + heapLimit());
    }
  }

  static String heapLimit() {
    return "the heap limit of " + (Runtime.getRuntime().maxMemory() >> 20) + " MB (raise -Xmx)";
  }
}
