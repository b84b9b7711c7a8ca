package dev.stirrup.solve.sweep;

import dev.stirrup.kernels.micro.Kernels;
import dev.stirrup.kernels.micro.Tiles;
import dev.stirrup.memory.Blocks;
import dev.stirrup.memory.Buffer;
import dev.stirrup.memory.Raw;
import dev.stirrup.numeric.Factors;
import dev.stirrup.numeric.parallel.TreeExecutor;
import dev.stirrup.solve.inverse.SelectedInverse;
import dev.stirrup.symbolic.assembly.SweepList;
import org.jspecify.annotations.Nullable;

/**
 * Applies any of L⁻¹, D⁻¹ and L⁻ᵀ, in that order, to columns of a caller's array. It only reads the
 * factors, and keeps its workspace. Arguments are not checked.
 */
public final class Substitution {
  /** The step with L. */
  public static final int FORWARD = 1;

  /** The step with D. */
  public static final int DIAGONAL = 2;

  /** The step with Lᵀ. */
  public static final int BACKWARD = 4;

  /** A whole solve. */
  public static final int ALL = FORWARD | DIAGONAL | BACKWARD;

  /** The most columns in a panel: enough to hide reading L, few enough to stay in cache. */
  private static final int WIDEST = 64;

  /** Fewer columns are solved one by one. */
  public static final int NARROWEST = 4;

  /** A panel is narrowed until it takes no more than this. */
  private static final long PANEL_BYTES = 256L << 20;

  /** Rows transposed at a time, so that their pages of the panel stay mapped. */
  private static final int ROW_BLOCK = 1024;

  /** Columns transposed at a time: a cache line of the panel, and few enough to prefetch. */
  private static final int STREAMS = 8;

  private final Factors factors;
  private final TreeExecutor executor;
  private final Blocks memory;
  private final VectorSweep vector;
  private final PanelSweep panel;
  private final Buffer vectorScratch;
  private final Buffer panelMemory;
  private final int n;
  private final Kernels kernels;
  private @Nullable PathSweep paths;
  private @Nullable SelectedInverse inverse;
  private boolean parallel;
  private int largestFront;

  /**
   * Makes a substitution that runs on the given executor and takes its workspace from the memory.
   */
  public Substitution(Factors factors, TreeExecutor executor, Blocks memory, Kernels kernels) {
    this.factors = factors;
    this.executor = executor;
    this.kernels = kernels;
    this.memory = memory;
    vector = new VectorSweep(factors, executor);
    panel = new PanelSweep(factors);
    vectorScratch = new Buffer(memory);
    panelMemory = new Buffer(memory);
    n = factors.plan.fronts().size();
  }

  /**
   * Returns whether a single vector passes a front in scalar loops, and not through the kernels.
   */
  public static boolean isDirect(int rows, int columns) {
    return rows <= SweepList.MOST_ROWS || columns <= 1;
  }

  /** Returns the off-heap bytes that one thread's solves of single vectors need. */
  public static long scratchBytes(int largestFront) {
    return Blocks.align(8L * largestFront);
  }

  /** Readies the solves of a factorization, and allocates what single vectors need. */
  public void prepare(boolean shared, int largest) {
    parallel = shared;
    largestFront = largest;
    executor.reserve(shared);
    long bytes = scratchBytes(largest);
    vector.useScratch(vectorScratch.reserve(workers() * bytes), bytes);
  }

  /** Frees the workspace; {@link #prepare} makes it usable again. */
  public void release() {
    vectorScratch.release();
    panelMemory.release();
    if (inverse != null) {
      inverse.release();
    }
  }

  private int workers() {
    return parallel ? executor.size() : 1;
  }

  /** Applies the steps to {@code count} columns of b, giving those of x. The arrays may be one. */
  public void run(
      int steps, int count, double[] b, int ldb, Numbering in, double[] x, int ldx, Numbering out) {
    executor.prepare(parallel, false);
    int done = 0;
    while (count - done >= NARROWEST) {
      long fitting = PANEL_BYTES / (8L * Math.max(1, vector.x.length)) & -Tiles.STRIP;
      int width = preparePanel(Math.min(count - done, Math.clamp(fitting, Tiles.STRIP, WIDEST)));
      if (width == 0) {
        break;
      }
      loadPanel(width, b, done * ldb, ldb, in);
      sweepPanel(steps);
      storePanel(width, x, done * ldx, ldx, out);
      done += width;
    }
    for (; done < count; done++) {
      load(b, done * ldb, in);
      sweep(steps);
      store(x, done * ldx, out);
    }
  }

