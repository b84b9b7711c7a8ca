package dev.stirrup.lu.sparse;

import dev.stirrup.lu.basis.Capacity;
import dev.stirrup.lu.basis.PackedVector;
import dev.stirrup.memory.Blocks;
import dev.stirrup.memory.Buffer;
import dev.stirrup.memory.MemoryLimitException;
import dev.stirrup.memory.Raw;
import java.util.Arrays;

/**
 * The rows or the columns of a triangular factor, without its diagonal, off the heap.
 *
 * <p>An entry is an int index followed by a double, so a line is one stream. A line that outgrows
 * its room moves to the end of the block with twice as much; the gap stays until the next reset.
 * Writers call {@link #reserve} first, so nothing fails halfway.
 *
 * <p>Loops over a line run {@code address != end}: C2 then leaves out the set-up of a counted loop,
 * which costs more than the three or four entries of a typical line.
 */
final class SparseLines {
  /** Bytes per entry. */
  static final long ENTRY = 12;

  /** Spare entries for a line that has to move: memory against moves of short lines. */
  private static final int SPARE = 4;

  /** The mean length up to which lines are streamed: mispredicted ends against a load an entry. */
  private static final int SHORT_LINE = 12;

  /** The recent share of solves with these lines whose result was dense. */
  double denseShare;

  private final Buffer buffer;
  private long base;

  /** Line k holds entries {@code span[2k]} to {@code span[2k + 1] - 1}. */
  private int[] span = new int[0];

  /** Where the room of each line ends. A line whose limit is 0 has none to spare. */
  private int[] limit = new int[0];

  /** The line of each entry, if {@link #streams}. */
  private int[] owner = new int[0];

  private boolean streams;
  private int used;
  private int opened;

  SparseLines(Blocks memory) {
    buffer = new Buffer(memory);
  }

  static int index(long address) {
    return Raw.getInt(address);
  }

  static double value(long address) {
    // The same mask as for the index, which the compiler then applies once.
    return (double) Raw.DOUBLE.get(Raw.ALL, Raw.at(address, ENTRY) + 4);
  }

  /** Forgets every line. Lines from {@code lines} to {@code capacity} must be closed before use. */
  void reset(int lines, int capacity) {
    span = Capacity.atLeast(span, 2L * capacity);
    limit = Capacity.atLeast(limit, capacity);
    Arrays.fill(span, 0, 2 * lines, 0);
    Arrays.fill(limit, 0, capacity, 0);
    used = 0;
    opened = 0;
    streams = false;
  }

  /** Makes room for more entries at the end of the block, which may move. */
  void reserve(long more) {
    long needed = used + more;
    if (needed * ENTRY > buffer.capacity()) {
      base = buffer.grow(needed * ENTRY);
    }
    if (needed > Integer.MAX_VALUE) {
      throw new MemoryLimitException(needed * ENTRY);
    }
    if (streams) {
      owner = Capacity.atLeast(owner, needed);
    }
  }

  long begin(int line) {
    return base + ENTRY * span[2 * line];
  }

  long end(int line) {
    return base + ENTRY * span[2 * line + 1];
  }

  int count(int line) {
    return span[2 * line + 1] - span[2 * line];
  }

  /** Tells whether the lines are short, and lie in order without gaps, as a transpose's do. */
  boolean streams() {
    return streams;
  }

  /** Returns the entries in the lines up to and including one, if they lie in order. */
  int entriesThrough(int line) {
    return line < 0 ? 0 : span[2 * line + 1];
  }

  /** Subtracts a multiple of a line from a vector. Four entries share a mask and a branch. */
  void subtract(int line, double factor, double[] x) {
    long at = begin(line);
    long end = end(line);
    for (; at + 4 * ENTRY <= end; at += 4 * ENTRY) {
      long four = Raw.at(at, 4 * ENTRY);
      int first = (int) Raw.INT.get(Raw.ALL, four);
      int second = (int) Raw.INT.get(Raw.ALL, four + ENTRY);
      int third = (int) Raw.INT.get(Raw.ALL, four + 2 * ENTRY);
      int fourth = (int) Raw.INT.get(Raw.ALL, four + 3 * ENTRY);
      x[first] -= (double) Raw.DOUBLE.get(Raw.ALL, four + 4) * factor;
      x[second] -= (double) Raw.DOUBLE.get(Raw.ALL, four + ENTRY + 4) * factor;
      x[third] -= (double) Raw.DOUBLE.get(Raw.ALL, four + 2 * ENTRY + 4) * factor;
      x[fourth] -= (double) Raw.DOUBLE.get(Raw.ALL, four + 3 * ENTRY + 4) * factor;
    }
    for (; at != end; at += ENTRY) {
      x[index(at)] -= value(at) * factor;
    }
  }

  /** Subtracts x[k] times line k from x, for k from {@code first} down, if {@link #streams}. */
  void subtractDescending(int first, double[] x) {
    int[] line = owner;
    int entry = entriesThrough(first);
    for (; entry >= 4; entry -= 4) {
      long at = Raw.at(base + ENTRY * (entry - 4), 4 * ENTRY);
      int a = (int) Raw.INT.get(Raw.ALL, at + 3 * ENTRY);
      int b = (int) Raw.INT.get(Raw.ALL, at + 2 * ENTRY);
      int c = (int) Raw.INT.get(Raw.ALL, at + ENTRY);
      int d = (int) Raw.INT.get(Raw.ALL, at);
      x[a] -= (double) Raw.DOUBLE.get(Raw.ALL, at + 3 * ENTRY + 4) * x[line[entry - 1]];
      x[b] -= (double) Raw.DOUBLE.get(Raw.ALL, at + 2 * ENTRY + 4) * x[line[entry - 2]];
      x[c] -= (double) Raw.DOUBLE.get(Raw.ALL, at + ENTRY + 4) * x[line[entry - 3]];
      x[d] -= (double) Raw.DOUBLE.get(Raw.ALL, at + 4) * x[line[entry - 4]];
    }
    while (--entry >= 0) {
      long at = base + ENTRY * entry;
      x[index(at)] -= value(at) * x[line[entry]];
    }
  }

