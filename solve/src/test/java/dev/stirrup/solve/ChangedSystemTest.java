package dev.stirrup.solve;

import static dev.stirrup.solve.AccessOracle.assertAllThrow;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.stirrup.matrix.SymmetricMatrix;
import dev.stirrup.solve.KnownMatrix.Regime;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Random changes, which a dense copy of the matrix follows. */
class ChangedSystemTest {
  private static final int EXTRA = 6;
  private static final double[] ONE = {1};

  /** The changed matrix, written out. */
  private record Copy(double[][] a, boolean[] present) {
    static Copy of(double[][] base) {
      int size = base.length + EXTRA;
      var copy = new Copy(new double[size][size], new boolean[size]);
      for (int i = 0; i < base.length; i++) {
        System.arraycopy(base[i], 0, copy.a[i], 0, base.length);
        copy.present[i] = true;
      }
      return copy;
    }

    Copy duplicate() {
      return new Copy(DenseOracle.copy(a), present.clone());
    }

    int[] kept() {
      return IntStream.range(0, a.length).filter(i -> present[i]).toArray();
    }

    double[] restrict(double[] vector) {
      return Arrays.stream(kept()).mapToDouble(i -> vector[i]).toArray();
    }

    double[][] reduced() {
      return Arrays.stream(kept()).mapToObj(i -> restrict(a[i])).toArray(double[][]::new);
    }

    void changeAtRandom(ChangedSystem system, Random random) {
      int n = a.length - EXTRA;
      int i = random.nextBoolean() ? n + random.nextInt(EXTRA) : random.nextInt(8) * n / 8;
      int[] indices = random.ints(0, a.length).filter(j -> j < n || present[j]).limit(4).toArray();
      double[] values = random.doubles(4, -1, 1).toArray();
      if (random.nextInt(8) == 0) {
        double weight = random.nextDouble(-2, 2);
        system.addTerm(weight, 4, indices, values);
        for (int k = 0; k < 16; k++) {
          a[indices[k / 4]][indices[k % 4]] += weight * values[k / 4] * values[k % 4];
        }
        return;
      } else if (present[i]) {
        system.remove(i);
      } else if (i < n) {
        system.restore(i);
      } else {
        indices[0] = random.nextBoolean() ? i : indices[0];
        system.add(i, 4, indices, values);
        Arrays.fill(a[i], 0);
        IntStream.range(0, 4).forEach(k -> a[i][indices[k]] += values[k]);
        IntStream.range(0, a.length).forEach(j -> a[j][i] = a[i][j]);
      }
      present[i] = !present[i];
    }

    void assertSolvedBy(ChangedSystem system, Random random) {
      double[][] reduced = reduced();
      assertEquals(AccessOracle.inertia(new DMatrixRMaj(reduced)), system.inertia());
      double[] b = random.doubles(a.length, -1, 1).toArray();
      double[] x = system.solve(b);
      assertTrue(DenseOracle.backwardError(reduced, restrict(x), restrict(b)) <= 1e-11);
      var refinement = new Refinement();
      system.solve(b, x, refinement);
      assertTrue(DenseOracle.backwardError(reduced, restrict(x), restrict(b)) <= 1e-15);
      assertTrue(refinement.backwardError() <= 1e-15);
      for (int i = 0; i < a.length; i++) {
        assertEquals(present[i], system.contains(i));
        assertTrue(present[i] || x[i] == 0);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"TINY, true, 300", "TINY, false, 300", "MIDDLE, false, 60", "SPARSE, true, 6"})
  void solvesAndInertiaFollowTheChanges(Regime regime, boolean asGiven, int rounds) {
    KnownMatrix known = KnownMatrix.indefinite(regime, 2);
    Random random = new Random(rounds);
    var options = asGiven ? KnownMatrix.shared(2).build() : SolverOptions.defaults();
    try (var solver = new Solver(options)) {
      solver.factor(known.matrix());
      try (ChangedSystem system = solver.newChangedSystem(EXTRA, 128)) {
        Copy copy = Copy.of(known.dense());
        for (int round = 0; round < rounds; round++) {
          Copy trial = copy.duplicate();
          for (int k = 0; k <= round % 3; k++) {
            trial.changeAtRandom(system, random);
          }
          if (round % 7 == 6) {
            solver.factor(known.matrix());
          }
          boolean regular = AccessOracle.inertia(new DMatrixRMaj(trial.reduced())).zero() == 0;
          assertEquals(regular ? ChangeStatus.APPLIED : ChangeStatus.SINGULAR, system.apply());
          assertEquals(ChangeStatus.APPLIED, system.apply());
          copy = regular ? trial : copy;
          copy.assertSolvedBy(system, random);
        }
        system.clear();
        Copy.of(known.dense()).assertSolvedBy(system, random);
      }
    }
  }

