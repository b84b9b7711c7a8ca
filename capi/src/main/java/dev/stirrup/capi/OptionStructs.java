package dev.stirrup.capi;

import dev.stirrup.lu.LuOptions;
import dev.stirrup.matrix.ScalingMethod;
import dev.stirrup.matrix.ScalingOptions;
import dev.stirrup.solve.CascadeBreak;
import dev.stirrup.solve.PivotOptions;
import dev.stirrup.solve.SolverOptions;
import dev.stirrup.symbolic.OrderingMethod;
import dev.stirrup.symbolic.OrderingOptions;
import java.time.Duration;

/** Writes the defaults of both structs of options, and reads the caller's. */
final class OptionStructs {
  /** Stands for an option that the caller has not set. */
  private static final double UNSET = -1;

  private OptionStructs() {}

  static int defaults(Call call) {
    return putDefaults(new Struct().start("options", call.pointer("options"), call.word())).write();
  }

  static int luDefaults(Call call) {
    return putLuDefaults(new Struct().start("options", call.pointer("options"), call.word()))
        .write();
  }

  private static Struct putDefaults(Struct out) {
    SolverOptions all = SolverOptions.defaults();
    OrderingOptions ordering = all.ordering();
    out.put(Choice.ORDERING.encode(ordering.method())).putFlag(ordering.aggressive());
    out.putReal(ordering.denseFactor()).put(0).put(0).put(0).put(0).put(all.nemin());
    out.put(Choice.SCALING.encode(all.scaling().method())).putFlag(all.scaling().reuse());
    out.put(0).put(0);
    PivotOptions pivoting = all.pivoting();
    out.put(Choice.KIND.encode(pivoting.kind())).put(Choice.PIVOT.encode(pivoting.method()));
    out.putFlag(pivoting.rook()).putReal(pivoting.threshold()).putReal(UNSET);
    out.put(pivoting.blockSize()).put(Choice.ON_ZERO.encode(pivoting.onZeroPivot()));
    out.putReal(pivoting.perturbation()).putFlag(pivoting.delays());
    out.putReal(pivoting.staticThreshold());
    CascadeBreak cascade = CascadeBreak.at(0);
    out.putReal(UNSET).putReal(cascade.floor());
    out.put(cascade.minimumSize()).putReal(cascade.armAfter());
    out.putFlag(all.reanalyse()).put(0).put(0).put(all.minParallelFlops());
    out.put(all.smallSubtreeFlops()).putFlag(all.leafBatching()).put(all.memoryLimit());
    out.put(all.reserveDelays()).putFlag(all.strict()).putReal(Double.POSITIVE_INFINITY);
    return out.putFlag(all.profile()).put(0).put(0);
  }

  /** Reads a {@code stirrup_options}, and points the listener at the function that it names. */
  static SolverOptions read(long address, Progress progress) {
    if (address == 0) {
      return SolverOptions.defaults();
    }
    Struct in = putDefaults(new Struct()).overlay("options", address);
    SolverOptions.Builder builder = SolverOptions.builder();
    builder.ordering(ordering(in)).nemin(in.integer("nemin"));
    builder.scaling(scaling(in)).pivoting(pivoting(in)).reanalyse(in.flag());
    long arithmetic = in.word();
    if (arithmetic != 0) {
      builder.arithmetic(Choice.ARITHMETIC.decode(arithmetic));
    }
    builder.threads(in.integer("threads")).minParallelFlops(in.word());
    builder.smallSubtreeFlops(in.word()).leafBatching(in.flag()).memoryLimit(in.word());
    builder.reserveDelays(in.integer("reserve_delays")).strict(in.flag());
    double seconds = in.real();
    if (seconds != Double.POSITIVE_INFINITY) {
      builder.timeLimit(duration("time_limit", seconds));
    }
    builder.profile(in.flag());
    if (progress.connect(in.word(), in.word())) {
      builder.progress(progress);
    }
    in.requireNoMore();
    return builder.build();
  }

