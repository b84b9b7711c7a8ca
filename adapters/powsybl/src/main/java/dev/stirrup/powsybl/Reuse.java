package dev.stirrup.powsybl;

import dev.stirrup.lu.LuAnalysis;
import dev.stirrup.lu.LuOptions;
import dev.stirrup.lu.SparseLu;
import dev.stirrup.matrix.SparseMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** What the decompositions of one factory pass on: recent patterns, and one solver's memory. */
final class Reuse {
  private final LuOptions options;
  private final int capacity;

  /** The most recently used comes last. */
  private final List<Pattern> patterns = new ArrayList<>();

  private final AtomicReference<@Nullable SparseLu> spare = new AtomicReference<>();

  /** The compressed columns as PowSyBl gave them, assembled once. */
  static final class Pattern {
    final SparseMatrix template;
    volatile @Nullable LuAnalysis analysis;

    /** Whether a second decomposition has asked for it, so that a third may. */
    volatile boolean recurs;

    private final int[] start;
    private final int[] row;

    Pattern(int[] start, int[] row) {
      int size = start.length - 1;
      this.start = start;
      this.row = Arrays.copyOf(row, start[size]);
      template = SparseMatrix.fromCsc(size, size, start, this.row, new double[start[size]]);
    }

    boolean is(int[] otherStart, int[] otherRow) {
      return Arrays.equals(start, otherStart)
          && Arrays.equals(row, 0, row.length, otherRow, 0, row.length);
    }
  }

  Reuse(LuOptions options, int capacity) {
    this.options = options;
    this.capacity = capacity;
  }

  /** Returns a pattern, which keeps the array of starts if it is new. */
  Pattern pattern(int[] start, int[] row) {
    Pattern pattern = recall(start, row);
    if (pattern == null) {
      pattern = new Pattern(start, row);
      remember(pattern);
    }
    return pattern;
  }

  SparseLu takeSolver() {
    SparseLu lu = spare.getAndSet(null);
    return lu == null ? new SparseLu(options) : lu;
  }

  /** Freeing off-heap memory stops every thread, so one solver is kept for the next. */
  void returnSolver(SparseLu lu) {
    if (!spare.compareAndSet(null, lu)) {
      lu.close();
    }
  }

  private synchronized @Nullable Pattern recall(int[] start, int[] row) {
    for (int k = patterns.size() - 1; k >= 0; k--) {
      Pattern pattern = patterns.get(k);
      if (pattern.is(start, row)) {
        patterns.add(patterns.remove(k));
        pattern.recurs = true;
        return pattern;
      }
    }
    return null;
  }

  private synchronized void remember(Pattern pattern) {
    patterns.add(pattern);
    if (patterns.size() > capacity) {
      patterns.removeFirst();
    }
  }
}
