package dev.stirrup.lu;

import dev.stirrup.lu.basis.BasisEngine;
import dev.stirrup.lu.basis.ColumnBlock;
import dev.stirrup.lu.basis.LuPivotRule;
import dev.stirrup.lu.basis.PackedVector;
import dev.stirrup.lu.basis.PendingUpdate;
import dev.stirrup.lu.basis.Pivots;
import dev.stirrup.lu.basis.SparseColumns;
import dev.stirrup.lu.basis.StoredBasis;
import dev.stirrup.lu.dense.BlockedLu;
import dev.stirrup.lu.dense.DenseEngine;
import dev.stirrup.lu.kept.PivotPlan;
import dev.stirrup.lu.rank.FactoredBasis;
import dev.stirrup.lu.rank.SlackSubstitution;
import dev.stirrup.lu.rank.SpanCheck;
import dev.stirrup.lu.rank.SpanCheck.Verdict;
import dev.stirrup.lu.sparse.SparseEngine;
import dev.stirrup.matrix.SparseMatrix;
import dev.stirrup.matrix.internal.Csc;
import dev.stirrup.memory.Blocks;
import dev.stirrup.memory.MemoryLimitException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A basis with its scaling and factors: picks the engine and judges its updates. */
final class Factorization implements FactoredBasis {
  /** The fraction of nonzeros from which the dense engine is the faster on a small basis. */
  private static final double SMALL_DENSITY = 0.25;

  /** The same for a large basis, where the sparse factors fill in and vectors are long. */
  private static final double LARGE_DENSITY = 0.125;

  /** The order from which a basis counts as large. */
  private static final int LARGE_ORDER = 64;

  /** How far the two values of a new pivot may differ, relatively: accuracy against refactoring. */
  private static final double PIVOT_AGREEMENT = 1e-9;

  /**
   * An update is doubtful when x[slot] is at most this times ‖B⁻ᵀ·e‖·max |xⱼ|·‖bⱼ‖. Its rounding
   * error is about 2⁻⁵³ times that; the margin covers long sums and growth in the factors, and more
   * of it sends more updates to the span check.
   */
  private static final double DOUBT = 0x1p-33;

  /** The multiplier of an update beyond which its rounding errors widen that margin. */
  private static final double HARMLESS_MULTIPLIER = 0x1p10;

  /**
   * The elimination ignores stored zeros, and a plan cannot. This is how much they may multiply its
   * entries: slower refactorizations against choosing pivots again.
   */
  private static final double ZERO_FILL = 1.5;

  final StoredBasis basis = new StoredBasis();
  final Pivots pivots = new Pivots();
  final BasisScaling scaling = new BasisScaling();
  final SlackSubstitution slacks = new SlackSubstitution();
  final LuPivotRule rule;
  final RankSearch search;
  BasisEngine engine;

  /** The matrix of the last elimination. */
  SparseColumns scaled = new SparseColumns();

  /** The outcome of the last factorization, or null if none has ended for this basis. */
  @Nullable LuStatus status;

  LuMethod method;
  int updates;

  private final LuOptions options;
  private final double smallDensity;
  private final Blocks memory;
  private final BasisEngine dense;
  private final SparseEngine sparse;
  private final ColumnBlock columns = new ColumnBlock();
  private final SpanCheck span = new SpanCheck(basis, slacks, this);

  /** The column whose spike the engine holds, if {@link #spikeHeld}. */
  private final PackedVector solved = new PackedVector();

  private boolean spikeHeld;
  private double solvedLargest;

  /** The largest term |xⱼ|·‖bⱼ‖ in that column's combination of the scaled basis. */
  private double largestTerm;

  /** The slot whose row of the scaled inverse has {@link #inverseRowLargest}, if any. */
  private int inverseRowSlot = Pivots.NONE;

  private double inverseRowLargest;
  private double largestMultiplier;
  private final PackedVector scratch = new PackedVector();
  private final PendingUpdate trial = new PendingUpdate();

  /** Makes factors that take updates, or else whose pivots will be kept. */
  Factorization(LuOptions options, boolean updatable, Blocks memory) {
    // Kept pivots gain from a sparse order at any small size.
    smallDensity = updatable ? SMALL_DENSITY : Double.POSITIVE_INFINITY;
    this.options = options;
    this.memory = memory;
    rule = new LuPivotRule(options.pivotThreshold(), options.densePivotThreshold());
    BlockedLu block = new BlockedLu(memory, options.arithmetic(), rule);
    method = options.method();
    boolean leftLooking = method == LuMethod.GILBERT_PEIERLS;
    dense = new DenseEngine(memory, rule, block);
    sparse =
        new SparseEngine(memory, rule, block, leftLooking, updatable ? options.maxUpdates() : 0);
    engine = sparse;
    search = new RankSearch(this, options, slacks, span);
  }

