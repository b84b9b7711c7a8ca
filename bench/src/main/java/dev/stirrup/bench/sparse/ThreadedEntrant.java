package dev.stirrup.bench.sparse;

import dev.stirrup.bench.peer.Entrant;

/**
 * A solver on a number of threads, which gets a process of its own.
 *
 * @param entrant the solver
 * @param threads the threads that it may use
 */
record ThreadedEntrant(Entrant entrant, int threads) {
  /** Tells whether it gets the pattern with a dominant diagonal in place of the real values. */
  boolean isShifted() {
    return entrant == Entrant.LDL;
  }

  /** Tells whether the time of its analysis enters a ratio. */
  boolean isAnalysisCompared() {
    return entrant == Entrant.STIRRUP || entrant.library() == Entrant.Library.MKL;
  }

  String label() {
    return withThreads(entrant.label(), threads);
  }

  static String withThreads(String label, int threads) {
    return threads == 1 ? label : label + " ×" + threads;
  }
}
