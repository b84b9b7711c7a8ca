package dev.stirrup.capi;

import dev.stirrup.solve.InverseView;

/** The functions that give entries of the inverse, and solve sparsely. */
final class InverseCalls {
  private InverseCalls() {}

  static int diagonal(Call call) {
    SolverHandle handle = SolverHandle.own(call);
    InverseView inverse = handle.plain().inverse();
    double[] diagonal = handle.wanted.dense(handle.size());
    long address = call.array("diagonal", diagonal.length);
    inverse.diagonal(diagonal);
    Native.offer(address, diagonal);
    return Status.SUCCESS;
  }

  static int entries(Call call) {
    SolverHandle handle = SolverHandle.own(call);
    int count = call.length("count");
    int[] rows = handle.given.indices("row", call.word(), count);
    int[] columns = handle.wanted.indices("column", call.word(), count);
    long address = call.array("value", count);
    double[] values = handle.wanted.room(count);
    handle.plain().inverse().entries(count, rows, columns, values);
    Native.write(address, values, 0, count);
    return Status.SUCCESS;
  }

  static int solve(Call call) {
    SolverHandle handle = SolverHandle.own(call);
    InverseView inverse = handle.plain().inverse();
    int n = handle.size();
    int count = call.length("count");
    int[] indices = listOrAll(handle.given, "index", call.word(), count, n);
    double[] b = handle.given.values(call, "b", count);
    int wanted = call.length("wanted");
    int[] components = listOrAll(handle.wanted, "component", call.word(), wanted, n);
    long address = call.array("x", wanted);
    double[] x = handle.wanted.room(wanted);
    inverse.solve(count, indices, b, wanted, components, x);
    Native.write(address, x, 0, wanted);
    return Status.SUCCESS;
  }

  private static int[] listOrAll(Entries buffer, String name, long address, int count, int n) {
    return address == 0 && count == n ? buffer.all(n) : buffer.indices(name, address, count);
  }
}