  /** Returns the sweeps for sparse vectors, ready for the current factors. */
  public PathSweep paths() {
    if (paths == null) {
      paths = new PathSweep(factors, executor);
    }
    paths.prepare(parallel, vectorScratch.address(), scratchBytes(largestFront));
    return paths;
  }

  /** Returns the selected inverse of the factors, whose workspace is freed with this one's. */
  public SelectedInverse inverse() {
    if (inverse == null) {
      inverse = new SelectedInverse(factors, kernels, memory);
    }
    return inverse;
  }

  /**
   * Starts a solve that the caller steps through. It returns L⁻¹·b by variable, which the caller
   * may change before {@link #divide} and before {@link #backward}.
   */
  public double[] forward(double[] b, int offset, Numbering in) {
    executor.prepare(parallel, false);
    load(b, offset, in);
    sweep(FORWARD);
    return vector.x;
  }

  /** Applies D⁻¹ to the vector that {@link #forward} returned. */
  public void divide() {
    sweep(DIAGONAL);
  }

  /** Applies L⁻ᵀ to that vector, and stores the result. */
  public void backward(double[] x, int offset, Numbering out) {
    sweep(BACKWARD);
    store(x, offset, out);
  }

  private void load(double[] b, int offset, Numbering in) {
    double[] work = vector.x;
    int[] variable = in.variable();
    double[] scale = in.scale();
    for (int i = 0; i < n; i++) {
      work[variable[i]] = b[offset + i] * scale[i];
    }
  }

  private void store(double[] x, int offset, Numbering out) {
    double[] work = vector.x;
    int[] variable = out.variable();
    double[] scale = out.scale();
    for (int i = 0; i < n; i++) {
      x[offset + i] = work[variable[i]] * scale[i];
    }
  }

  private void sweep(int steps) {
    if ((steps & FORWARD) != 0) {
      executor.run(true, vector.forward);
    }
    if ((steps & DIAGONAL) != 0) {
      vector.divide();
    }
    if ((steps & BACKWARD) != 0) {
      executor.run(false, vector.backward);
    }
  }

  /** Makes room for the widest panel that the memory limit allows, and returns its width or 0. */
  private int preparePanel(int wanted) {
    for (int width = wanted; width >= NARROWEST; width--) {
      long bytes = Blocks.align(8L * width * vector.x.length);
      long total = bytes + workers() * PanelSweep.scratchBytes(width, largestFront);
      if (panelMemory.canHold(total)) {
        long address = panelMemory.reserve(total);
        panel.use(width, address, address + bytes, largestFront);
        return width;
      }
    }
    return 0;
  }

  private void loadPanel(int width, double[] b, int offset, int ldb, Numbering in) {
    int[] variable = in.variable();
    for (int first = 0; first < n; first += ROW_BLOCK) {
      for (int j = 0; j < width; j += STREAMS) {
        long bytes = 8L * Math.min(STREAMS, width - j);
        for (int i = first; i < Math.min(n, first + ROW_BLOCK); i++) {
          long to = panel.at(variable[i]) + 8L * j;
          double scale = in.scale()[i];
          int from = offset + j * ldb + i;
          for (long entry = to; entry != to + bytes; entry += 8, from += ldb) {
            Raw.putDouble(entry, b[from] * scale);
          }
        }
      }
    }
  }

  private void storePanel(int width, double[] x, int offset, int ldx, Numbering out) {
    int[] variable = out.variable();
    for (int first = 0; first < n; first += ROW_BLOCK) {
      for (int j = 0; j < width; j += STREAMS) {
        long bytes = 8L * Math.min(STREAMS, width - j);
        for (int i = first; i < Math.min(n, first + ROW_BLOCK); i++) {
          long from = panel.at(variable[i]) + 8L * j;
          double scale = out.scale()[i];
          int to = offset + j * ldx + i;
          for (long entry = from; entry != from + bytes; entry += 8, to += ldx) {
            x[to] = Raw.getDouble(entry) * scale;
          }
        }
      }
    }
  }

  private void sweepPanel(int steps) {
    if ((steps & FORWARD) != 0) {
      executor.run(true, panel.forward);
    }
    if ((steps & DIAGONAL) != 0) {
      panel.divide(kernels);
    }
    if ((steps & BACKWARD) != 0) {
      executor.run(false, panel.backward);
    }
  }
}