  /** [H Jᵀ; J 0] with a tridiagonal H, scaled on both sides by numbers of the given spread. */
  private static double[][] saddle(int variables, int constraints, double decades, Random random) {
    int n = variables + constraints;
    double[] unit = random.doubles(n, -decades, decades).map(e -> Math.pow(10, e)).toArray();
    double[][] a = new double[n][n];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j <= i && j < variables; j++) {
        boolean stored =
            i < variables ? i - j < 2 : j == i - variables || random.nextInt(variables) < 3;
        double value = i == j ? 3 : stored ? random.nextDouble(0.3, 1) : 0;
        a[i][j] = value * unit[i] * unit[j];
        a[j][i] = a[i][j];
      }
    }
    return a;
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 3, 8})
  void aDependentConstraintIsRefusedAndNothingIsLost(double decades) {
    Random random = new Random(4);
    int[] all = IntStream.range(0, 40).toArray();
    for (int round = 0; round < 30; round++) {
      double[][] a = saddle(40, 15, decades, random);
      try (var solver = new Solver()) {
        solver.factor(KnownMatrix.sparse(a));
        try (ChangedSystem system = solver.newChangedSystem(2, 8)) {
          double[] row = new double[40];
          Arrays.setAll(row, j -> random.nextGaussian() * Math.sqrt(a[j][j]));
          system.add(55, 40, all, row);
          assertEquals(ChangeStatus.APPLIED, system.apply());
          double[] b = random.doubles(57).toArray();
          double[] before = system.solve(b);
          double[] old = a[40 + round % 15];
          double unit = old[round % 15] / Math.sqrt(a[round % 15][round % 15]);
          double share = round % 2 * unit;
          double[] sum = new double[40];
          Arrays.setAll(sum, j -> 0.3 * old[j] + share * row[j]);
          system.add(56, 40, all, sum);
          assertEquals(ChangeStatus.SINGULAR, system.apply());
          assertFalse(system.contains(56));
          assertArrayEquals(before, system.solve(b));
          sum[39] += 1e-4 * Math.sqrt(a[39][39]) * unit;
          system.add(56, 40, all, sum);
          assertEquals(ChangeStatus.APPLIED, system.apply(), "nearly dependent");
          assertEquals(new Inertia(40, 17, 0), system.inertia());
        }
      }
    }
  }

  private static SymmetricMatrix diagonal(double... entries) {
    int[] indices = IntStream.range(0, entries.length).toArray();
    return SymmetricMatrix.fromTriplets(entries.length, indices, indices, entries);
  }

  @Test
  void changesThatAreSingularAloneCanBeMadeTogether() {
    try (var solver = new Solver()) {
      solver.factor(diagonal(3, 5));
      try (ChangedSystem system = solver.newChangedSystem(2, 3)) {
        system.add(2, 0, new int[0], new double[0]);
        assertEquals(ChangeStatus.SINGULAR, system.apply());
        system.addTerm(-3, 1, new int[] {0}, ONE);
        assertEquals(ChangeStatus.SINGULAR, system.apply());
        system.add(2, 0, new int[0], new double[0]);
        system.add(3, 1, new int[] {2}, new double[] {1e-30});
        assertEquals(ChangeStatus.APPLIED, system.apply());
        assertEquals(new Inertia(3, 1, 0), system.inertia());
        double[] x = {3, 5, 2e-30, 4e-30, 0, 6, 10, 0, 1e-30};
        system.solve(2, x, 5, x, 5, new Refinement());
        assertArrayEquals(new double[] {1, 1, 4, 2, 0, 2, 2, 1, 0}, x, 1e-15);
      }
    }
  }

  @Test
  void aFullOrOverflowingChangeIsRefused() {
    try (var solver = new Solver()) {
      solver.factor(diagonal(2, 4, 8));
      try (ChangedSystem system = solver.newChangedSystem(1, 1)) {
        system.add(3, 1, new int[] {0}, new double[] {1e200});
        assertEquals(ChangeStatus.OVERFLOW, system.apply());
        assertFalse(system.refactoringPays());
        system.remove(0);
        assertEquals(ChangeStatus.APPLIED, system.apply());
        assertTrue(system.refactoringPays());
        system.remove(1);
        assertThrows(IllegalStateException.class, () -> system.remove(2));
        assertEquals(ChangeStatus.NO_ROOM, system.apply());
        assertArrayEquals(new double[] {0, 1, 1, 0}, system.solve(new double[] {2, 4, 8, 1}));
        system.remove(1);
        system.restore(0);
        assertEquals(ChangeStatus.APPLIED, system.apply());
        assertEquals(1, system.changes());
        assertArrayEquals(new double[] {1, 0, 1, 0}, system.solve(new double[] {2, 4, 8, 1}));
      }
    }
  }

  @Test
  void refactoringPaysOnceTheChangesHaveCostAsMuch() {
    KnownMatrix known = KnownMatrix.indefinite(Regime.MIDDLE, 1);
    try (var solver = new Solver()) {
      solver.factor(known.matrix());
      try (ChangedSystem system = solver.newChangedSystem(0, 4)) {
        system.addTerm(0.01, 1, new int[] {0}, ONE);
        system.apply();
        assertFalse(system.refactoringPays());
        IntStream.range(0, 2000).forEach(_ -> system.solve(new double[known.size()]));
        assertTrue(system.refactoringPays());
        solver.factor(known.matrix());
        assertFalse(system.refactoringPays());
      }
    }
  }

  @Test
  void misuseIsRefused() {
    var solver = new Solver();
    assertThrows(IllegalStateException.class, () -> solver.newChangedSystem(1, 1));
    solver.factor(diagonal(2, 4));
    ChangedSystem system = solver.newChangedSystem(2, 2);
    int[] first = {0};
    double[] b = {2, 4, 0, 0};
    assertAllThrow(
        IllegalArgumentException.class,
        () -> solver.newChangedSystem(-1, 1),
        () -> solver.newChangedSystem(1, 0),
        () -> system.add(1, 1, first, ONE),
        () -> system.add(4, 1, first, ONE),
        () -> system.add(2, 1, new int[] {3}, ONE),
        () -> system.add(2, 2, first, ONE),
        () -> system.add(2, 1, first, new double[] {Double.NaN}),
        () -> system.addTerm(Double.POSITIVE_INFINITY, 1, first, ONE),
        () -> system.remove(2),
        () -> system.restore(0),
        () -> system.restore(2),
        () -> system.solve(new double[2]));
    assertArrayEquals(new double[] {1, 1, 0, 0}, system.solve(b));
    system.remove(0);
    assertAllThrow(IllegalStateException.class, () -> system.solve(b), system::inertia);
    system.discard();
    system.remove(1);
    system.apply();
    solver.factor(diagonal(1, 4));
    assertThrows(IllegalStateException.class, () -> system.solve(b));
    system.apply();
    assertArrayEquals(new double[] {2, 0, 0, 0}, system.solve(b));
    solver.factor(diagonal(0, 4));
    assertThrows(IllegalStateException.class, system::apply);
    solver.factor(diagonal(1, 1, 1));
    assertThrows(IllegalStateException.class, system::apply);
    solver.close();
    assertThrows(IllegalStateException.class, system::apply);
    system.close();
    assertAllThrow(IllegalStateException.class, system::clear, () -> system.remove(0));
  }
}
