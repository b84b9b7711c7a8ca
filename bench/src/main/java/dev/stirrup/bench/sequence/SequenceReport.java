package dev.stirrup.bench.sequence;

import static dev.stirrup.bench.peer.Preset.DEFAULTS;
import static dev.stirrup.bench.peer.Preset.INTERIOR_POINT;
import static dev.stirrup.bench.sequence.Lane.Kind.COLD;
import static dev.stirrup.bench.sequence.Lane.Kind.REPEATED;
import static dev.stirrup.bench.sequence.Lane.Kind.WARM;

import dev.stirrup.bench.Reference;
import dev.stirrup.bench.peer.Preset;
import dev.stirrup.bench.report.Charts;
import dev.stirrup.bench.report.Figures;
import dev.stirrup.bench.report.SuiteReport;
import dev.stirrup.bench.report.Table;
import dev.stirrup.bench.report.Targets;
import dev.stirrup.bench.sequence.Lane.Kind;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.jfree.data.category.DefaultCategoryDataset;

/**
 * The page and the chart of the sequences suite.
 *
 * @param all the sequences that have been run so far
 */
record SequenceReport(List<Standings> all) {
  /** A first pass has a target only where MUMPS takes longer than this. */
  private static final double LONG_SECONDS = 0.5;

  long ourFailures() {
    return all.stream().mapToLong(Standings::ourFailures).sum();
  }

  SuiteReport page() {
    var report = new SuiteReport("sequences");
    targets(report.targets());
    report.section(
        "Passes",
        "Milliseconds for the analysis, every factorization and two solves each, on one thread. A"
            + " warm ratio is over the fastest right peer. The new JVM runs `interiorPoint()`, and"
            + " MUMPS gets a new process too. A peer marked > was stopped, so the ratio is a bound.",
        passes());
    for (Preset preset : Preset.values()) {
      report.section(
          "Warm, " + preset.label(),
          "Milliseconds, with the pivot threshold %s where a solver has one. A wrong answer names its matrix."
              .formatted(Figures.error(preset.threshold())),
          solvers(preset));
    }
    report.section(
        "Refactorizations and answers",
        "Milliseconds with `interiorPoint()`, for the analysis and for all factorizations after the"
            + " first; then the same when one early matrix is analysed and repeated. Proven counts"
            + " the matrices whose whole inertia is certified. The error is Stirrup's largest"
            + " backward error, refined only until it is under "
            + Figures.error(Reference.TOLERANCE)
            + ".",
        details());
    return report;
  }

  void chart(Path file) throws IOException {
    var data = new DefaultCategoryDataset();
    for (Standings one : all) {
      for (Preset preset : Preset.values()) {
        plot(data, one.ratio(preset, WARM), "warm, " + preset.label(), one);
      }
      plot(data, one.ratio(INTERIOR_POINT, COLD), "new JVM, interiorPoint(), over MUMPS", one);
    }
    if (data.getColumnCount() > 0) {
      Charts.ratios(
          file,
          "All linear algebra of an optimizer's run",
          "Stirrup's time over the fastest right peer's (left of the line is faster)",
          data);
    }
  }

  private static void plot(
      DefaultCategoryDataset data, double ratio, String series, Standings sequence) {
    if (Double.isFinite(ratio)) {
      data.addValue(ratio, series, sequence.name());
    }
  }

  private void targets(Targets targets) {
    String figure = "warm pass with `interiorPoint()` over the fastest right peer's";
    targets.meanAtMost(figure, each(one -> one.ratio(INTERIOR_POINT, WARM)), 0.3);
    targets.worstAtMost(figure, each(one -> one.ratio(INTERIOR_POINT, WARM)), 0.8);
    figure = "the same with default options";
    targets.meanAtMost(figure, each(one -> one.ratio(DEFAULTS, WARM)), 0.4);
    targets.worstAtMost(figure, each(one -> one.ratio(DEFAULTS, WARM)), 1);
    figure = "refactorizations over one matrix repeated";
    targets.meanAtMost(figure, each(Standings::overRepeated), 1.4);
    targets.worstAtMost(figure, each(Standings::overRepeated), 1.4);
    List<Double> firstPasses =
        all.stream()
            .filter(one -> one.peerSeconds(INTERIOR_POINT, COLD) > LONG_SECONDS)
            .map(one -> one.ratio(INTERIOR_POINT, COLD))
            .toList();
    figure = "first pass in a new JVM over MUMPS's, where that takes over " + LONG_SECONDS + " s";
    targets.meanAtMost(figure, firstPasses, 0.8);
    targets.worstAtMost(figure, firstPasses, 0.8);
    targets.atMost("wrong or unfinished runs of Stirrup", (double) ourFailures(), 0);
  }

