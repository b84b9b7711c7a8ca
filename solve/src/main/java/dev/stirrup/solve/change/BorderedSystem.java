package dev.stirrup.solve.change;

import dev.stirrup.kernels.Arithmetic;
import dev.stirrup.matrix.internal.LinearSystem;
import dev.stirrup.memory.Blocks;
import dev.stirrup.solve.ChangeStatus;
import dev.stirrup.solve.sweep.Numbering;
import dev.stirrup.solve.sweep.PathSweep;
import dev.stirrup.solve.sweep.Substitution;
import dev.stirrup.symbolic.assembly.CostModel;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Solves with a factored A = L·D·Lᵀ and a {@link Border}, by block elimination:
 *
 * <pre>
 * [A   B]   [L    ] [D   ] [Lᵀ  U]
 * [Bᵀ  C] = [Uᵀ  I] [   Σ] [    I],   U = D⁻¹·L⁻¹·B,   Σ = C - Uᵀ·D·U.
 * </pre>
 *
 * <p>A column of U is as sparse as the paths from its column of B to the roots. So a change costs
 * part of one forward sweep, and a solve costs one pair of sweeps and two passes over U.
 */
public final class BorderedSystem implements LinearSystem {
  /**
   * Rounding leaves about ε·‖A⁻¹·b‖² in place of a zero pivot of Σ. A pivot over this share of
   * ‖L⁻¹·b‖² + ‖u‖² is trusted untested, which allows for ‖L⁻¹‖² up to 10⁹.
   */
  private static final double DOUBTFUL = 0x1p-20;

  /** What a pass over one entry of U or Σ costs, in the units of {@link CostModel#work}. */
  private static final double ENTRY_WORK = 30;

  /**
   * The factored matrix.
   *
   * @param matrix A, for products
   * @param substitution the sweeps with its factors
   * @param callers from the caller's indices to scaled variables
   * @param work what factoring it costs
   */
  public record Base(
      LinearSystem matrix, Substitution substitution, Numbering callers, double work) {}

  private final Border border;
  private final ColumnPool solved;
  private final SchurBlock schur;
  private final SingularityTest test;
  private final double[] tail;
  private final double[] column;
  private final double[] rowSums;
  private final double[] scratch;
  private @Nullable Base base;

  /** Whether Σ is factored for the committed columns and the current A. */
  private boolean factored;

  private boolean summed;

  /** The work since A was factored that an empty border would have saved. */
  private double overhead;

  /** Makes a system that takes the memory for Σ from the given owner. */
  public BorderedSystem(Border border, Arithmetic arithmetic, Blocks memory) {
    this.border = border;
    solved = new ColumnPool(2 * border.capacity, border.n);
    schur = new SchurBlock(border, arithmetic, memory);
    test = new SingularityTest(this, border.size());
    tail = new double[border.capacity];
    column = new double[border.size()];
    rowSums = new double[border.size()];
    scratch = new double[border.size()];
  }

  /** Turns to a new factorization. The border's columns stay, and wait for {@link #apply}. */
  public void rebase(Base next) {
    base = next;
    solved.count = 0;
    factored = false;
    summed = false;
    overhead = 0;
  }

  private Base base() {
    return Objects.requireNonNull(base);
  }

  /** Returns whether every change has been applied to the current factorization. */
  public boolean isReady() {
    return !border.isPending() && (factored || border.committed() == 0);
  }

  /** Commits the pending edits, or discards them and says why. */
  public ChangeStatus apply() {
    if (isReady()) {
      return ChangeStatus.APPLIED;
    }
    border.listLive();
    boolean wasFactored = factored;
    ChangeStatus status = ChangeStatus.NO_ROOM;
    try {
      if (border.liveCount <= border.capacity) {
        factored = false;
        status = attempt();
      }
    } finally {
      if (status == ChangeStatus.APPLIED) {
        solved.keep(border.live, border.liveCount);
        schur.commit();
        border.commit();
        factored = true;
        summed = false;
      } else {
        discard(false);
        // Old columns that were solved just now have left out the rows that were to be removed.
        solved.count = wasFactored ? solved.count : 0;
        factored = wasFactored && (factored || schur.factor());
      }
    }
    return status;
  }

  private ChangeStatus attempt() {
    while (solved.count < border.given.count) {
      solveColumn(solved.count);
    }
    overhead += ENTRY_WORK * solved.entries() + CostModel.work(border.liveCount, border.liveCount);
    if (!schur.factor()) {
      return ChangeStatus.OVERFLOW;
    }
    double smallest = schur.smallestPivot();
    return smallest >= DOUBTFUL || (smallest > 0 && test.passes(scaling()))
        ? ChangeStatus.APPLIED
        : ChangeStatus.SINGULAR;
  }

