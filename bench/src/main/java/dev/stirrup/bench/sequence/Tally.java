package dev.stirrup.bench.sequence;

import dev.stirrup.bench.report.Figures;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** The turns of one lane on one sequence. */
final class Tally {
  final Lane lane;
  final List<Pass> turns = new ArrayList<>();

  /** Why the lane is out of the comparison, or null while all its answers are right. */
  @Nullable String failure;

  Tally(Lane lane) {
    this.lane = lane;
  }

  boolean isRight() {
    return failure == null;
  }

  /** Tells whether it was stopped, so that its time is only a lower bound. */
  boolean isBound() {
    return isRight() && !turns.stream().allMatch(Pass::finished);
  }

  double seconds() {
    return median(Pass::seconds);
  }

  /** Returns the median of a figure over the turns, or NaN after a failure. */
  double median(ToDoubleFunction<Pass> figure) {
    return isRight()
        ? Figures.median(turns.stream().map(figure::applyAsDouble).toList())
        : Double.NaN;
  }
}