  /** Makes the values of a line zero. */
  void clear(int line) {
    for (long at = begin(line), end = end(line); at != end; at += ENTRY) {
      Raw.putDouble(at + 4, 0);
    }
  }

  /** Adds an entry to the line being written at the end of the block. */
  void push(int index, double value) {
    put(used++, index, value);
  }

  /** Makes the entries pushed since the last close into a line. */
  void close(int line) {
    span[2 * line] = opened;
    span[2 * line + 1] = used;
    opened = used;
  }

  /** Returns the entries to reserve before {@link #append} adds one to a line. */
  long roomToAppend(int line) {
    return span[2 * line + 1] < limit[line] ? 0 : 2L * count(line) + SPARE;
  }

  /**
   * Returns a bound on the entries to reserve before several are added to a line, or to its heir.
   */
  long roomToAppend(int line, int more) {
    // Each move at least doubles the room, so all of them take under twice as much as the last.
    return more == 1 ? roomToAppend(line) : 4L * (count(line) + more + SPARE);
  }

  /** Returns the same for each of the lines that a line of the transpose crosses. */
  long roomToAppend(PackedVector crossing, int more) {
    long room = 0;
    for (int k = 0; k < crossing.count; k++) {
      room += roomToAppend(crossing.index[k], more);
    }
    return room;
  }

  /** Adds an entry to a closed line. */
  void append(int line, int index, double value) {
    if (span[2 * line + 1] >= limit[line]) {
      move(line);
    }
    put(span[2 * line + 1]++, index, value);
  }

  /** Stores a line of the transpose: gives each line it crosses an entry with the given index. */
  void appendAcross(PackedVector crossing, int index) {
    for (int k = 0; k < crossing.count; k++) {
      append(crossing.index[k], index, crossing.value[k]);
    }
  }

  /** Stores a whole line, for which room is reserved. */
  void write(int line, PackedVector entries) {
    if (streams) {
      Arrays.fill(owner, used, used + entries.count, line);
    }
    for (int k = 0; k < entries.count; k++) {
      push(entries.index[k], entries.value[k]);
    }
    close(line);
  }

  /** Drops the entries of the first lines whose index maps to {@code bound} or beyond. */
  void dropFrom(int lines, int[] map, int bound) {
    for (int line = 0; line < lines; line++) {
      int kept = span[2 * line];
      for (long at = begin(line), end = end(line); at != end; at += ENTRY) {
        if (map[index(at)] < bound) {
          put(kept++, index(at), value(at));
        }
      }
      span[2 * line + 1] = kept;
    }
  }

  /**
   * Renumbers the indices of the first lines through a map, and writes the transpose into lines
   * that were just reset. Returns the number of entries, or -1 if one is not finite.
   *
   * @param divisors the address of a double for each new index that divides its entries, or 0
   */
  int renumberAndTranspose(int lines, int[] map, long divisors, SparseLines transpose) {
    int[] next = transpose.span;
    boolean finite = true;
    for (int line = 0; line < lines; line++) {
      for (long at = begin(line), end = end(line); at != end; at += ENTRY) {
        int index = map[index(at)];
        Raw.putInt(at, index);
        next[2 * index + 1]++;
        double value = value(at);
        if (divisors != 0) {
          value /= Raw.getDouble(divisors + 8L * index);
          Raw.putDouble(at + 4, value);
        }
        finite &= Double.isFinite(value);
      }
    }
    int total = 0;
    for (int line = 0; line < lines; line++) {
      int count = next[2 * line + 1];
      next[2 * line] = total;
      next[2 * line + 1] = total;
      total += count;
    }
    transpose.streams = total <= (long) SHORT_LINE * lines;
    transpose.reserve(total);
    transpose.used = total;
    transpose.opened = total;
    distribute(lines, transpose);
    return finite ? total : -1;
  }

  void release() {
    buffer.release();
    base = 0;
  }

  private void distribute(int lines, SparseLines transpose) {
    int[] next = transpose.span;
    for (int line = 0; line < lines; line++) {
      for (long at = begin(line), end = end(line); at != end; at += ENTRY) {
        int index = index(at);
        int entry = next[2 * index + 1]++;
        transpose.put(entry, line, value(at));
        if (transpose.streams) {
          transpose.owner[entry] = index;
        }
      }
    }
  }

  private void move(int line) {
    int count = count(line);
    int to = used;
    for (long at = begin(line), end = end(line); at != end; at += ENTRY) {
      put(to++, index(at), value(at));
    }
    span[2 * line] = used;
    span[2 * line + 1] = to;
    used += 2 * count + SPARE;
    opened = used;
    limit[line] = used;
  }

  private void put(int entry, int index, double value) {
    long address = base + ENTRY * entry;
    Raw.putInt(address, index);
    Raw.DOUBLE.set(Raw.ALL, Raw.at(address, ENTRY) + 4, value);
  }
}
