package dev.stirrup.capi;

import dev.stirrup.matrix.DenseMatrix;
import dev.stirrup.matrix.SparseMatrix;
import dev.stirrup.solve.FactorView;
import java.util.function.Supplier;

/** The functions that look inside a symmetric factorization. */
final class ViewCalls {
  private ViewCalls() {}

  static int enquire(Call call) {
    FactorView factors = SolverHandle.own(call).plain().factors();
    long order = call.word();
    if (order != 0) {
      Native.offer(order, factors.pivotOrder());
    }
    offer(call.word(), factors::diagonal);
    offer(call.word(), factors::subdiagonal);
    offer(call.word(), factors::scaling);
    return Status.SUCCESS;
  }

  private static void offer(long address, Supplier<double[]> values) {
    if (address != 0) {
      Native.offer(address, values.get());
    }
  }

  static int alter(Call call) {
    SolverHandle handle = SolverHandle.own(call);
    double[] diagonal = Native.doubles("diagonal", call.word(), handle.size());
    double[] subdiagonal = Native.doubles("subdiagonal", call.word(), handle.size());
    handle.plain().factors().replaceD(diagonal, subdiagonal);
    return Status.SUCCESS;
  }

  static int lower(Call call) {
    return giveColumns(call, SolverHandle.own(call).plain().factors().lower());
  }

  /** Takes a capacity, three arrays and the place for a count, and writes a matrix if it fits. */
  static int giveColumns(Call call, SparseMatrix matrix) {
    long capacity = call.word();
    long start = call.array("start", capacity);
    long row = call.array("row", capacity);
    long value = call.array("value", capacity);
    Native.putLong(call.pointer("entries"), matrix.entries());
    if (capacity >= matrix.entries()) {
      Native.offer(start, matrix.columnStarts());
      Native.offer(row, matrix.rowIndices());
      Native.offer(value, matrix.values());
    }
    return Status.SUCCESS;
  }

  static int logDeterminant(Call call) {
    FactorView factors = SolverHandle.own(call).plain().factors();
    long sign = call.pointer("sign");
    Native.putDouble(call.pointer("log_magnitude"), factors.logAbsDeterminant());
    Native.putDouble(sign, factors.determinantSign());
    return Status.SUCCESS;
  }

  static int condition(Call call) {
    FactorView factors = SolverHandle.own(call).plain().factors();
    Native.putDouble(call.pointer("estimate"), factors.conditionEstimate());
    return Status.SUCCESS;
  }

  static int nullSpace(Call call) {
    SolverHandle handle = SolverHandle.own(call);
    int count = call.length("count");
    int zero = handle.plain().inertia().zero();
    if (count != zero) {
      throw new IllegalArgumentException(
          "count is " + count + ", but " + zero + " pivots are zero");
    }
    var out = new Columns();
    out.take(call, "basis", "ld", handle.size(), count);
    DenseMatrix basis = handle.plain().factors().nullSpace();
    return out.write(basis.values());
  }
}
