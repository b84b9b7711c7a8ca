package dev.stirrup.capi;

import dev.stirrup.solve.ChangedSystem;
import dev.stirrup.solve.Solver;

/** The functions that change a factored system. */
final class ChangeCalls {
  private ChangeCalls() {}

  static int create(Call call) {
    Solver solver = SolverHandle.own(call).plain();
    ChangedSystem system = solver.newChangedSystem(call.integer(), call.integer());
    var handle = new SolverHandle(system, system::size);
    handle.base = solver;
    return call.give(handle);
  }

  static int add(Call call) {
    SolverHandle handle = own(call);
    int row = call.integer();
    int count = call.length("count");
    int[] indices = handle.given.indices("index", call.word(), count);
    handle.changed().add(row, count, indices, handle.given.values(call, "value", count));
    return Status.SUCCESS;
  }

  static int remove(Call call) {
    own(call).changed().remove(call.integer());
    return Status.SUCCESS;
  }

  static int restore(Call call) {
    own(call).changed().restore(call.integer());
    return Status.SUCCESS;
  }

  static int addTerm(Call call) {
    SolverHandle handle = own(call);
    double weight = call.real();
    int count = call.length("count");
    int[] indices = handle.given.indices("index", call.word(), count);
    handle.changed().addTerm(weight, count, indices, handle.given.values(call, "value", count));
    return Status.SUCCESS;
  }

  static int apply(Call call) {
    return Status.of(own(call).changed().apply());
  }

  static int discard(Call call) {
    own(call).changed().discard();
    return Status.SUCCESS;
  }

  static int clear(Call call) {
    own(call).changed().clear();
    return Status.SUCCESS;
  }

  static int contains(Call call) {
    boolean present = own(call).changed().contains(call.integer());
    Native.putInt(call.pointer("present"), present ? 1 : 0);
    return Status.SUCCESS;
  }

  static int info(Call call) {
    ChangedSystem system = own(call).changed();
    Struct info = call.struct("info");
    return info.put(system.size()).put(system.changes()).putFlag(system.refactoringPays()).write();
  }

  private static SolverHandle own(Call call) {
    return call.own("system", SolverHandle.class);
  }
}
