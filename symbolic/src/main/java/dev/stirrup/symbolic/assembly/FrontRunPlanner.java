package dev.stirrup.symbolic.assembly;

import dev.stirrup.matrix.internal.Checkpoint;
import dev.stirrup.symbolic.assembly.FrontRuns.FrontRun;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Cuts the tiny fronts into {@link FrontRuns}, and composes their maps from the top down. */
final class FrontRunPlanner {
  /** Targets in all; beyond them, fronts go without a run. */
  private static final long MOST_TARGETS = 1 << 28;

  private final Fronts fronts;
  private final FrontEntries entries;
  private final FlatMaps maps;
  private final byte[] side;
  private final @Nullable FrontRun[] startingAt;
  private final int[] pivots;
  private final char[] panel;
  private final char[] leaving;
  private final char[] entryTarget;
  private final int[] targetStart;
  private final char[] target;
  private char[] incoming = new char[0];
  private int incomingCount;

  private FrontRunPlanner(Fronts fronts, FrontEntries entries, FlatMaps maps, byte[] side) {
    this.fronts = fronts;
    this.entries = entries;
    this.maps = maps;
    this.side = side;
    int count = fronts.count();
    startingAt = new FrontRun[count];
    pivots = new int[count];
    panel = new char[count];
    leaving = new char[count];
    entryTarget = new char[entries.position().length];
    targetStart = new int[count + 1];
    for (int s = 0; s < count; s++) {
      pivots[s] = fronts.pivots(s);
      targetStart[s + 1] = targetStart[s] + (eligible(s) ? triangle(fronts.rows()[s] - 1) : 0);
    }
    target = new char[targetStart[count]];
  }

  static FrontRuns compile(
      Fronts fronts, FrontEntries entries, FlatMaps maps, Tasks tasks, byte[] side) {
    FrontRunPlanner compiler = new FrontRunPlanner(fronts, entries, maps, side);
    for (int t = 0; t < tasks.count(); t++) {
      int first = tasks.start()[t];
      while (first < tasks.start()[t + 1]) {
        int end = compiler.endOfRun(first, tasks.start()[t + 1]);
        if (end > first) {
          compiler.startingAt[first] = compiler.compileRun(first, end);
        }
        first = Math.max(end, first + 1);
      }
    }
    return new FrontRuns(
        compiler.startingAt,
        compiler.pivots,
        compiler.panel,
        compiler.leaving,
        compiler.entryTarget,
        compiler.targetStart,
        compiler.target,
        compiler.incoming);
  }

  private boolean eligible(int front) {
    return maps.mapped()[front] && targetStart[front] < MOST_TARGETS;
  }

  private static int triangle(int order) {
    return order * (order + 1) / 2;
  }

  /** Returns the end of the longest run from a front that fits the array. */
  private int endOfRun(int first, int limit) {
    int size = 0;
    int end = first;
    for (; end < limit && eligible(end); end++) {
      size += triangle(fronts.rows()[end]);
      for (int p = fronts.childStart()[end + 1] - 1;
          p >= fronts.childStart()[end] && fronts.children()[p] >= first;
          p--) {
        size -= triangle(fronts.passed(fronts.children()[p]));
      }
      if (size > FrontRuns.CAPACITY) {
        break;
      }
    }
    return end;
  }

  private FrontRun compileRun(int first, int end) {
    Checkpoint.poll();
    int factorEntries = 0;
    int[] left = new int[2];
    for (int s = first; s < end; s++) {
      panel[s] = (char) factorEntries;
      for (int k = entries.start()[s]; k < entries.start()[s + 1]; k++) {
        entryTarget[k] = (char) (factorEntries + entries.position()[k]);
      }
      factorEntries += (int) CostModel.entries(fronts.rows()[s], pivots[s]);
      boolean stays = fronts.parent()[s] >= 0 && fronts.parent()[s] < end;
      leaving[s] = stays ? FrontRuns.STAYS : (char) left[side[s]];
      left[side[s]] += stays ? 0 : triangle(fronts.passed(s));
    }
    for (int s = end - 1; s >= first; s--) {
      mapOwnEntries(s, factorEntries + (side[s] == 0 ? 0 : left[0]));
      mapChildren(s, first);
    }
    int start = incomingCount;
    mapIncoming(first, end, 0);
    int even = incomingCount - start;
    mapIncoming(first, end, 1);
    return new FrontRun(
        first, end, factorEntries, left[0], left[1], start, even, incomingCount - start - even);
  }

  /** Maps a front's part of L, and its contribution if that leaves the run. */
  private void mapOwnEntries(int front, int leavingBase) {
    int rows = fronts.rows()[front];
    int kept = (int) CostModel.entries(rows, pivots[front]);
    int shift = targetStart[front] - rows;
    for (int k = rows; k < kept; k++) {
      target[shift + k] = (char) (panel[front] + k);
    }
    for (int k = kept; leaving[front] != FrontRuns.STAYS && k < triangle(rows); k++) {
      target[shift + k] = (char) (leavingBase + leaving[front] + k - kept);
    }
  }

  /** Maps the contributions of the children in the run, which are the front's last. */
  private void mapChildren(int front, int first) {
    int next = maps.start()[front + 1];
    for (int p = fronts.childStart()[front + 1] - 1;
        p >= fronts.childStart()[front] && fronts.children()[p] >= first;
        p--) {
      int child = fronts.children()[p];
      for (int k = 1; k <= triangle(fronts.passed(child)); k++) {
        target[targetStart[child + 1] - k] = targetOf(front, maps.position()[--next]);
      }
    }
  }

  /** Maps what lies on top of a stack for the run. Later fronts' children lie deeper. */
  private void mapIncoming(int first, int end, int stack) {
    for (int s = end - 1; s >= first; s--) {
      int next = maps.start()[s];
      for (int p = fronts.childStart()[s];
          side[s] != stack && p < fronts.childStart()[s + 1] && fronts.children()[p] < first;
          p++) {
        int count = triangle(fronts.passed(fronts.children()[p]));
        if (incomingCount + count > incoming.length) {
          long room = Math.min(2L * (incomingCount + count), maps.position().length);
          incoming = Arrays.copyOf(incoming, (int) room);
        }
        for (int k = 0; k < count; k++) {
          incoming[incomingCount++] = targetOf(s, maps.position()[next++]);
        }
      }
    }
  }

  private char targetOf(int front, int position) {
    int rows = fronts.rows()[front];
    return position < rows
        ? (char) (panel[front] + position)
        : target[targetStart[front] + position - rows];
  }
}