  /** Factors the stored basis. */
  LuStatus factor() {
    status = null;
    updates = 0;
    spikeHeld = false;
    inverseRowSlot = Pivots.NONE;
    largestMultiplier = HARMLESS_MULTIPLIER;
    boolean heldMemory = memory.currentBytes() > 0;
    LuStatus outcome = attempt();
    if (outcome == LuStatus.OUT_OF_MEMORY && heldMemory) {
      // What earlier bases left behind has been freed, and may have been in the way.
      outcome = attempt();
    }
    status = outcome;
    return outcome;
  }

  /**
   * Factors the stored basis with the slacks substituted, and sets aside the columns that get no
   * pivot. Returns false on overflow.
   */
  boolean eliminate(LuScaling wanted, double tolerance) {
    scaled = scaling.apply(slacks.apply(basis.compact()), wanted);
    int size = scaled.size;
    rule.measure(scaled, tolerance);
    pivots.reset(size);
    if (!engine.factor(scaled, pivots)) {
      return false;
    }
    for (int step = pivots.rank; step < size; step++) {
      slacks.add(pivots.slot[step], pivots.row[step]);
      scaling.cancelRow(pivots.slot[step], pivots.row[step]);
      rule.largest[pivots.slot[step]] = 1;
    }
    return true;
  }

  void ftran(PackedVector vector) {
    solved.copy(vector);
    scaling.byRow(vector);
    solvedLargest = vector.largest();
    engine.ftran(vector);
    spikeHeld = true;
    largestTerm = vector.largestTimes(rule.largest);
    scaling.bySlot(vector);
  }

  void btran(PackedVector vector) {
    boolean unit = vector.count == 1 && Math.abs(vector.value[0]) == 1;
    int slot = unit ? vector.index[0] : Pivots.NONE;
    scaling.bySlot(vector);
    double given = unit ? Math.abs(vector.value[0]) : 0;
    engine.btran(vector);
    if (unit) {
      inverseRowSlot = slot;
      inverseRowLargest = vector.largest() / given;
    }
    scaling.byRow(vector);
  }

  @Override
  public void solve(PackedVector vector) {
    spikeHeld = false;
    scaling.byRow(vector);
    engine.ftran(vector);
    scaling.bySlot(vector);
  }

  @Override
  public void solveTransposed(PackedVector vector) {
    btran(vector);
  }

  /** Solves with B or Bᵀ in place for dense columns that lie a stride apart. */
  void solve(boolean transposed, int count, double[] x, int stride) {
    int done = 0;
    for (; method != LuMethod.DENSE && count - done > 1; done += ColumnBlock.WIDTH) {
      int width = Math.min(count - done, ColumnBlock.WIDTH);
      for (int c = done; c < done + width; c++) {
        scaling.apply(transposed, x, c * stride);
      }
      columns.select(x, done * stride, stride, width);
      sparse.solve(transposed, columns);
      columns.deselect();
      for (int c = done; c < done + width; c++) {
        scaling.apply(!transposed, x, c * stride);
      }
    }
    for (; done < count; done++) {
      scratch.gather(x, done * stride, pivots.dimension);
      if (transposed) {
        btran(scratch);
      } else {
        ftran(scratch);
      }
      scratch.expand(x, done * stride, pivots.dimension);
    }
  }

  /** Returns a plan that repeats the last factorization on its pattern, unless none would pay. */
  @Nullable PivotPlan plan(Csc pattern) {
    if (!engine.keepingPays()) {
      return null;
    }
    int size = pivots.dimension;
    long limit = (long) (ZERO_FILL * entries()) + pattern.entries();
    return scaling.used() == LuScaling.NONE
        ? PivotPlan.of(pattern, pivots, limit, null, null)
        : PivotPlan.of(
            pattern,
            pivots,
            limit,
            scaling.copyOfRowFactors(size),
            scaling.copyOfSlotFactors(size));
  }

  UpdateStatus update(int slot, PackedVector column) {
    tryUpdate(slot, column);
    UpdateStatus verdict = judge(slot, column);
    if (verdict != UpdateStatus.OK) {
      return verdict;
    }
    try {
      basis.admit(solved);
      engine.commitUpdate(slot, trial.pivot);
    } catch (MemoryLimitException refused) {
      return UpdateStatus.NEEDS_REFACTOR;
    }
    basis.place(slot);
    scaling.clearSlot(slot);
    rule.largest[slot] = Math.max(solvedLargest, trial.largestEntry);
    largestMultiplier = Math.max(largestMultiplier, trial.largestMultiplier);
    inverseRowSlot = Pivots.NONE;
    spikeHeld = false;
    updates++;
    return UpdateStatus.OK;
  }