  private Table passes() {
    var table =
        new Table(
            "sequence",
            "`interiorPoint()`",
            "fastest peer",
            "ratio",
            "defaults",
            "fastest peer",
            "ratio",
            "new JVM",
            "new process",
            "ratio");
    List<Lane> ours =
        List.of(
            Lane.ours(INTERIOR_POINT, WARM),
            Lane.ours(DEFAULTS, WARM),
            Lane.ours(INTERIOR_POINT, COLD));
    for (Standings one : all) {
      var row = new ArrayList<>(List.of(one.name()));
      ours.forEach(lane -> row.addAll(comparison(one, lane.preset(), lane.kind())));
      table.add(row);
    }
    var means = new ArrayList<>(List.of("geometric mean"));
    for (Lane lane : ours) {
      double mean = Figures.geometricMean(each(one -> one.ratio(lane.preset(), lane.kind())));
      means.addAll(List.of("", "", Figures.ratio(mean)));
    }
    table.add(means);
    return table;
  }

  private static List<String> comparison(Standings one, Preset preset, Kind kind) {
    Optional<Tally> peer = one.fastestPeer(preset, kind);
    double ratio = one.ratio(preset, kind);
    boolean bound = Double.isFinite(ratio) && peer.filter(Tally::isBound).isPresent();
    return List.of(
        cell(one, Lane.ours(preset, kind)),
        peer.map(tally -> cell(one, tally.lane) + " " + tally.lane.entrant().label()).orElse("–"),
        (bound ? "< " : "") + Figures.ratio(ratio));
  }

  private Table solvers(Preset preset) {
    Lane ours = Lane.ours(preset, WARM);
    List<Lane> lanes =
        all.stream()
            .flatMap(one -> one.tallies().stream().map(tally -> tally.lane))
            .filter(lane -> lane.equals(ours) || lane.rivals(preset, WARM))
            .distinct()
            .sorted(Comparator.comparing(Lane::entrant))
            .toList();
    var headings = new ArrayList<>(List.of("sequence"));
    lanes.forEach(lane -> headings.add(lane.entrant().label()));
    var table = new Table(headings);
    for (Standings one : lanes.contains(ours) ? all : List.<Standings>of()) {
      var row = new ArrayList<>(List.of(one.name()));
      lanes.forEach(lane -> row.add(cell(one, lane)));
      table.add(row);
    }
    return table;
  }

  private Table details() {
    var table =
        new Table(
            "sequence",
            "unknowns",
            "matrices",
            "proven",
            "error",
            "analysis",
            "refactorizations",
            "repeated",
            "ratio");
    for (Standings one : all) {
      List<Double> errors =
          one.tallies().stream()
              .filter(tally -> tally.lane.entrant().isOurs())
              .map(tally -> tally.median(Pass::backwardError))
              .toList();
      Optional<Tally> warm = one.find(Lane.ours(INTERIOR_POINT, WARM));
      table.add(
          one.name(),
          Figures.count(one.unknowns()),
          Figures.count(one.matrices()),
          Figures.count(one.proven()),
          Figures.error(Figures.largest(errors)),
          milliseconds(warm.map(tally -> tally.median(Pass::analyseSeconds)).orElse(Double.NaN)),
          milliseconds(one.refactorSeconds(WARM)),
          milliseconds(one.refactorSeconds(REPEATED)),
          Figures.ratio(one.overRepeated()));
    }
    return table;
  }

  private static String cell(Standings one, Lane lane) {
    return one.find(lane)
        .map(
            tally ->
                tally.failure != null
                    ? tally.failure
                    : (tally.isBound() ? "> " : "") + milliseconds(tally.seconds()))
        .orElse("–");
  }

  private static String milliseconds(double seconds) {
    return Figures.number(1e3 * seconds);
  }

  private List<Double> each(ToDoubleFunction<Standings> figure) {
    return all.stream().map(figure::applyAsDouble).toList();
  }
}
