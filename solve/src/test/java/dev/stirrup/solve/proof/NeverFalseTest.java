package dev.stirrup.solve.proof;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.stirrup.kernels.Arithmetic;
import dev.stirrup.matrix.ScalingMethod;
import dev.stirrup.matrix.ScalingOptions;
import dev.stirrup.matrix.SymmetricMatrix;
import dev.stirrup.solve.CertificateOptions;
import dev.stirrup.solve.Inertia;
import dev.stirrup.solve.InertiaCertificate;
import dev.stirrup.solve.PivotOptions;
import dev.stirrup.solve.Solver;
import dev.stirrup.solve.SolverOptions;
import dev.stirrup.solve.ZeroPivotAction;
import dev.stirrup.symbolic.OrderingOptions;
import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.statistics.Statistics;
import net.jqwik.api.statistics.StatisticsReport;

/** Every claim of a certificate, against the exact inertia of awkward matrices. */
class NeverFalseTest {
  private static final CertificateOptions FLOATING_POINT =
      CertificateOptions.builder().exactWork(0).build();

  enum Family {
    PLAIN,
    GRADED,
    ROUNDED_SINGULAR,
    NEARLY_SINGULAR,
    SINGULAR,
    HUGE,
    SUBNORMAL,
    WILD
  }

  enum Setup {
    DEFAULT,
    UNFUSED,
    UNSCALED,
    USER_SCALING,
    PERTURBING,
    UNSTABLE,
    HELD
  }

  @Property(seed = "8", shrinking = ShrinkingMode.OFF, edgeCases = EdgeCasesMode.NONE, tries = 500)
  @StatisticsReport(StatisticsReport.StatisticsReportMode.OFF)
  void claimsAgreeWithExactArithmetic(
      @ForAll Family family,
      @ForAll Setup setup,
      @ForAll @IntRange(min = 2, max = 7) int n,
      @ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[][] a = make(family, family == Family.WILD ? Math.min(n, 5) : n, random);
    Inertia truth = CharacteristicPolynomial.inertia(a, 0);
    SymmetricMatrix matrix = Examples.sparse(a);
    InertiaCertificate floating;
    InertiaCertificate full;
    try (Solver solver = new Solver(options(setup, a.length, random))) {
      boolean factored = solver.factor(matrix).factored();
      floating =
          factored
              ? InertiaCertificate.of(solver, FLOATING_POINT)
              : InertiaCertificate.of(matrix, FLOATING_POINT);
      full = floating.proven() ? floating : InertiaCertificate.of(matrix);
    }
    String message = floating + " for " + truth + " of " + Arrays.deepToString(a);
    assertTrue(floating.positive() <= truth.positive(), message);
    assertTrue(floating.negative() <= truth.negative(), message);
    assertEquals(0, floating.zero(), message);
    assertEquals(Optional.of(truth), full.provenInertia(), message);
    double sigma = floating.singularValueBound();
    if (sigma > 0) {
      assertEquals(truth.negative(), CharacteristicPolynomial.inertia(a, sigma).negative());
      assertEquals(truth.positive(), CharacteristicPolynomial.inertia(a, -sigma).positive());
    }
    // Silence is never false, so floating point must also be seen to decide.
    boolean decidable = family == Family.PLAIN || family == Family.GRADED || family == Family.HUGE;
    if (decidable && truth.zero() == 0) {
      Statistics.collect(floating.proven());
    }
    Statistics.coverage(coverage -> coverage.check(true).percentage(share -> share > 98));
  }

  @Property(seed = "9", shrinking = ShrinkingMode.OFF, edgeCases = EdgeCasesMode.NONE, tries = 100)
  void errorBoundCoversTheErrorAndIsNotIdle(
      @ForAll @IntRange(min = 1, max = 12) int n,
      @ForAll @IntRange(min = -1000, max = 900) int exponent,
      @ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[][] a = Examples.lowRank(n, n + 3, true, random);
    change(a, (value, _, _) -> Math.scalb(value, exponent));
    SymmetricMatrix matrix = Examples.sparse(a);
    double[] exact = new double[n];
    Arrays.setAll(exact, _ -> random.nextInt(-9, 10));
    double[] b = new double[n];
    matrix.multiply(exact, b);
    try (Solver solver = new Solver()) {
      solver.factor(matrix);
      InertiaCertificate certificate = InertiaCertificate.of(solver);
      double[] x = solver.solve(b);
      if (certificate.zero() == 0) {
        double condition = matrix.normInf() / certificate.singularValueBound();
        assertTrue(condition < 1e12 && certificate.forwardErrorBound(b, x) < 1e-12 * condition);
      }
      for (double noise : new double[] {0, 1e-13, 1e-3}) {
        double squares = 0;
        for (int i = 0; i < n; i++) {
          x[i] += noise * random.nextDouble(-1, 1);
          squares += (x[i] - exact[i]) * (x[i] - exact[i]);
        }
        assertTrue(certificate.forwardErrorBound(b, x) >= Math.sqrt(squares));
      }
    }
  }

  private interface Change {
    double apply(double value, int row, int column);
  }

  private static void change(double[][] a, Change change) {
    for (int i = 0; i < a.length; i++) {
      for (int j = 0; j <= i; j++) {
        a[i][j] = change.apply(a[i][j], i, j);
        a[j][i] = a[i][j];
      }
    }
  }

  private static double[][] make(Family family, int n, SplittableRandom random) {
    double[][] a =
        switch (family) {
          case PLAIN, GRADED, HUGE, WILD -> Examples.random(n, 0.7, random);
          case ROUNDED_SINGULAR -> Examples.lowRank(n, random.nextInt(1, n), false, random);
          case NEARLY_SINGULAR, SINGULAR -> Examples.lowRank(n, random.nextInt(n), true, random);
          case SUBNORMAL -> Examples.lowRank(n, random.nextInt(n - 1, n + 2), true, random);
        };
    double[] grade = random.doubles(n, -60, 60).map(power -> StrictMath.pow(10, power)).toArray();
    int noise = random.nextInt(-54, -34);
    int lowest = random.nextInt(-1076, -1030);
    change(
        a,
        (value, i, j) ->
            switch (family) {
              case PLAIN, ROUNDED_SINGULAR, SINGULAR -> value;
              case GRADED -> value * grade[i] * grade[j];
              case NEARLY_SINGULAR -> value + Math.scalb(random.nextDouble(-1, 1), noise);
              case HUGE -> value * Double.MAX_VALUE;
              case SUBNORMAL -> Math.scalb(value, lowest);
              case WILD -> Math.scalb(value, random.nextInt(-1074, 1024));
            });
    return a;
  }

  private static SolverOptions options(Setup setup, int n, SplittableRandom random) {
    SolverOptions.Builder options = SolverOptions.builder();
    PivotOptions.Builder perturbing =
        PivotOptions.builder().onZeroPivot(ZeroPivotAction.PERTURB).staticThreshold(1e-2);
    double[] scaling = random.doubles(n, 1e-3, 1e3).toArray();
    int[] held = {random.nextInt(n)};
    return (switch (setup) {
          case DEFAULT -> options;
          case UNFUSED -> options.arithmetic(Arithmetic.UNFUSED);
          case UNSCALED -> options.scaling(ScalingMethod.NONE);
          case USER_SCALING ->
              options.scaling(ScalingOptions.builder().userScaling(scaling).build());
          case PERTURBING -> options.pivoting(perturbing.delays(false).build());
          case UNSTABLE -> options.pivotThreshold(0);
          case HELD -> options.ordering(OrderingOptions.builder().heldToEnd(held).build());
        })
        .build();
  }
}
