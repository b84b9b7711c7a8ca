package dev.stirrup.symbolic.dissection;

/**
 * Conditions as masks of all ones (-1) or all zeros.
 *
 * <p>Whether a neighbour is new, or on a given side, is close to a coin toss, and a mispredicted
 * branch costs more than the rest of such a loop. So the inner loops always store, and use a mask
 * to select the value or to advance the position; their arrays have a spare entry for that.
 */
final class Masks {
  private Masks() {}

  static int negative(int value) {
    return value >> 31;
  }

  /** Compares two numbers that are not negative. */
  static int equal(int first, int second) {
    return negative((first ^ second) - 1);
  }
}