  /** Undoes the pending edits, and with {@code all} the committed ones too. */
  public void discard(boolean all) {
    border.discard(all);
    solved.count = Math.min(solved.count, border.committed());
    if (all) {
      summed = false;
      overhead = 0;
    }
  }

  /** Computes a column of U, and its row of Σ. */
  private void solveColumn(int c) {
    int row = SchurBlock.row(c);
    Arrays.fill(schur.entries, row, row + c, 0);
    PathSweep paths = base().substitution().paths();
    try {
      load(c, paths);
      int reached = paths.forward();
      double[] x = paths.vector();
      int[] pivots = paths.pivots();
      for (int j = 0; j < c; j++) {
        schur.entries[row + j] -= solved.dot(j, x);
      }
      for (int k = 0; k < reached; k++) {
        column[k] = x[pivots[k]];
      }
      paths.divide();
      solved.open(reached);
      double diagonal = border.corner[c];
      double mass = Math.abs(diagonal);
      for (int k = 0; k < reached; k++) {
        double u = x[pivots[k]];
        solved.put(pivots[k], u);
        diagonal -= column[k] * u;
        mass += column[k] * column[k] + u * u;
      }
      solved.close();
      schur.entries[row + c] = diagonal;
      schur.mass[c] = mass;
    } finally {
      paths.clear();
    }
  }

  private void load(int c, PathSweep paths) {
    ColumnPool given = border.given;
    Numbering callers = base().callers();
    for (int p = given.start[c]; p < given.start[c + 1]; p++) {
      int i = given.index[p];
      if (i < border.n) {
        paths.add(callers.variable()[i], given.value[p] * callers.scale()[i]);
      } else if (border.partner(c, i) >= 0) {
        schur.entries[SchurBlock.row(c) + border.partner(c, i)] += given.value[p];
      }
    }
  }

  /** Returns a scale for each index, which is 0 for those that are absent. */
  private double[] scaling() {
    System.arraycopy(base().callers().scale(), 0, scratch, 0, border.n);
    for (int k = 0; k < border.liveCount; k++) {
      int i = border.index[border.live[k]];
      if (i >= 0) {
        scratch[i] = schur.scale[k];
      }
    }
    border.mask(scratch, 0);
    return scratch;
  }

  /** Returns how many more positive or negative eigenvalues the system has than A. */
  public int addedEigenvalues(boolean negative) {
    int order = border.liveCount;
    int negatives = order == 0 ? 0 : schur.negative();
    return (negative ? negatives : order - negatives) - border.auxiliary(negative);
  }

  /** Returns whether the border is full, or has cost as much as a factorization by now. */
  public boolean refactoringPays() {
    return border.committed() == border.capacity
        || (border.committed() > 0 && overhead > base().work());
  }

  /** Sets the entries of absent indices to zero. */
  public void mask(double[] x, int offset) {
    border.mask(x, offset);
  }

  /** Replaces a right-hand side, which is zero at the absent indices, by its solution. */
  public void solve(double[] x, int offset) {
    Substitution substitution = base().substitution();
    int order = border.liveCount;
    double[] y = substitution.forward(x, offset, base().callers());
    for (int k = 0; k < order; k++) {
      int i = border.index[border.live[k]];
      tail[k] = (i < border.n ? 0 : x[offset + i]) - solved.dot(border.live[k], y);
    }
    substitution.divide();
    if (order > 0) {
      schur.solve(tail);
    }
    for (int k = 0; k < order; k++) {
      int i = border.index[border.live[k]];
      solved.subtract(border.live[k], tail[k], y);
      if (i >= border.n) {
        x[offset + i] = tail[k];
      }
    }
    substitution.backward(x, offset, base().callers());
    border.mask(x, offset);
    overhead += ENTRY_WORK * (2.0 * solved.entries() + (double) order * order);
  }

  @Override
  public void solveInPlace(int count, double[] columns) {
    for (int j = 0; j < count; j++) {
      solve(columns, j * size());
    }
  }

  @Override
  public int size() {
    return border.size();
  }

  @Override
  public double[] rowSums() {
    if (!summed) {
      Arrays.fill(column, 1);
      border.mask(column, 0);
      subtractProduct(column, scratch, 0, rowSums);
      summed = true;
    }
    return rowSums;
  }

  @Override
  public void subtractProduct(double[] x, double[] r, int offset, double[] sizes) {
    base().matrix().subtractProduct(x, r, offset, sizes);
    Arrays.fill(sizes, border.n, size(), 0);
    border.subtractProduct(x, r, offset, sizes);
    border.mask(r, offset);
    border.mask(sizes, 0);
  }
}