  static Duration duration(String name, double seconds) {
    if (!(seconds >= 0)) {
      throw new IllegalArgumentException(name + " is " + seconds + ", but must be at least 0");
    }
    return Duration.ofNanos((long) (seconds * 1e9));
  }

  private static OrderingOptions ordering(Struct in) {
    OrderingOptions.Builder builder = OrderingOptions.builder();
    OrderingMethod method = Choice.ORDERING.decode(in.word());
    if (method != OrderingMethod.AUTO) {
      builder.method(method);
    }
    builder.aggressive(in.flag()).denseFactor(in.real());
    int[] permutation = indices(in, "permutation_length", "permutation");
    if (permutation.length > 0) {
      builder.permutation(permutation);
    }
    return builder.heldToEnd(indices(in, "held_count", "held")).build();
  }

  private static int[] indices(Struct in, String lengthName, String name) {
    int length = in.length(lengthName);
    return Native.ints(name, in.word(), length);
  }

  private static ScalingOptions scaling(Struct in) {
    ScalingMethod method = Choice.SCALING.decode(in.word());
    ScalingOptions.Builder builder = ScalingOptions.builder().method(method).reuse(in.flag());
    int length = in.length("user_scaling_length");
    double[] factors = Native.doubles("user_scaling", in.word(), length);
    if (length == 0 && method == ScalingMethod.USER) {
      throw new IllegalArgumentException("scaling is USER, but there is no user_scaling");
    } else if (length > 0 && method != ScalingMethod.USER && method != ScalingMethod.AUTO) {
      throw new IllegalArgumentException("user_scaling is given, but scaling is " + method);
    }
    return (length == 0 ? builder : builder.userScaling(factors)).build();
  }

  private static PivotOptions pivoting(Struct in) {
    PivotOptions.Builder builder = PivotOptions.builder();
    builder.kind(Choice.KIND.decode(in.word())).method(Choice.PIVOT.decode(in.word()));
    builder.rook(in.flag()).threshold(in.real());
    double zeroTolerance = in.real();
    if (isSet(zeroTolerance)) {
      builder.zeroTolerance(zeroTolerance);
    }
    builder.blockSize(in.integer("block_size")).onZeroPivot(Choice.ON_ZERO.decode(in.word()));
    builder.perturbation(in.real()).delays(in.flag()).staticThreshold(in.real());
    double ratio = in.real();
    double floor = in.real();
    int minimumSize = in.integer("cascade_minimum_size");
    double armAfter = in.real();
    if (isSet(ratio)) {
      builder.cascadeBreak(new CascadeBreak(ratio, floor, minimumSize, armAfter));
    }
    return builder.build();
  }

  /** NaN counts as set, so that the builder refuses it. */
  private static boolean isSet(double value) {
    return !(value < 0);
  }

  private static Struct putLuDefaults(Struct out) {
    LuOptions all = LuOptions.defaults();
    out.put(Choice.LU.encode(all.method())).put(Choice.LU_SCALING.encode(all.scaling()));
    out.putReal(all.pivotThreshold()).putReal(all.densePivotThreshold()).putReal(UNSET);
    return out.put(all.maxUpdates()).putReal(all.growthLimit()).put(all.memoryLimit()).put(0);
  }

  /** Reads a {@code stirrup_lu_options}. */
  static LuOptions readLu(long address) {
    Struct in = putLuDefaults(new Struct()).overlay("options", address);
    LuOptions.Builder builder = LuOptions.builder();
    builder.method(Choice.LU.decode(in.word())).scaling(Choice.LU_SCALING.decode(in.word()));
    builder.pivotThreshold(in.real()).densePivotThreshold(in.real());
    double tolerance = in.real();
    if (isSet(tolerance)) {
      builder.singularTolerance(tolerance);
    }
    builder.maxUpdates(in.integer("max_updates")).growthLimit(in.real()).memoryLimit(in.word());
    long arithmetic = in.word();
    in.requireNoMore();
    return (arithmetic == 0 ? builder : builder.arithmetic(Choice.ARITHMETIC.decode(arithmetic)))
        .build();
  }
}
