package dev.stirrup.capi;

import dev.stirrup.lu.BasisLu;
import dev.stirrup.lu.LuFactors;
import dev.stirrup.lu.LuStatus;
import dev.stirrup.lu.SparseVector;
import dev.stirrup.matrix.SparseMatrix;

/** A {@code stirrup_lu}, and its functions. */
final class LuHandle extends Handle {
  private final BasisLu lu;
  private int status = Status.ERROR_STATE;

  // Copies of the caller's vectors, with room for the dimension.
  private double[] values = {};
  private int[] indices = {};
  private SparseVector sparse = new SparseVector(0);

  private LuHandle(BasisLu lu) {
    this.lu = lu;
  }

  static int create(Call call) {
    return call.give(new LuHandle(new BasisLu(OptionStructs.readLu(call.word()))));
  }

  /** Takes an LU as the call's next argument. */
  static LuHandle own(Call call) {
    return call.own("lu", LuHandle.class);
  }

  @Override
  void close() {
    lu.close();
  }

  int factor(Call call) {
    SparseMatrix a = new MatrixInput(call.struct("a")).general();
    long basic = call.word();
    return ended(basic == 0 ? lu.factor(a) : lu.factor(a, Native.ints("basic", basic, a.rows())));
  }

  int refactor() {
    return ended(lu.refactor());
  }

  private int ended(LuStatus outcome) {
    status = Status.of(outcome);
    return status;
  }

  int update(Call call) {
    return Status.of(lu.update(call.integer(), readColumn(call)));
  }

  int replace(Call call) {
    return ended(lu.refactor(call.integer(), readColumn(call)));
  }

  private SparseVector readColumn(Call call) {
    return read(call.integer(), call.word(), call.word());
  }

  /** Returns the dimension, with the copies made to fit it. */
  private int fit() {
    int n = lu.dimension();
    if (sparse.dimension() != n) {
      values = new double[n];
      indices = new int[n];
      sparse = new SparseVector(n);
    }
    return n;
  }

  /** Copies a vector, which is dense if it has entries and no indices. */
  private SparseVector read(int count, long index, long value) {
    int n = fit();
    if (count < 0 || count > n) {
      throw new IllegalArgumentException("count is " + count + ", outside [0, " + n + "]");
    } else if (index == 0 && count != n && count != 0) {
      throw new IllegalArgumentException("index is NULL, but count is not " + n);
    }
    Native.read(Native.require("value", value, count), values, 0, count);
    Native.read(index, indices, index == 0 ? 0 : count);
    sparse.clear();
    for (int k = 0; k < count; k++) {
      int i = index == 0 ? k : indices[k];
      if (sparse.get(i) != 0) {
        throw new IllegalArgumentException("index[" + k + "] = " + i + " is repeated");
      }
      sparse.set(i, values[k]);
    }
    return sparse;
  }

  int solve(Call call, boolean transposed) {
    int n = fit();
    int count = call.length("count");
    long x = call.array("x", (long) n * count);
    long stride = call.stride("ldx", n) * Double.BYTES;
    Struct refinement = call.optionalStruct("refinement");
    if (refinement != null) {
      return solveRefined(transposed, count, x, stride, refinement);
    }
    for (int j = 0; j < count; j++) {
      Native.read(x + j * stride, values, 0, n);
      if (transposed) {
        lu.btran(values);
      } else {
        lu.ftran(values);
      }
      Native.write(x + j * stride, values, 0, n);
    }
    return Status.SUCCESS;
  }

  private int solveRefined(boolean transposed, int count, long x, long stride, Struct refinement) {
    int maxSteps = refinement.integer("max_steps");
    double target = refinement.real();
    int steps = 0;
    double normwise = 0;
    double componentwise = 0;
    for (int j = 0; j < count; j++) {
      Native.read(x + j * stride, values, 0, values.length);
      double error =
          transposed
              ? lu.btranRefined(values, maxSteps, target)
              : lu.ftranRefined(values, maxSteps, target);
      Native.write(x + j * stride, values, 0, values.length);
      steps = Math.max(steps, lu.refinementSteps());
      normwise = Math.max(normwise, error);
      componentwise = Math.max(componentwise, lu.componentwiseError());
    }
    return refinement.put(steps).putReal(normwise).putReal(componentwise).write();
  }

  int solveSparse(Call call, boolean transposed) {
    long count = call.pointer("count");
    long index = call.array("index", fit());
    long value = call.array("value", fit());
    SparseVector x = read(Native.getInt(count), index, value);
    if (transposed) {
      lu.btran(x);
    } else {
      lu.ftran(x);
    }
    for (int k = 0; k < x.count(); k++) {
      indices[k] = x.index(k);
      values[k] = x.value(k);
    }
    Native.write(index, indices, x.count());
    Native.write(value, values, 0, x.count());
    Native.putInt(count, x.count());
    return Status.SUCCESS;
  }

  int info(Call call) {
    Struct out = call.struct("info").put(lu.dimension());
    boolean usable = status == Status.SUCCESS;
    boolean ranked = usable || status == Status.SINGULAR;
    return out.put(ranked ? lu.rank() : 0)
        .put(ranked ? lu.uncertainPivots() : 0)
        .put(lu.updateCount())
        .putFlag(usable && lu.refactorPays())
        .put(usable ? lu.factorEntries() : 0)
        .put(ranked ? Choice.LU.encode(lu.method()) : 0)
        .put(ranked ? Choice.LU_SCALING.encode(lu.scaling()) : 0)
        .put(lu.offHeapBytes())
        .write();
  }

  int deficiency(Call call) {
    int[] slots = lu.dependentSlots();
    long slotsAddress = call.array("dependent_slots", slots.length);
    Native.offer(call.array("uncovered_rows", slots.length), lu.uncoveredRows());
    Native.offer(slotsAddress, slots);
    return Status.SUCCESS;
  }

  int repair() {
    lu.repairWithSlacks();
    return ended(LuStatus.OK);
  }

  int triangle(Call call) {
    LuFactors factors = lu.factors();
    return ViewCalls.giveColumns(call, call.integer() == 0 ? factors.lower() : factors.upper());
  }

  int enquire(Call call) {
    LuFactors factors = lu.factors();
    Native.offer(call.word(), factors.rowOrder());
    Native.offer(call.word(), factors.columnOrder());
    Native.offer(call.word(), factors.rowScale());
    Native.offer(call.word(), factors.columnScale());
    return Status.SUCCESS;
  }
}
