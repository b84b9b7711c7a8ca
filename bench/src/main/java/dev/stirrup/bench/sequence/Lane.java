package dev.stirrup.bench.sequence;

import dev.stirrup.bench.peer.Entrant;
import dev.stirrup.bench.peer.Preset;

/**
 * One way of running a sequence.
 *
 * @param entrant the solver
 * @param preset its options, or its pivot threshold
 * @param kind in what process, and on which matrices
 */
record Lane(Entrant entrant, Preset preset, Kind kind) {
  enum Kind {
    /** In a process that has done such work before. */
    WARM,
    /** The same, with one early matrix in place of every other. */
    REPEATED,
    /** The first pass of a new process. */
    COLD
  }

  static Lane ours(Preset preset, Kind kind) {
    return new Lane(Entrant.STIRRUP, preset, kind);
  }

  /** Tells whether this is a peer that Stirrup under some options is compared with. */
  boolean rivals(Preset options, Kind pass) {
    return !entrant.isOurs() && kind == pass && (preset == options || !entrant.hasThreshold());
  }
}
