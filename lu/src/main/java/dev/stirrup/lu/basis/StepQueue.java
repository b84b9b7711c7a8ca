package dev.stirrup.lu.basis;

/**
 * A set of steps that gives up its least or greatest member: a bitmap under two levels of summary.
 *
 * <p>It replaces the depth-first search of Gilbert and Peierls. Taking steps in numerical order is
 * a topological order too, needs no symbolic pass, skips what cancelled, and sums in the order of a
 * dense sweep. Only the top level, one word for 2¹⁸ steps, is ever scanned.
 */
public final class StepQueue {
  /** What an empty queue gives. */
  public static final int EMPTY = -1;

  private long[] steps = new long[0];
  private long[] words = new long[0];
  private long[] groups = new long[0];
  private int groupCount;

  /** Makes room for steps below a bound. The queue must be empty. */
  public void reserve(int bound) {
    steps = Capacity.atLeast(steps, (bound >> 6) + 1);
    words = Capacity.atLeast(words, (bound >> 12) + 1);
    groups = Capacity.atLeast(groups, (bound >> 18) + 1);
    groupCount = (bound >> 18) + 1;
  }

  public void add(int step) {
    int word = step >> 6;
    long old = steps[word];
    steps[word] = old | 1L << step;
    if (old == 0) {
      words[word >> 6] |= 1L << word;
      groups[word >> 12] |= 1L << (word >> 6);
    }
  }

  /** Returns the lowest word of 64 steps that has not been retired, or {@link #EMPTY}. */
  public int firstWord() {
    for (int top = 0; top < groupCount; top++) {
      if (groups[top] != 0) {
        int group = top << 6 | Long.numberOfTrailingZeros(groups[top]);
        return group << 6 | Long.numberOfTrailingZeros(words[group]);
      }
    }
    return EMPTY;
  }

  /** Returns the highest word of 64 steps that has not been retired, or {@link #EMPTY}. */
  public int lastWord() {
    for (int top = groupCount - 1; top >= 0; top--) {
      if (groups[top] != 0) {
        int group = top << 6 | highest(groups[top]);
        return group << 6 | highest(words[group]);
      }
    }
    return EMPTY;
  }

  /** Removes and returns the least or the greatest step in a word, or gives {@link #EMPTY}. */
  public int poll(int word, boolean least) {
    long bits = steps[word];
    if (bits == 0) {
      return EMPTY;
    }
    int bit = least ? Long.numberOfTrailingZeros(bits) : highest(bits);
    steps[word] = bits ^ 1L << bit;
    return word << 6 | bit;
  }

  /** Empties a word and takes it out of the summaries. */
  public void retire(int word) {
    steps[word] = 0;
    long rest = words[word >> 6] & ~(1L << word);
    words[word >> 6] = rest;
    if (rest == 0) {
      groups[word >> 12] &= ~(1L << (word >> 6));
    }
  }

  public void clear() {
    for (int word = firstWord(); word != EMPTY; word = firstWord()) {
      retire(word);
    }
  }

  private static int highest(long bits) {
    return 63 - Long.numberOfLeadingZeros(bits);
  }
}
