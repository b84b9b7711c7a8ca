package dev.stirrup.bench.sequence;

import static dev.stirrup.bench.peer.Preset.INTERIOR_POINT;

import dev.stirrup.bench.Reference;
import dev.stirrup.bench.peer.Entrant;
import dev.stirrup.bench.peer.Entrant.Library;
import dev.stirrup.bench.peer.Preset;
import dev.stirrup.bench.process.ChildJvm;
import dev.stirrup.bench.report.Figures;
import dev.stirrup.bench.sequence.Lane.Kind;
import dev.stirrup.bench.sequence.PassWorker.Answer;
import dev.stirrup.bench.sequence.PassWorker.Request;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import picocli.CommandLine.Option;

/** Lets the lanes take turns on each sequence, and stops a peer that can no longer matter. */
final class Race implements AutoCloseable {
  /** A peer is stopped at this multiple of the fastest peer's time, which allows for noise. */
  private static final double MARGIN = 1.15;

  /** No pass is stopped sooner, since that would save nothing. */
  private static final double LEAST_CAP_SECONDS = 0.1;

  /** A process is ended at this multiple of its cap, which leaves time for the checks. */
  private static final double PATIENCE = 3;

  /** Further time for it to start, to read the problem and to settle. */
  private static final double START_SECONDS = 5;

  /** Enough to compile the calls into a native peer. */
  private static final double PEER_WARM_UP_SECONDS = 0.1;

  /**
   * A sequence that is ready for the workers.
   *
   * @param name its name
   * @param unknowns the order of its matrices
   * @param file its problem
   * @param references what is proven about each matrix
   */
  record Course(String name, int unknowns, Path file, List<Reference> references) {}

  @Option(
      names = "--peers",
      split = ",",
      description = "Settings of PARDISO, MUMPS and SSIDS. Default: ${DEFAULT-VALUE}.")
  List<Entrant> peers =
      List.of(
          Entrant.PARDISO_PLAIN,
          Entrant.SSIDS_PLAIN,
          Entrant.PARDISO_FINE,
          Entrant.SSIDS_SCALED,
          Entrant.MUMPS,
          Entrant.MUMPS_PLAIN);

  @Option(
      names = "--presets",
      split = ",",
      description = "Stirrup's options. Default: ${DEFAULT-VALUE}.")
  List<Preset> presets = List.of(Preset.values());

  @Option(names = "--rounds", description = "Warm turns of each solver. Default: ${DEFAULT-VALUE}.")
  int rounds = 3;

  @Option(
      names = "--cold-rounds",
      description = "New processes for each first pass; 0 for none. Default: ${DEFAULT-VALUE}.")
  int coldRounds = 3;

  @Option(
      names = "--turn",
      paramLabel = "SECONDS",
      description = "Length of a turn, which holds at least one pass. Default: ${DEFAULT-VALUE}.")
  double turnSeconds = 0.05;

  @Option(
      names = "--budget",
      paramLabel = "SECONDS",
      description =
          "A solver whose passes on a sequence add up to this sits out the later rounds. Default: ${DEFAULT-VALUE}.")
  double budgetSeconds = 3;

  @Option(
      names = "--behind",
      paramLabel = "FACTOR",
      description =
          "A peer is stopped at this multiple of Stirrup's time, and counts as if it had finished then. Default: ${DEFAULT-VALUE}.")
  double behind = 20;

  @Option(
      names = "--limit",
      paramLabel = "SECONDS",
      description = "Time limit of a pass. Default: ${DEFAULT-VALUE}.")
  double limitSeconds = 60;

  private final Map<Library, ChildJvm> workers = new EnumMap<>(Library.class);

  void validate() {
    if (rounds < 1 || coldRounds < 0 || !(behind >= 1) || !(limitSeconds > 0)) {
      throw new IllegalArgumentException(
          "--rounds and --behind must be at least 1, --cold-rounds at least 0 and --limit above 0");
    }
    for (Entrant peer : peers) {
      if (peer.isOurs() || !peer.isThreaded()) {
        throw new IllegalArgumentException("--peers takes peers that pivot, and not " + peer);
      }
    }
  }

  /** Runs Stirrup on a sequence for about so long and each peer briefly, and keeps nothing. */
  void warmUp(Course course, double seconds) {
    for (Lane lane : warmLanes()) {
      double share =
          lane.entrant().isOurs() ? seconds / (presets.size() + 1) : PEER_WARM_UP_SECONDS;
      take(new Tally(lane), course, share, limitSeconds);
    }
  }

  Standings run(Course course) {
    List<Reference> references = course.references();
    long proven = references.stream().filter(known -> known.isWhole(course.unknowns())).count();
    var standings =
        new Standings(
            course.name(), course.unknowns(), references.size(), (int) proven, new ArrayList<>());
    warmLanes().forEach(lane -> enter(lane, course, standings));
    laterRounds(rounds, List.copyOf(standings.tallies()), course, standings);
    if (coldRounds > 0 && presets.contains(INTERIOR_POINT)) {
      firstPasses(course, standings);
    }
    return standings;
  }

  @Override
  public void close() {
    workers.values().forEach(ChildJvm::close);
    workers.clear();
  }

