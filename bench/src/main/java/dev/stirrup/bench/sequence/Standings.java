package dev.stirrup.bench.sequence;

import dev.stirrup.bench.peer.Preset;
import dev.stirrup.bench.sequence.Lane.Kind;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * All lanes on one sequence.
 *
 * @param name the sequence
 * @param unknowns the order of its matrices
 * @param matrices how many it has
 * @param proven of how many the certificate proved the whole inertia
 * @param tallies one for each lane that has run
 */
record Standings(String name, int unknowns, int matrices, int proven, List<Tally> tallies) {
  Optional<Tally> find(Lane lane) {
    return tallies.stream().filter(tally -> tally.lane.equals(lane)).findFirst();
  }

  /** Returns Stirrup's time: infinite if it was wrong or unfinished, and NaN if it did not run. */
  double ours(Preset preset, Kind kind) {
    return find(Lane.ours(preset, kind))
        .map(tally -> tally.isRight() ? tally.seconds() : Double.POSITIVE_INFINITY)
        .orElse(Double.NaN);
  }

  /**
   * Returns the fastest peer that gave no wrong answer. One that was stopped counts with its time
   * until then, which can only make the ratio worse for Stirrup.
   */
  Optional<Tally> fastestPeer(Preset preset, Kind kind) {
    return tallies.stream()
        .filter(tally -> tally.lane.rivals(preset, kind) && tally.isRight())
        .min(Comparator.comparingDouble(Tally::seconds));
  }

  double peerSeconds(Preset preset, Kind kind) {
    return fastestPeer(preset, kind).map(Tally::seconds).orElse(Double.NaN);
  }

  double ratio(Preset preset, Kind kind) {
    double ours = ours(preset, kind);
    return Double.isInfinite(ours) ? ours : ours / peerSeconds(preset, kind);
  }

  /** Returns the time in Stirrup's factorizations after the first, with interiorPoint(). */
  double refactorSeconds(Kind kind) {
    return find(Lane.ours(Preset.INTERIOR_POINT, kind))
        .map(tally -> tally.median(Pass::refactorSeconds))
        .orElse(Double.NaN);
  }

  double overRepeated() {
    return refactorSeconds(Kind.WARM) / refactorSeconds(Kind.REPEATED);
  }

  long ourFailures() {
    return tallies.stream().filter(t -> t.lane.entrant().isOurs() && !t.isRight()).count();
  }
}
