package dev.stirrup.solve;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.stirrup.matrix.SymmetricMatrix;
import dev.stirrup.numeric.Factors;
import dev.stirrup.solve.KnownMatrix.Regime;
import java.lang.management.ClassLoadingMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** A solver with generated code against one without, bit for bit. */
class GeneratedCodeTest {
  private static void generate(Solver solver, SymmetricMatrix typical) {
    assertTrue(solver.factor(typical).factored());
    solver.generated = GeneratedCode.of(solver.factorizer.factored().factors());
    solver.factor(typical);
    assertNotNull(solver.factorizer.factored().factors().code);
  }

  /** The values move from hardly at all, where no front fails, to so far that most do. */
  static void assertSameBits(SymmetricMatrix typical, SolverOptions options) {
    Analysis analysis = Analysis.of(typical, options);
    double[] b = new Random(1).doubles(typical.size(), -1, 1).toArray();
    try (var plain = new Solver(options, analysis);
        var compiled = new Solver(options, analysis)) {
      plain.analyse(typical);
      generate(compiled, typical);
      for (double decades : new double[] {0.01, 0.3, 1, 3, 0.1, 8, 0}) {
        double[] values = BatchSolverTest.scenarios(typical, 1, decades, typical.size());
        values = Arrays.copyOf(values, values.length - 1);
        FactorStatus status = plain.refactor(values);
        assertEquals(status, compiled.refactor(values));
        assertEquals(plain.failedColumn(), compiled.failedColumn());
        if (status.factored()) {
          assertEquals(plain.inertia(), compiled.inertia());
          assertEquals(plain.statistics().attempts(), compiled.statistics().attempts());
          assertArrayEquals(plain.factors().diagonal(), compiled.factors().diagonal());
          assertArrayEquals(plain.factors().lower().values(), compiled.factors().lower().values());
          assertArrayEquals(plain.solve(b), compiled.solve(b));
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"90, 4, 3, 0", "40, 2, 14, 0", "12, 8, 2, 0", "30, 6, 4, 5000"})
  void frontsWithPairsKeepTheirBits(int leaves, int leaf, int border, int task) {
    SymmetricMatrix typical = BatchSolverTest.paired(leaves, leaf, border);
    assertSameBits(typical, KnownMatrix.shared(2).smallSubtreeFlops(task).build());
  }

  @ParameterizedTest
  @EnumSource
  void everyKindOfMatrixKeepsItsBits(MatrixKind kind) {
    var options = SolverOptions.builder().pivoting(PivotOptions.builder().kind(kind).build());
    boolean indefinite = kind == MatrixKind.INDEFINITE;
    for (int seed = 0; seed < 10; seed++) {
      KnownMatrix known =
          KnownMatrix.random(
              seed < 8 ? Regime.TINY : Regime.SPARSE,
              seed,
              indefinite ? 0.4 : 0,
              indefinite ? 0.5 : 0,
              indefinite ? seed % 2 : 0);
      assertSameBits(known.matrix(), options.build());
    }
  }

  @Test
  void theCodeTakesEveryFrontOfTypicalValues() {
    SymmetricMatrix typical = BatchSolverTest.paired(20, 4, 3);
    try (var solver = new Solver(KnownMatrix.asGiven().build())) {
      generate(solver, typical);
      Factors factors = solver.factorizer.factored().factors();
      int fronts = factors.rows.length;
      assertEquals(fronts, factors.code.forward(0, fronts, new double[typical.size()]));
      assertEquals(-1, factors.code.backward(fronts - 1, 0, new double[typical.size()]));
    }
  }

  @Test
  void theCodeFollowsANewAnalysisAndIsUnloadedWithItsSolver() {
    var classes = ManagementFactory.getClassLoadingMXBean();
    long before = unloadedAfterUse(classes);
    System.gc();
    assertTrue(classes.getUnloadedClassCount() >= before + 2);
  }

  private static long unloadedAfterUse(ClassLoadingMXBean classes) {
    try (var solver = new Solver()) {
      generate(solver, BatchSolverTest.paired(20, 4, 3));
      KnownMatrix other = KnownMatrix.indefinite(Regime.TINY, 1);
      other.assertSolvedBy(solver);
      other.assertSolvedBy(solver);
      System.gc();
      assertNotNull(solver.factorizer.factored().factors().code);
      return classes.getUnloadedClassCount();
    }
  }
}