  /** Stirrup goes first, because the peers' caps depend on its times. */
  private List<Lane> warmLanes() {
    var lanes = new ArrayList<Lane>();
    presets.forEach(preset -> lanes.add(Lane.ours(preset, Kind.WARM)));
    if (presets.contains(INTERIOR_POINT)) {
      lanes.add(Lane.ours(INTERIOR_POINT, Kind.REPEATED));
    }
    for (Entrant peer : peers) {
      for (Preset preset : peer.hasThreshold() ? presets : List.of(Preset.DEFAULTS)) {
        lanes.add(new Lane(peer, preset, Kind.WARM));
      }
    }
    return lanes.stream().distinct().toList();
  }

  /** MUMPS runs under each right setting that may be its fastest, the most promising first. */
  private void firstPasses(Course course, Standings standings) {
    Tally ours = enter(Lane.ours(INTERIOR_POINT, Kind.COLD), course, standings);
    var cold = new ArrayList<>(List.of(ours));
    List<Tally> settings =
        standings.tallies().stream()
            .filter(tally -> tally.lane.entrant().library() == Library.MUMPS)
            .filter(tally -> tally.lane.rivals(INTERIOR_POINT, Kind.WARM) && tally.isRight())
            .sorted(Comparator.comparingDouble(tally -> tally.median(Pass::projectedSeconds)))
            .toList();
    for (Tally warm : settings) {
      if (!(warm.median(Pass::projectedSeconds)
          > standings.peerSeconds(INTERIOR_POINT, Kind.COLD))) {
        cold.add(
            enter(new Lane(warm.lane.entrant(), INTERIOR_POINT, Kind.COLD), course, standings));
      }
    }
    laterRounds(coldRounds, cold, course, standings);
    Tally checked = standings.find(Lane.ours(INTERIOR_POINT, Kind.WARM)).orElseThrow();
    if (ours.isRight() && !(checked.isRight() && sameAnswers(ours, checked))) {
      ours.failure = "not the bits of a right warm pass";
    }
  }

  private static boolean sameAnswers(Tally one, Tally other) {
    Stream<Pass> passes = Stream.concat(one.turns.stream(), other.turns.stream());
    return passes.mapToLong(Pass::fingerprint).distinct().count() == 1;
  }

  private Tally enter(Lane lane, Course course, Standings standings) {
    var tally = new Tally(lane);
    take(tally, course, turnSeconds, cap(lane, standings));
    standings.tallies().add(tally);
    return tally;
  }

  private void laterRounds(int all, List<Tally> tallies, Course course, Standings standings) {
    for (int round = 1; round < all; round++) {
      for (Tally tally : tallies) {
        if (tally.isRight()
            && !tally.isBound()
            && tally.turns.size() * tally.seconds() < budgetSeconds
            && tally.seconds() <= cap(tally.lane, standings)) {
          take(tally, course, turnSeconds, limitSeconds);
        }
      }
    }
  }

  /** Returns the time after which a lane cannot decide any ratio that it takes part in. */
  private double cap(Lane lane, Standings standings) {
    if (lane.entrant().isOurs()) {
      return limitSeconds;
    }
    double cap = LEAST_CAP_SECONDS;
    for (Preset preset : presets) {
      if (lane.rivals(preset, lane.kind())) {
        double peer =
            standings
                .fastestPeer(preset, lane.kind())
                .map(fastest -> (fastest.isBound() ? 1 : MARGIN) * fastest.seconds())
                .orElse(Double.NaN);
        double ours = behind * standings.ours(preset, lane.kind());
        cap = Math.max(cap, Figures.smallest(List.of(peer, ours, limitSeconds)));
      }
    }
    return cap;
  }

  private void take(Tally tally, Course course, double seconds, double cap) {
    Lane lane = tally.lane;
    var request = new Request(course.file().toString(), course.references(), lane, seconds, cap);
    Answer answer;
    try {
      answer = ask(request);
    } catch (ChildJvm.Lost e) {
      answer = e.timedOut() ? new Answer(Pass.over(cap), null) : new Answer(null, e.getMessage());
    }
    Pass pass = answer.pass();
    if (pass == null) {
      tally.failure = answer.failure();
    } else if (lane.entrant().isOurs() && !pass.finished()) {
      tally.failure = "over " + Figures.number(cap) + " s";
    } else {
      tally.turns.add(pass);
    }
  }

  private Answer ask(Request request) throws ChildJvm.Lost {
    Entrant entrant = request.lane().entrant();
    double patience = PATIENCE * (request.capSeconds() + request.seconds()) + START_SECONDS;
    if (request.lane().kind() == Kind.COLD) {
      try (ChildJvm fresh = entrant.start(PassWorker.class)) {
        return fresh.ask(request, Answer.class, patience);
      }
    }
    ChildJvm worker =
        workers.computeIfAbsent(entrant.library(), _ -> entrant.start(PassWorker.class));
    try {
      return worker.ask(request, Answer.class, patience);
    } catch (ChildJvm.Lost e) {
      workers.remove(entrant.library());
      throw e;
    }
  }
}
