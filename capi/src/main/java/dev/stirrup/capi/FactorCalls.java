package dev.stirrup.capi;

import dev.stirrup.matrix.SymmetricMatrix;
import dev.stirrup.solve.KktSolver;
import dev.stirrup.solve.Solver;
import dev.stirrup.solve.SolverOptions;
import java.util.concurrent.CancellationException;

/** The functions that make solvers, and factor. */
final class FactorCalls {
  private FactorCalls() {}

  static int create(Call call) {
    var progress = new Progress();
    SolverOptions options = OptionStructs.read(call.word(), progress);
    long shared = call.word();
    Solver solver =
        shared == 0
            ? new Solver(options)
            : new Solver(options, Handle.find("analysis", shared, AnalysisHandle.class).analysis);
    return call.give(progress.watch(handle(solver)));
  }

  static int createInteriorPoint(Call call) {
    SolverOptions options = SolverOptions.interiorPoint().pivotThreshold(call.real()).build();
    return call.give(handle(new Solver(options)));
  }

  private static SolverHandle handle(Solver solver) {
    return new SolverHandle(solver, () -> solver.analysis().size());
  }

  static int createWorkspace(Call call) {
    SolverHandle parent = SolverHandle.own(call);
    return call.give(new SolverHandle(parent.plain().newWorkspace(), parent::size));
  }

  static int analyse(Call call) {
    Solver solver = SolverHandle.own(call).plain();
    try {
      solver.analyse(new MatrixInput(call.struct("a")).symmetricOr(1));
      return Status.SUCCESS;
    } catch (CancellationException cancelled) {
      return Status.CANCELLED;
    }
  }

  static int analysis(Call call) {
    return call.give(new AnalysisHandle(SolverHandle.own(call).plain().analysis()));
  }

  static int factor(Call call) {
    SolverHandle handle = SolverHandle.own(call);
    return handle.ended(handle.plain().factor(matrix(call, "a")));
  }

  static int refactor(Call call) {
    SolverHandle handle = SolverHandle.own(call);
    return handle.ended(handle.plain().refactor(handle.readValues(call)));
  }

  static int warmUp(Call call) {
    SolverHandle handle = SolverHandle.own(call);
    SymmetricMatrix a = matrix(call, "a");
    return handle.ended(handle.plain().warmUp(a, OptionStructs.duration("seconds", call.real())));
  }

  static int cancel(Call call) {
    call.shared("solver", SolverHandle.class).cancel();
    return Status.SUCCESS;
  }

  static int increaseQuality(Call call) {
    SolverHandle handle = SolverHandle.own(call);
    boolean raised =
        handle.solves instanceof KktSolver kkt
            ? kkt.increaseQuality()
            : handle.plain().increaseQuality();
    Native.offer(call.word(), new int[] {raised ? 1 : 0});
    return Status.SUCCESS;
  }

  static int resetQuality(Call call) {
    SolverHandle handle = SolverHandle.own(call);
    if (handle.solves instanceof KktSolver kkt) {
      kkt.reset();
    } else {
      handle.plain().resetQuality();
    }
    return Status.SUCCESS;
  }

  static int createKkt(Call call) {
    int primal = call.length("primal");
    int dual = call.length("dual");
    int size = Native.length("primal + dual", (long) primal + dual);
    var progress = new Progress();
    var solver = new KktSolver(primal, dual, OptionStructs.read(call.word(), progress));
    return call.give(progress.watch(new SolverHandle(solver, () -> size)));
  }

  static int factorKkt(Call call) {
    SolverHandle handle = SolverHandle.own(call);
    return handle.ended(handle.kkt().factor(matrix(call, "k"), call.real()));
  }

  static int refactorKkt(Call call) {
    SolverHandle handle = SolverHandle.own(call);
    return handle.ended(handle.kkt().refactor(handle.readValues(call), call.real()));
  }

  static int warmUpKkt(Call call) {
    SolverHandle handle = SolverHandle.own(call);
    SymmetricMatrix k = matrix(call, "k");
    double mu = call.real();
    return handle.ended(handle.kkt().warmUp(k, mu, OptionStructs.duration("seconds", call.real())));
  }

  private static SymmetricMatrix matrix(Call call, String name) {
    return new MatrixInput(call.struct(name)).symmetric();
  }
}
