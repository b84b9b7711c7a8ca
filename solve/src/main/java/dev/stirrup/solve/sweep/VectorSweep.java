package dev.stirrup.solve.sweep;

import static dev.stirrup.memory.Raw.getDouble;
import static dev.stirrup.memory.Raw.getInt;
import static dev.stirrup.memory.Raw.putDouble;
import static dev.stirrup.symbolic.assembly.SweepList.column;
import static dev.stirrup.symbolic.assembly.SweepList.row;

import dev.stirrup.kernels.blocked.SharedSweeps;
import dev.stirrup.kernels.micro.Layout;
import dev.stirrup.kernels.pivoting.PairInverse;
import dev.stirrup.memory.Raw;
import dev.stirrup.numeric.Factors;
import dev.stirrup.numeric.generated.PatternCode;
import dev.stirrup.numeric.parallel.TreeExecutor;
import dev.stirrup.numeric.parallel.TreeWorker;
import dev.stirrup.symbolic.assembly.PrivateCopies;
import dev.stirrup.symbolic.assembly.SweepList;
import dev.stirrup.symbolic.assembly.Tasks;
import java.util.Arrays;

/** The three steps of a solve on one vector, which is indexed by variables and then copies. */
final class VectorSweep {
  final double[] x;
  final Forward forward = new Forward();
  final Backward backward = new Backward();

  private final Factors factors;
  private final Tasks tasks;
  private final PrivateCopies copies;
  private final SweepList listed;
  private final int n;
  private final PairInverse inverse = new PairInverse();
  private final SharedSweeps[] large;
  private long work;
  private long workBytes;

  VectorSweep(Factors factors, TreeExecutor executor) {
    large = new SharedSweeps[executor.seats()];
    for (int id = 0; id < large.length; id++) {
      large[id] = new SharedSweeps();
    }
    this.factors = factors;
    tasks = factors.plan.tasks();
    copies = factors.plan.copies();
    listed = factors.plan.sweeps();
    n = factors.plan.fronts().size();
    x = new double[copies.length()];
  }

  /** Sets each worker's room for the rows of the largest front. */
  void useScratch(long address, long bytesPerWorker) {
    work = address;
    workBytes = bytesPerWorker;
  }

  /** x = D⁻¹·x, with 0 for a zero pivot. */
  void divide() {
    int count = n - factors.plan.fronts().held();
    for (int v = 0; v < count; v++) {
      divide(v);
    }
  }

  /** Divides one variable, or both of a 2×2 pivot if it is the first. */
  void divide(int v) {
    int mate = factors.mate(v);
    if (mate == Factors.ALONE) {
      double pivot = factors.diagonal(v);
      x[v] = pivot == 0 ? 0 : x[v] / pivot;
    } else if (mate >= 0) {
      dividePair(v, mate);
    }
  }

  private void dividePair(int v, int mate) {
    factors.readInverse(v, mate, inverse);
    double first = x[v];
    x[v] = inverse.upper(first, x[mate]);
    x[mate] = inverse.lower(first, x[mate]);
  }

  /** Returns where the array of a listed front's run would start. */
  private long runAddress(int front) {
    return factors.values[front] - 8L * factors.plan.runs().panel()[front];
  }

  /** Masks the run's address and not the sum, so that the compiler drops the check of bounds. */
  private static double value(long run, long entry) {
    long offset = 8 * SweepList.offset(entry);
    Raw.check(run + offset, 8);
    return (double) Raw.DOUBLE.get(Raw.ALL, (run & Raw.ADDRESS_MASK) + offset);
  }

  private void gather(long index, int rows, long to) {
    for (long i = 0; i != 4L * rows; i += 4) {
      putDouble(to + 2 * i, x[getInt(index + i)]);
    }
  }

  private void scatter(long index, int rows, long from) {
    for (long i = 0; i != 4L * rows; i += 4) {
      x[getInt(index + i)] = getDouble(from + 2 * i);
    }
  }

  final class Forward implements TreeExecutor.Body {
    @Override
    public boolean run(int task, TreeWorker worker) {
      if (tasks.count() > 1) {
        collectSlots(task);
      }
      int end = tasks.start()[task + 1];
      int s = tasks.start()[task];
      PatternCode code = factors.code;
      while (s < end) {
        s = code != null && code.sweeps ? code.forward(s, end, x) : s;
        s = s < end ? advance(worker, s) : s;
      }
      return true;
    }

