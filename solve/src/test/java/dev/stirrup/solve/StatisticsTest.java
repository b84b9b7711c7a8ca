package dev.stirrup.solve;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Statistics, the profile and Flight Recorder events. */
class StatisticsTest {
  @Test
  void aTinyMatrixIsOneDenseFront() {
    double[][] a = {{0, 3, 0, 0}, {3, 1, 0, 0}, {0, 0, -0.25, 0}, {0, 0, 0, 2}};
    try (Solver solver = new Solver()) {
      solver.factor(KnownMatrix.sparse(a));
      assertEquals(1, solver.statistics().supernodes());
      assertEquals(10, solver.statistics().factorEntries());
      assertEquals(new Inertia(2, 2, 0), solver.inertia());
    }
  }

  @Test
  void figuresOfABlockDiagonalMatrix() {
    int n = 30;
    double[][] a = new double[n][n];
    for (int i = 2; i < n; i++) {
      a[i][i] = i == 2 ? -0.25 : 2;
    }
    a[0][1] = 3;
    a[1][0] = 3;
    a[1][1] = 1;
    double[] eigenvalues = AccessOracle.eigenvalues(new DMatrixRMaj(a));
    double[] sizes = Arrays.stream(eigenvalues).map(Math::abs).sorted().toArray();
    try (Solver solver = new Solver(KnownMatrix.asGiven().pivotThreshold(0.5).build())) {
      solver.factor(KnownMatrix.sparse(a));
      FactorStatistics statistics = solver.statistics();
      assertEquals(n + 1, statistics.matrixEntries());
      assertEquals(n + 1, statistics.factorEntries());
      assertEquals(1, statistics.fillRatio());
      assertEquals(4 + (n - 1), statistics.flops());
      assertEquals(n - 1, statistics.supernodes());
      assertEquals(1, statistics.treeDepth());
      assertEquals(2, statistics.largestFront());
      assertEquals(1, statistics.twoByTwoPivots());
      assertEquals(sizes[0], statistics.smallestPivot(), 1e-15);
      assertEquals(sizes[n - 1], statistics.largestPivot(), 1e-15);
      assertEquals(1, statistics.threads());
      assertTrue(8 * (n + 1) < statistics.factorBytes());
      assertTrue(statistics.factorBytes() < statistics.peakBytes());
      assertTrue(solver.profile().isEmpty());
    }
  }

  @ParameterizedTest
  @EnumSource
  void withoutDelaysEveryPredictionHolds(KnownMatrix.Regime regime) {
    KnownMatrix known = KnownMatrix.random(regime, 1, 0, 0.5, 0);
    try (Solver solver = new Solver(SolverOptions.builder().threads(1).build())) {
      known.assertSolvedBy(solver);
      Analysis analysis = solver.analysis();
      FactorStatistics statistics = solver.statistics();
      assertEquals(0, statistics.delayedPivots());
      assertEquals(analysis.predictedEntries(), statistics.factorEntries());
      assertEquals(analysis.predictedFlops(), statistics.flops(), 1e-6);
      assertEquals(analysis.largestFront(), statistics.largestFront());
      assertEquals(analysis.predictedPeakBytes(), statistics.peakBytes(), 64);
      assertTreeOfDenseElimination(known.dense(), analysis);
    }
  }

  private static void assertTreeOfDenseElimination(double[][] a, Analysis analysis) {
    int[] order = analysis.permutation();
    int[] inverse = analysis.inversePermutation();
    BitSet[] below = Stream.generate(BitSet::new).limit(a.length).toArray(BitSet[]::new);
    int[] parents = new int[a.length];
    for (int k = 0; k < a.length; k++) {
      assertEquals(k, inverse[order[k]]);
      for (int i = k + 1; i < a.length; i++) {
        below[k].set(i, below[k].get(i) || a[order[i]][order[k]] != 0);
      }
      parents[k] = below[k].nextSetBit(0);
      if (parents[k] >= 0) {
        below[parents[k]].or(below[k]);
        below[parents[k]].clear(parents[k]);
      }
    }
    int[] counts = Arrays.stream(below).mapToInt(rows -> rows.cardinality() + 1).toArray();
    assertArrayEquals(parents, analysis.parents());
    assertArrayEquals(counts, analysis.columnCounts());
    assertEquals(Arrays.stream(counts).sum(), analysis.entries());
    assertEquals(Arrays.stream(counts).map(count -> count * count).sum(), analysis.flops());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void theProfileAccountsForEveryFrontAndOutlivesSolves(int threads) {
    KnownMatrix known = KnownMatrix.indefinite(KnownMatrix.Regime.LARGE, 1);
    try (Solver solver = new Solver(KnownMatrix.shared(threads).profile(true).build())) {
      solver.factor(known.matrix());
      solver.factor(known.matrix());
      Profile profile = solver.profile().orElseThrow();
      FactorStatistics statistics = solver.statistics();
      var sizes = profile.frontSizes();
      assertEquals(threads, statistics.threads());
      assertEquals(statistics.supernodes(), sizes.stream().mapToInt(s -> s.fronts()).sum());
      assertEquals(statistics.flops(), sizes.stream().mapToDouble(s -> s.flops()).sum(), 1e-3);
      assertEquals(
          sizes.stream().mapToLong(s -> s.nanos()).sum(),
          profile.phases().stream().skip(1).mapToLong(phase -> phase.nanos()).sum());
      assertTrue(profile.tasksRun() >= profile.tasks().size() && profile.tasks().size() > 1);
      assertTrue(profile.steals() <= (threads - 1) * profile.tasksRun());
      assertEquals(threads > 1, profile.locks().getFirst().acquisitions() > 0);
      solver.solve(known.rightHandSide(1));
      assertEquals(profile, solver.profile().orElseThrow());
    }
  }

  @Test
  void flightRecorderSeesEachStage(@TempDir Path folder) throws IOException {
    KnownMatrix known = KnownMatrix.indefinite(KnownMatrix.Regime.MIDDLE, 1);
    int n = known.size();
    Path file = folder.resolve("events.jfr");
    long delays;
    try (Recording recording = new Recording();
        Solver solver = new Solver(KnownMatrix.asGiven().build())) {
      recording.start();
      solver.factor(known.matrix());
      delays = solver.statistics().delayedPivots();
      solver.solve(2, new double[2 * n], n, new double[2 * n], n);
      recording.dump(file);
    }
    Map<String, RecordedEvent> events =
        RecordingFile.readAllEvents(file).stream()
            .filter(event -> event.getEventType().getName().startsWith("dev.stirrup."))
            .collect(Collectors.toMap(event -> event.getEventType().getName(), event -> event));
    assertEquals(known.matrix().entries(), events.get("dev.stirrup.Analyse").getLong("entries"));
    assertEquals(delays, events.get("dev.stirrup.Factor").getLong("delayedPivots"));
    assertEquals(2, events.get("dev.stirrup.Solve").getLong("rightHandSides"));
    events.values().forEach(event -> assertEquals(n, event.getInt("unknowns")));
  }
}
