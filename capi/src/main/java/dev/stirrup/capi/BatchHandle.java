package dev.stirrup.capi;

import dev.stirrup.matrix.SymmetricMatrix;
import dev.stirrup.solve.Analysis;
import dev.stirrup.solve.BatchSolver;
import dev.stirrup.solve.FactorStatus;
import dev.stirrup.solve.Inertia;
import dev.stirrup.solve.SolverOptions;

/** A {@code stirrup_batch}, and its functions. */
final class BatchHandle extends Handle {
  private static final Inertia NO_INERTIA = new Inertia(0, 0, 0);

  private final BatchSolver batch;
  private final int entries;
  private final int capacity;
  private final Columns values = new Columns();
  private final Columns vectors = new Columns();

  /** The systems of the latest factorization, or -1. */
  private int count = -1;

  private int failures;

  private BatchHandle(BatchSolver batch, int entries, int capacity) {
    this.batch = batch;
    this.entries = entries;
    this.capacity = capacity;
  }

  static int create(Call call) {
    SymmetricMatrix typical = new MatrixInput(call.struct("typical")).symmetric();
    int capacity = call.integer();
    SolverOptions options = OptionStructs.read(call.word(), new Progress());
    long shared = call.word();
    Analysis analysis =
        shared == 0
            ? Analysis.of(typical, options)
            : Handle.find("analysis", shared, AnalysisHandle.class).analysis;
    var batch = new BatchSolver(typical, capacity, options, analysis);
    return call.give(new BatchHandle(batch, typical.valuesAsGiven().length, capacity));
  }

  static BatchHandle own(Call call) {
    return call.own("batch", BatchHandle.class);
  }

  int warmUp() {
    batch.warmUp();
    return Status.SUCCESS;
  }

  int factor(Call call) {
    int systems = call.length("count");
    if (systems > capacity) {
      throw new IllegalArgumentException("count is " + systems + ", over the capacity " + capacity);
    }
    failures =
        batch.factor(systems, values.read(call, "value", "stride", entries, systems), entries);
    count = systems;
    return Status.SUCCESS;
  }

  int info(Call call) {
    return call.struct("info").put(factored()).put(failures).put(batch.droppedOut()).write();
  }

  int outcomes(Call call) {
    long status = call.word();
    long inertia = call.word();
    long perturbed = call.word();
    long uncertain = call.word();
    int systems = factored();
    for (int system = 0; system < systems; system++) {
      FactorStatus ended = batch.status(system);
      boolean whole = ended.factored();
      Inertia signs = whole ? batch.inertia(system) : NO_INERTIA;
      offer(status, system, Status.of(ended));
      offer(inertia, 3L * system, signs.positive());
      offer(inertia, 3L * system + 1, signs.negative());
      offer(inertia, 3L * system + 2, signs.zero());
      offer(perturbed, system, whole ? batch.perturbedPivots(system) : 0);
      offer(uncertain, system, whole ? batch.uncertainPivots(system) : 0);
    }
    return Status.SUCCESS;
  }

  private static void offer(long array, long index, int value) {
    if (array != 0) {
      Native.putInt(array + Integer.BYTES * index, value);
    }
  }

  int solve(Call call) {
    int n = batch.analysis().size();
    vectors.read(call, "b", "ldb", n, factored());
    double[] x = vectors.take(call, "x", "ldx", n, count);
    batch.solve(x, n, x, n);
    return vectors.write(x);
  }

  private int factored() {
    if (count < 0) {
      throw new IllegalStateException("there is no factorization: call factor first");
    }
    return count;
  }

  @Override
  void close() {
    batch.close();
  }
}