    /** Takes a front, or the listed fronts from it on, and returns the next. */
    private int advance(TreeWorker worker, int s) {
      int end = factors.listedEnd[s];
      if (end == s) {
        sweep(worker, s);
        return s + 1;
      }
      stream(listed.start()[s], listed.start()[end], runAddress(s));
      return end;
    }

    private void stream(int from, int to, long run) {
      double[] vector = x;
      long[] entries = listed.entry();
      for (int k = from; k < to; k++) {
        long entry = entries[k];
        vector[row(entry)] -= value(run, entry) * vector[column(entry)];
      }
    }

    void sweep(TreeWorker worker, int s) {
      int rows = factors.rows[s];
      int columns = factors.eliminated[s];
      if (Substitution.isDirect(rows, columns)) {
        direct(rows, columns, factors.values[s], factors.index[s]);
      } else {
        gathered(worker, rows, columns, factors.values[s], factors.index[s]);
      }
    }

    void collectSlots(int task) {
      Arrays.fill(x, copies.start()[task], copies.start()[task + 1], 0);
      int[] target = copies.target();
      for (int p = tasks.childStart()[task]; p < tasks.childStart()[task + 1]; p++) {
        int child = tasks.children()[p];
        for (int slot = copies.start()[child]; slot < copies.start()[child + 1]; slot++) {
          x[target[slot - n]] += x[slot];
        }
      }
    }

    private void direct(int rows, int columns, long values, long index) {
      double[] vector = x;
      long l = values;
      long end = index + 4L * rows;
      for (long j = index; j != index + 4L * columns; j += 4) {
        double known = vector[getInt(j)];
        l += 8;
        for (long i = j + 4; i != end; i += 4, l += 8) {
          vector[getInt(i)] -= getDouble(l) * known;
        }
      }
    }

    private void gathered(TreeWorker worker, int rows, int columns, long values, long index) {
      long dense = work + worker.id() * workBytes;
      gather(index, rows, dense);
      large[worker.id()].forward(worker, rows, columns, values, dense);
      scatter(index, rows, dense);
    }
  }

  final class Backward implements TreeExecutor.Body {
    @Override
    public boolean run(int task, TreeWorker worker) {
      fillSlots(task);
      int first = tasks.start()[task];
      int s = tasks.start()[task + 1] - 1;
      PatternCode code = factors.code;
      while (s >= first) {
        s = code != null && code.sweeps ? code.backward(s, first, x) : s;
        s = s >= first ? advance(worker, s) : s;
      }
      return true;
    }

    private int advance(TreeWorker worker, int s) {
      int first = factors.listedFirst[s];
      if (first > s) {
        sweep(worker, s);
        return s - 1;
      }
      stream(listed.start()[first], listed.start()[s + 1], runAddress(s));
      return first - 1;
    }

    private void stream(int from, int to, long run) {
      double[] vector = x;
      long[] entries = listed.entry();
      for (int k = to - 1; k >= from; k--) {
        long entry = entries[k];
        vector[column(entry)] -= value(run, entry) * vector[row(entry)];
      }
    }

    void fillSlots(int task) {
      for (int slot = copies.start()[task]; slot < copies.start()[task + 1]; slot++) {
        x[slot] = x[copies.target()[slot - n]];
      }
    }

    void sweep(TreeWorker worker, int s) {
      int rows = factors.rows[s];
      int columns = factors.eliminated[s];
      if (Substitution.isDirect(rows, columns)) {
        direct(rows, columns, factors.values[s], factors.index[s]);
      } else {
        gathered(worker, rows, columns, factors.values[s], factors.index[s]);
      }
    }

    private void direct(int rows, int columns, long values, long index) {
      double[] vector = x;
      long l = values + 8 * Layout.packedEntries(rows, columns);
      long last = index + 4L * rows - 4;
      for (long j = index + 4L * columns - 4; j != index - 4; j -= 4) {
        int variable = getInt(j);
        double sum = vector[variable];
        l -= 8;
        // From the bottom up, so that the unknown found last is needed last.
        for (long i = last; i != j; i -= 4, l -= 8) {
          sum -= getDouble(l) * vector[getInt(i)];
        }
        vector[variable] = sum;
      }
    }

    private void gathered(TreeWorker worker, int rows, int columns, long values, long index) {
      long dense = work + worker.id() * workBytes;
      gather(index, rows, dense);
      large[worker.id()].backward(worker, rows, columns, values, dense);
      scatter(index, columns, dense);
    }
  }
}
