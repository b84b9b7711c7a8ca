package dev.stirrup.capi;

import dev.stirrup.matrix.ScalingReport;
import dev.stirrup.solve.ChangedSystem;
import dev.stirrup.solve.FactorStatistics;
import dev.stirrup.solve.Inertia;
import dev.stirrup.solve.KktSolver;
import dev.stirrup.solve.Profile;
import dev.stirrup.solve.Solver;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.function.Function;

/** The functions that report on a symmetric factorization. */
final class ReportCalls {
  private static final int KERNELS_BYTES = 32;
  private static final int REASON_BYTES = 160;
  private static final Inertia NO_INERTIA = new Inertia(0, 0, 0);

  private ReportCalls() {}

  static int outcome(Call call) {
    SolverHandle handle = SolverHandle.own(call);
    Struct out = call.struct("outcome");
    if (handle.solves instanceof KktSolver kkt) {
      if (handle.isWhole()) {
        FactorStatistics figures = kkt.statistics();
        put(out, kkt.inertia(), figures.perturbedPivots(), figures.uncertainPivots());
      } else {
        put(out, NO_INERTIA, 0, 0);
      }
      return out.put(-1).write();
    } else if (handle.solves instanceof ChangedSystem system) {
      Solver base = Objects.requireNonNull(handle.base);
      put(out, system.inertia(), base.perturbedPivots(), base.uncertainPivots());
      return out.put(-1).write();
    }
    Solver solver = handle.plain();
    if (handle.isWhole()) {
      put(out, solver.inertia(), solver.perturbedPivots(), solver.uncertainPivots());
    } else {
      put(out, NO_INERTIA, 0, 0);
    }
    return out.put(solver.failedColumn()).put(solver.bytesNeeded()).write();
  }

  private static void put(Struct out, Inertia inertia, int perturbed, int uncertain) {
    out.put(inertia.positive()).put(inertia.negative()).put(inertia.zero());
    out.put(perturbed).put(uncertain);
  }

  static int statistics(Call call) {
    SolverHandle handle = SolverHandle.own(call);
    FactorStatistics figures =
        handle.solves instanceof KktSolver kkt ? kkt.statistics() : handle.plain().statistics();
    ScalingReport scaling = figures.scaling();
    return call.struct("statistics")
        .put(figures.matrixEntries())
        .put(figures.factorEntries())
        .putReal(figures.flops())
        .put(figures.supernodes())
        .put(figures.treeDepth())
        .put(figures.largestFront())
        .put(figures.delayedPivots())
        .put(figures.twoByTwoPivots())
        .put(figures.perturbedPivots())
        .put(figures.uncertainPivots())
        .putReal(figures.smallestPivot())
        .putReal(figures.largestPivot())
        .putReal(figures.pivotThreshold())
        .put(figures.factorBytes())
        .put(figures.peakBytes())
        .put(figures.threads())
        .put(figures.analyses())
        .put(figures.reanalyses())
        .put(figures.attempts())
        .put(Choice.SCALING.encode(scaling.applied()))
        .put(scaling.unmatchedRows())
        .put(scaling.structuralRank().orElse(-1))
        .put(scaling.fallbacks())
        .put(scaling.retries())
        .put(scaling.cacheHits())
        .putText(KERNELS_BYTES, figures.kernels())
        .putText(REASON_BYTES, scaling.why())
        .write();
  }

  static int shifts(Call call) {
    KktSolver solver = SolverHandle.own(call).kkt();
    Struct out = call.struct("shifts");
    out.putReal(solver.primalShift()).putReal(solver.dualShift());
    return out.put(solver.attempts()).write();
  }

  static int profile(Call call) {
    Profile profile =
        SolverHandle.own(call)
            .plain()
            .profile()
            .orElseThrow(() -> new IllegalStateException("options.profile is off"));
    String json = json(profile);
    int length = json.getBytes(StandardCharsets.UTF_8).length;
    long address = call.word();
    long capacity = call.word();
    Native.require("json", address, capacity);
    Native.putLong(call.pointer("length"), length);
    if (capacity > length) {
      Native.putText(address, length + 1, json);
    }
    return Status.SUCCESS;
  }

  /** The names in a profile are the library's own, and hold nothing that JSON escapes. */
  private static String json(Profile profile) {
    return object(
        "phases front_sizes tasks tasks_run steals locks",
        array(profile.phases(), p -> object("name nanos", quoted(p.name()), p.nanos())),
        array(profile.frontSizes(), ReportCalls::frontSize),
        array(
            profile.tasks(),
            t -> object("parent nanos span_nanos", t.parent(), t.nanos(), t.spanNanos())),
        profile.tasksRun(),
        profile.steals(),
        array(profile.locks(), ReportCalls::lock));
  }

  private static String frontSize(Profile.FrontSize size) {
    String keys = "least_rows most_rows fronts flops nanos";
    return object(
        keys, size.leastRows(), size.mostRows(), size.fronts(), size.flops(), size.nanos());
  }

  private static String lock(Profile.Lock lock) {
    String keys = "name acquisitions wait_nanos hold_nanos";
    return object(
        keys, quoted(lock.name()), lock.acquisitions(), lock.waitNanos(), lock.holdNanos());
  }

  private static String object(String keys, Object... values) {
    var members = new StringJoiner(", ", "{", "}");
    String[] names = keys.split(" ", -1);
    for (int k = 0; k < names.length; k++) {
      members.add(quoted(names[k]) + ": " + values[k]);
    }
    return members.toString();
  }

  private static <T> String array(List<T> items, Function<T, String> format) {
    return "[" + String.join(", ", items.stream().map(format).toList()) + "]";
  }

  private static String quoted(String text) {
    return "\"" + text + "\"";
  }
}
