package dev.stirrup.solve;

import dev.stirrup.kernels.blocked.Sweeps;
import dev.stirrup.kernels.blocked.Trsm;
import dev.stirrup.kernels.micro.Kernels;
import dev.stirrup.kernels.pivoting.DenseFactors;
import dev.stirrup.kernels.pivoting.PairInverse;
import dev.stirrup.kernels.pivoting.Panel;
import dev.stirrup.kernels.pivoting.TwoByTwo;
import dev.stirrup.matrix.ScalingOptions;
import dev.stirrup.matrix.internal.Csc;
import dev.stirrup.matrix.internal.Passes;
import dev.stirrup.memory.Blocks;
import dev.stirrup.memory.Raw;
import dev.stirrup.solve.attempt.AttemptLoop;
import dev.stirrup.solve.attempt.AttemptReport;
import dev.stirrup.solve.attempt.RetryPolicy;
import dev.stirrup.solve.attempt.Step;

/**
 * What a {@link DenseSolver} keeps for one order. A is held as a full lower triangle in compressed
 * columns, so scaling, norms and residuals are those of the sparse solver.
 */
final class DenseSystem extends FactoredSystem implements AttemptLoop.Attempts {
  /** Fewer right-hand sides do not repay transposing them for TRSM. */
  private static final int NARROWEST = 4;

  /** The most solved at once: enough to hide packing L, few enough to stay in cache. */
  private static final int WIDEST = 192;

  private final int n;
  private final DenseFactors factors;
  private final ScalingOptions scaling;
  private final double zeroTolerance;

  /** Whether the tolerance is only where the policy starts. */
  private final boolean automatic;

  final PivotCheck check;
  private final AttemptLoop loop = new AttemptLoop();
  private final PairInverse inverse = new PairInverse();
  private final double[] values;
  private final double[] scratch;

  DenseSystem(
      int n,
      DenseFactors factors,
      ScalingOptions scaling,
      double zeroTolerance,
      boolean automatic) {
    super(new FactoredMatrix(fullTriangle(n), scaling, null));
    this.automatic = automatic;
    check = new PivotCheck(this);
    this.scaling = scaling;
    this.zeroTolerance = zeroTolerance;
    this.n = n;
    this.factors = factors;
    values = new double[matrix.pattern.entries()];
    scratch = new double[n];
  }

  private static Csc fullTriangle(int n) {
    int[] start = new int[n + 1];
    int[] row = new int[(int) (n * (n + 1L) / 2)];
    for (int j = 0; j < n; j++) {
      start[j + 1] = start[j] + n - j;
      for (int i = j; i < n; i++) {
        row[start[j] + i - j] = i;
      }
    }
    return new Csc(n, n, start, row);
  }

  /** Scales and factors a lower triangle, and returns false on overflow. */
  boolean factor(double[] a, int lda) {
    for (int j = 0; j < n; j++) {
      System.arraycopy(a, j * lda + j, values, matrix.pattern.start()[j], n - j);
    }
    loop.run(this, false);
    return factors.isWhole();
  }

  @Override
  public boolean prepare(Step step) {
    if (step != Step.SCALE) {
      return matrix.rescale(step);
    }
    matrix.load(values, scaling, Passes.ALONE);
    return true;
  }

  @Override
  public void attempt(RetryPolicy policy, AttemptReport report) {
    factors.begin(n);
    double[] scale = matrix.scale;
    Kernels kernels = factors.workspace.context.kernels();
    double largest = 0;
    for (int j = 0; j < n; j++) {
      int offset = matrix.pattern.start()[j] - j;
      for (int i = j; i < n; i++) {
        scratch[i] = values[offset + i] * scale[i] * scale[j];
      }
      Raw.copy(scratch, j, factors.panel.at(j, j), n - j);
      largest = Math.max(largest, kernels.maxAbs(n - j, factors.panel.at(j, j)));
    }
    boolean whole = factors.factor((automatic ? policy.zeroTolerance() : zeroTolerance) * largest);
    report.ending = whole ? AttemptReport.Ending.FINISHED : AttemptReport.Ending.OVERFLOWED;
    report.zeroPivots = factors.zero();
    report.scaling = matrix.scaler.origin();
    report.automatic = automatic;
    check.begin(report);
    if (whole) {
      pivotSizes(scratch);
      double smallest = Double.POSITIVE_INFINITY;
      for (double size : scratch) {
        smallest = size > 0 ? Math.min(smallest, size) : smallest;
      }
      check.judge(smallest, largest, largest, report);
    }
  }

  @Override
  void pivotSizes(double[] sizes) {
    for (int k = 0; k < n; k++) {
      double size = Math.abs(factors.diagonal(k));
      if (factors.subdiagonal(k) != 0) {
        size = TwoByTwo.size(factors.diagonal(k), factors.subdiagonal(k), factors.diagonal(k + 1));
        sizes[factors.index(k++)] = size;
      }
      sizes[factors.index(k)] = size;
    }
  }

  @Override
  void applyInverse(double[] x, double[] factor, boolean halfway) {
    solve(1, x, n, x, n, factor, halfway);
  }

  /** Solves for columns of b, giving those of x. The arrays may be one. */
  void solve(int count, double[] b, int ldb, double[] x, int ldx) {
    solve(count, b, ldb, x, ldx, matrix.scale, false);
  }

  private void solve(
      int count, double[] b, int ldb, double[] x, int ldx, double[] scale, boolean halfway) {
    int done = 0;
    while (done < count) {
      int width = count - done < NARROWEST ? 1 : Math.min(WIDEST, count - done);
      long bytes = Blocks.align(8L * width * n);
      long panel =
          factors.workspace.prepare(2.0 * width * n * n, bytes + Trsm.scratchBytes(width, n));
      for (int k = 0; k < n; k++) {
        int i = factors.index(k);
        for (int j = 0; j < width; j++) {
          Raw.putDouble(panel + 8 * ((long) k * width + j), b[(done + j) * ldb + i] * scale[i]);
        }
      }
      substitute(width, panel, panel + bytes, halfway);
      for (int k = 0; k < n; k++) {
        int i = factors.index(k);
        for (int j = 0; j < width; j++) {
          x[(done + j) * ldx + i] =
              Raw.getDouble(panel + 8 * ((long) k * width + j)) * (halfway ? 1 : scale[i]);
        }
      }
      done += width;
    }
  }

  /** Applies L⁻¹, D⁻¹ and L⁻ᵀ to vectors whose entries for one pivot lie side by side. */
  private void substitute(int width, long x, long work, boolean halfway) {
    Kernels kernels = factors.workspace.context.kernels();
    Panel l = factors.panel;
    if (width == 1) {
      Sweeps.forward(kernels, n, n, l.address, x);
      divide(width, x);
      Sweeps.backward(kernels, n, halfway ? 0 : n, l.address, x, work);
    } else {
      Sweeps.forwardMany(kernels, width, n, n, l.address, x, work);
      divide(width, x);
      Sweeps.backwardMany(kernels, width, n, n, l.address, x, work);
    }
  }

  private void divide(int width, long x) {
    for (int k = 0; k < n; k++) {
      long row = x + 8L * width * k;
      if (factors.subdiagonal(k) == 0) {
        Sweeps.divide(factors.workspace.context.kernels(), width, factors.diagonal(k), row);
      } else {
        inverse.set(factors.diagonal(k), factors.subdiagonal(k), factors.diagonal(k + 1));
        inverse.apply(width, row, row + 8L * width);
        k++;
      }
    }
  }

  @Override
  public void solveInPlace(int count, double[] columns) {
    solve(count, columns, n, columns, n);
  }
}
