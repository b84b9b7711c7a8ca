package dev.stirrup.capi;

import dev.stirrup.solve.PartialSolve;
import dev.stirrup.solve.Refinement;

/** The functions that solve with a symmetric factorization, or with its Schur complement. */
final class SolveCalls {
  private SolveCalls() {}

  static int solve(Call call) {
    SolverHandle handle = SolverHandle.own(call);
    int n = handle.size();
    int count = call.length("count");
    double[] x = readInPlace(call, handle, n, count);
    handle.solves.solve(count, x, n, x, n);
    return handle.whole.write(x);
  }

  static int solveRefined(Call call) {
    SolverHandle handle = SolverHandle.own(call);
    int n = handle.size();
    int count = call.length("count");
    double[] x = readInPlace(call, handle, n, count);
    Struct struct = call.struct("refinement");
    Refinement refinement = handle.refinement(struct.integer("max_steps"), struct.real());
    handle.solves.solve(count, x, n, x, n, refinement);
    struct.put(refinement.steps()).putReal(refinement.backwardError());
    struct.putReal(refinement.componentwiseError()).write();
    return handle.whole.write(x);
  }

  static int solvePart(Call call) {
    SolverHandle handle = SolverHandle.own(call);
    PartialSolve part = Choice.PART.decode(call.integer());
    int n = handle.size();
    int count = call.length("count");
    double[] x = readInPlace(call, handle, n, count);
    handle.plain().factors().solve(part, count, x, n, x, n);
    return handle.whole.write(x);
  }

  /** Takes b and x, and returns a copy of b that is to become x. */
  private static double[] readInPlace(Call call, SolverHandle handle, int n, int count) {
    handle.whole.read(call, "b", "ldb", n, count);
    return handle.whole.take(call, "x", "ldx", n, count);
  }

  static int complement(Call call) {
    SolverHandle handle = SolverHandle.own(call);
    int held = handle.heldCount();
    double[] c = handle.held.take(call, "c", "ldc", held, held);
    handle.plain().schur().complement(c, held);
    return handle.held.write(c);
  }

  static int reduce(Call call) {
    SolverHandle handle = SolverHandle.own(call);
    int held = handle.heldCount();
    int n = handle.size();
    int count = call.length("count");
    double[] b = handle.whole.read(call, "b", "ldb", n, count);
    double[] reduced = handle.held.take(call, "reduced", "ldr", held, count);
    handle.plain().schur().reduce(count, b, n, reduced, held);
    return handle.held.write(reduced);
  }

  static int expand(Call call) {
    SolverHandle handle = SolverHandle.own(call);
    int held = handle.heldCount();
    int n = handle.size();
    int count = call.length("count");
    handle.whole.read(call, "b", "ldb", n, count);
    double[] known = handle.held.read(call, "held_solution", "lds", held, count);
    double[] x = handle.whole.take(call, "x", "ldx", n, count);
    handle.plain().schur().expand(count, x, n, known, held, x, n);
    return handle.whole.write(x);
  }
}