  /** Makes the stored basis the one that the factors of a singular basis already stand for. */
  void repair() {
    for (int slot = 0; slot < basis.dimension(); slot++) {
      if (slacks.row(slot) != Pivots.NONE) {
        scratch.count = 0;
        scratch.add(slacks.row(slot), 1);
        basis.replace(slot, scratch);
      }
    }
    slacks.reset(basis.dimension());
    status = LuStatus.OK;
  }

  boolean refactorPays() {
    return updates > 0 && (updates >= options.maxUpdates() || engine.refactorPays());
  }

  long entries() {
    return engine.entries();
  }

  LuFactors export() {
    if (updates > 0) {
      throw new IllegalStateException("the factors have been updated; refactor before exporting");
    }
    int size = pivots.dimension;
    SparseColumns lower = new SparseColumns();
    SparseColumns upper = new SparseColumns();
    engine.export(lower, upper);
    return new LuFactors(
        toMatrix(lower),
        toMatrix(upper),
        Arrays.copyOf(pivots.row, size),
        Arrays.copyOf(pivots.slot, size),
        scaling.copyOfRowFactors(size),
        scaling.copyOfSlotFactors(size));
  }

  private LuStatus attempt() {
    try {
      int size = basis.dimension();
      long entries = basis.compact().entries();
      solved.reserve(size);
      scratch.reserve(size);
      if (options.method() == LuMethod.AUTOMATIC) {
        double density = size < LARGE_ORDER ? smallDensity : LARGE_DENSITY;
        method = entries >= density * size * size ? LuMethod.DENSE : LuMethod.MARKOWITZ;
      }
      engine = method == LuMethod.DENSE ? dense : sparse;
      if (!search.run()) {
        return LuStatus.OVERFLOW;
      }
      return slacks.count() == 0 ? LuStatus.OK : LuStatus.SINGULAR;
    } catch (MemoryLimitException refused) {
      dense.release();
      sparse.release();
      return LuStatus.OUT_OF_MEMORY;
    }
  }

  private void tryUpdate(int slot, PackedVector column) {
    if (!spikeHeld || !solved.sameAs(column)) {
      scratch.copy(column);
      ftran(scratch);
    }
    engine.tryUpdate(slot, trial);
  }

  /** Tells whether the pivot just tried is small enough to be a rounding error. */
  private boolean isDoubtful(int slot) {
    if (inverseRowSlot != slot) {
      scratch.count = 0;
      scratch.add(slot, 1);
      btran(scratch);
    }
    double margin = DOUBT * (largestMultiplier / HARMLESS_MULTIPLIER);
    double terms = Math.max(largestTerm, trial.largestEntry);
    return !(Math.abs(trial.component) > margin * inverseRowLargest * terms);
  }

  /** Decides on the update just tried. NaN fails every test that would accept it. */
  private UpdateStatus judge(int slot, PackedVector column) {
    double pivot = Math.abs(trial.pivot);
    double tolerance = options.singularTolerance();
    double limit = options.growthLimit();
    if (!Double.isFinite(trial.largestEntry)) {
      return UpdateStatus.NEEDS_REFACTOR;
    }
    boolean small = pivot <= tolerance * solvedLargest;
    if (options.hasSingularTolerance()) {
      if (small) {
        return UpdateStatus.SINGULAR_BASIS;
      }
    } else if (small || isDoubtful(slot)) {
      Verdict verdict = span.ofEntering(column, slot);
      if (verdict == Verdict.INSIDE || verdict == Verdict.WITHIN_ROUNDING) {
        return UpdateStatus.SINGULAR_BASIS;
      }
      if (small || verdict == Verdict.UNDECIDED) {
        return UpdateStatus.NEEDS_REFACTOR;
      }
      // The check's own solves have displaced the spike.
      tryUpdate(slot, column);
    }
    boolean sound =
        updates < options.maxUpdates()
            && pivot > tolerance * trial.largestEntry
            && Math.abs(trial.pivot - trial.expectedPivot) <= PIVOT_AGREEMENT * pivot
            && trial.largestEntry <= limit * solvedLargest
            && trial.largestMultiplier <= limit;
    return sound ? UpdateStatus.OK : UpdateStatus.NEEDS_REFACTOR;
  }

  private static SparseMatrix toMatrix(SparseColumns factor) {
    return SparseMatrix.fromCsc(
        factor.size,
        factor.size,
        Arrays.copyOf(factor.start, factor.size + 1),
        Arrays.copyOf(factor.row, factor.entries()),
        Arrays.copyOf(factor.value, factor.entries()));
  }
}
