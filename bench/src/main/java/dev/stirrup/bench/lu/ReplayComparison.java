package dev.stirrup.bench.lu;

import dev.stirrup.bench.process.ThisProcess;
import dev.stirrup.bench.report.Figures;
import dev.stirrup.bench.report.SuiteReport;
import dev.stirrup.bench.report.Table;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** The part of the suite that replays whole traces, against the native peers and ojAlgo. */
final class ReplayComparison {
  static final double NO_LIMIT = Double.POSITIVE_INFINITY;

  /** When ojAlgo's replay of one trace is cut short, so that the whole run stays brief. */
  private static final double OJALGO_MILLIS = 2000;

  private static final String BEST = "÷ best";

  private final Map<NativePeer, NativePlayer.Functions> peers = new EnumMap<>(NativePeer.class);
  private final Series series;
  private final int rounds;
  private final Table accuracy =
      new Table("trace", "Stirrup", "BASICLU", "HFactor", "GLPK", "ojAlgo");

  ReplayComparison(Series series, int rounds) {
    this.series = series;
    this.rounds = rounds;
    for (NativePeer peer : NativePeer.values()) {
      NativePlayer.Functions functions = LuComparison.optional(peer.label, peer::load);
      if (functions != null) {
        peers.put(peer, functions);
      }
    }
  }

  void run(List<PivotTrace> traces, SuiteReport report) throws InterruptedException {
    List<String> columns =
        List.of("Stirrup", "BASICLU", "HFactor", "GLPK", BEST, "÷ GLPK", "ojAlgo", "÷ ojAlgo");
    List<String> headings = new ArrayList<>(List.of("trace", "m"));
    headings.addAll(columns);
    Table table = new Table(headings);
    Replay.of(new OjAlgoPlayer(traces.getFirst().matrix()), traces.getFirst(), true, OJALGO_MILLIS);
    for (PivotTrace trace : traces) {
      table.add(series.row(replay(trace)));
    }
    List<String> means = new ArrayList<>(List.of("geometric mean", ""));
    columns.forEach(column -> means.add(series.mean(column)));
    table.add(means);
    report.section(
        "Whole replays",
        "An ftran, a btran and an update at each pivot, and every factorization; milliseconds of processor time, median of "
            + rounds
            + " turns. The best is the faster of BASICLU and HFactor. ojAlgo runs once and is stopped after "
            + Figures.number(OJALGO_MILLIS)
            + " ms; its time is then a lower bound, and the ratios are upper bounds.",
        table);
    report.section(
        "Accuracy of the replays",
        "The worst backward error over all solves, unrefined, and the refactorizations.",
        accuracy);
    report.targets().meanAtMost("replay ÷ the faster of BASICLU and HFactor", series.of(BEST), 0.9);
    report
        .targets()
        .worstAtMost("replay ÷ the faster of BASICLU and HFactor", series.of(BEST), 1.3);
    report.targets().meanAtMost("replay ÷ ojAlgo's SparseLU", series.of("÷ ojAlgo"), 0.33);
    report.targets().meanAtMost("replay ÷ GLPK", series.of("÷ GLPK"), 1);
  }

  private List<String> replay(PivotTrace trace) throws InterruptedException {
    Map<NativePeer, Entrant> natives = new EnumMap<>(NativePeer.class);
    Entrant ours = new Entrant(new StirrupPlayer(trace.matrix(), true), trace);
    LuComparison.requireAccurate(ours.checked.error());
    peers.forEach(
        (peer, functions) ->
            natives.put(peer, new Entrant(new NativePlayer(functions, trace.matrix()), trace)));
    // The other players have changed the profile of the shared loop, which is then compiled again.
    ThisProcess.untilCompiled(() -> Replay.of(ours.player, trace, false, NO_LIMIT));
    for (int round = 0; round < rounds; round++) {
      LuComparison.requireAccurate(ours.turn(trace));
      natives.values().forEach(entrant -> entrant.turn(trace));
    }
    double time = ours.finish();
    List<String> cells = new ArrayList<>(List.of(trace.name(), Figures.count(trace.dimension())));
    List<String> errors = new ArrayList<>(List.of(trace.name(), describe(ours.checked)));
    cells.add(series.note("Stirrup", time));
    double[] times = new double[NativePeer.values().length];
    int next = 0;
    for (NativePeer peer : List.of(NativePeer.BASICLU, NativePeer.HFACTOR, NativePeer.GLPK)) {
      Entrant entrant = natives.get(peer);
      times[next] = entrant == null ? Double.NaN : entrant.finish();
      cells.add(series.note(peer.label, times[next++]));
      errors.add(entrant == null ? "–" : describe(entrant.checked));
    }
    cells.add(series.note(BEST, time / Math.min(times[0], times[1])));
    cells.add(series.note("÷ GLPK", time / times[2]));

    Replay ojAlgo = Replay.of(new OjAlgoPlayer(trace.matrix()), trace, true, OJALGO_MILLIS);
    boolean cut = ojAlgo.pivots() < trace.pivots().length;
    cells.add(
        series.note("ojAlgo", ojAlgo.millis())
            + (cut ? " for " + ojAlgo.pivots() + " pivots" : ""));
    cells.add((cut ? "< " : "") + series.note("÷ ojAlgo", time / ojAlgo.millis()));
    errors.add(ojAlgo.pivots() == 0 ? "–" : describe(ojAlgo));
    accuracy.add(errors);
    return cells;
  }

  private static String describe(Replay replay) {
    return Figures.error(replay.error()) + ", " + replay.refactorizations();
  }

  /** A player with its checked pass and its timed ones. */
  private static final class Entrant {
    final Replay checked;
    private final Player player;
    private final List<Double> times = new ArrayList<>();

    Entrant(Player player, PivotTrace trace) {
      this.player = player;
      checked = Replay.of(player, trace, true, NO_LIMIT);
    }

    /** Returns the error of the last solves. */
    double turn(PivotTrace trace) {
      Replay replay = Replay.of(player, trace, false, NO_LIMIT);
      times.add(replay.millis());
      return replay.error();
    }

    /** Closes the player and returns its median time. */
    double finish() {
      player.close();
      return Figures.median(times);
    }
  }
}
