package dev.stirrup.solve.proof;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.stirrup.matrix.SymmetricMatrix;
import dev.stirrup.solve.CertificateOptions;
import dev.stirrup.solve.FactorStatus;
import dev.stirrup.solve.Inertia;
import dev.stirrup.solve.InertiaCertificate;
import dev.stirrup.solve.InertiaCertificate.Method;
import dev.stirrup.solve.InertiaCertificate.Outcome;
import dev.stirrup.solve.Solver;
import dev.stirrup.solve.SolverOptions;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

/** The certificate as a user meets it. */
class CertificateTest {
  private static final CertificateOptions FLOATING_POINT =
      CertificateOptions.builder().exactWork(0).build();

  private static Inertia gridInertia(int side, double shift) {
    int negative =
        (int) Arrays.stream(Examples.gridEigenvalues(side, shift)).filter(e -> e < 0).count();
    return new Inertia(side * side - negative, negative, 0);
  }

  @Test
  void provesAGridAndBoundsItsSmallestSingularValueAtAnyThreadCount() {
    double sigma = Arrays.stream(Examples.gridEigenvalues(40, 1.7)).map(Math::abs).min().orElse(0);
    double[] bounds = new double[2];
    for (int threads = 1; threads <= 2; threads++) {
      var options = SolverOptions.builder().threads(threads).minParallelFlops(0).build();
      try (Solver solver = new Solver(options)) {
        solver.factor(Examples.grid(40, 1.7));
        InertiaCertificate certificate = InertiaCertificate.of(solver);
        assertEquals(Optional.of(gridInertia(40, 1.7)), certificate.provenInertia());
        assertEquals(Method.SHIFTED_FACTORIZATIONS, certificate.method());
        assertEquals(2, certificate.factorizations());
        bounds[threads - 1] = certificate.singularValueBound();
      }
    }
    assertEquals(bounds[0], bounds[1]);
    assertTrue(bounds[0] <= sigma && bounds[0] > sigma / 100, bounds[0] + " for " + sigma);
  }

  @Test
  void aDefiniteMatrixNeedsOneFactorization() {
    for (double shift : new double[] {-1, 9}) {
      InertiaCertificate certificate = InertiaCertificate.of(Examples.grid(5, shift));
      assertEquals(Optional.of(gridInertia(5, shift)), certificate.provenInertia());
      assertEquals(1, certificate.factorizations());
    }
  }

  @Test
  void floatingPointDecidesAnEigenvalueNearTheRoundingLevel() {
    for (double shift : new double[] {0x1p-45, -0x1p-45}) {
      var certificate = InertiaCertificate.of(Examples.grid(12, shift), FLOATING_POINT);
      assertEquals(Optional.of(gridInertia(12, shift)), certificate.provenInertia());
    }
  }

  @Test
  void onlyExactEliminationProvesAZero() {
    SymmetricMatrix singular = Examples.grid(12, 0);
    InertiaCertificate exact = InertiaCertificate.of(singular);
    assertEquals("PROVEN (143, 0, 1) by exact elimination", exact.toString());
    assertEquals(0, exact.singularValueBound());
    double[] zeros = new double[144];
    assertEquals(Double.POSITIVE_INFINITY, exact.forwardErrorBound(zeros, zeros));
    // The larger budget is enough to start, but not to finish.
    for (long work : new long[] {0, 3_000_000}) {
      var partial =
          InertiaCertificate.of(singular, CertificateOptions.builder().exactWork(work).build());
      assertEquals(Outcome.PARTIAL, partial.outcome());
      assertEquals(Optional.empty(), partial.provenInertia());
      assertEquals(
          "PARTIAL: at least 143 positive, at least 0 negative, 1 undecided", partial.toString());
    }
  }

  @Test
  void takesEmptyAndZeroMatrices() {
    for (int n = 0; n < 3; n++) {
      var certificate = InertiaCertificate.of(Examples.sparse(new double[n][n]));
      assertEquals(Optional.of(new Inertia(0, 0, n)), certificate.provenInertia());
    }
  }

  @Test
  void correctsTheOrdinaryInertia() {
    try (Solver solver = new Solver()) {
      solver.factor(Examples.sparse(new double[][] {{1, 1}, {1, Math.nextDown(1.0)}}));
      assertEquals(new Inertia(1, 0, 1), solver.inertia());
      assertEquals(
          Optional.of(new Inertia(1, 1, 0)), InertiaCertificate.of(solver).provenInertia());
    }
  }

  @Test
  void leavesTheSolverAsItWas() {
    double[] b = new double[100];
    Arrays.setAll(b, i -> i % 7);
    try (Solver solver = new Solver()) {
      solver.factor(Examples.grid(10, 3.1));
      double[] x = solver.solve(b);
      var statistics = solver.statistics();
      long bytes = solver.currentBytes();
      assertTrue(InertiaCertificate.of(solver).proven());
      assertEquals(statistics, solver.statistics());
      assertEquals(bytes, solver.currentBytes());
      assertArrayEquals(x, solver.solve(b));
    }
  }

  @Test
  void isAboutTheValuesLastFactoredAndOutlivesThem() {
    double[] b = {2, -4};
    InertiaCertificate certificate;
    try (Solver solver = new Solver()) {
      solver.factor(Examples.sparse(new double[][] {{1, 0}, {0, 1}}));
      solver.refactor(new double[] {2, -4});
      assertThrows(
          IllegalArgumentException.class, () -> solver.refactor(new double[] {-1, Double.NaN}));
      certificate = InertiaCertificate.of(solver);
      solver.refactor(new double[] {1, 1});
    }
    assertEquals(Optional.of(new Inertia(1, 1, 0)), certificate.provenInertia());
    assertTrue(certificate.forwardErrorBound(b, new double[] {1, 1}) < 1e-13);
    assertTrue(certificate.forwardErrorBound(b, b) >= Math.sqrt(26));
    double[] huge = {Double.MAX_VALUE, -Double.MAX_VALUE};
    assertEquals(Double.POSITIVE_INFINITY, certificate.forwardErrorBound(b, huge));
  }

  @Test
  void staysWithinTheMemoryLimit() {
    SymmetricMatrix matrix = Examples.grid(20, 1.7);
    long needed;
    try (Solver solver = new Solver()) {
      solver.factor(matrix);
      needed = Math.max(solver.statistics().peakBytes(), solver.analysis().predictedPeakBytes());
    }
    try (Solver solver = new Solver(SolverOptions.builder().memoryLimit(needed + 4096).build())) {
      assertEquals(FactorStatus.SUCCESS, solver.factor(matrix));
      InertiaCertificate certificate = InertiaCertificate.of(solver, FLOATING_POINT);
      assertEquals(Optional.of(FactorStatus.MEMORY_LIMIT), certificate.stoppedBy());
      assertEquals(400, certificate.undecided());
      assertEquals(gridInertia(20, 1.7), solver.inertia());
    }
  }

  @Test
  void canBeCancelledAndTriedAgain() {
    AtomicReference<Runnable> onProgress = new AtomicReference<>(() -> {});
    var options = SolverOptions.builder().progress(_ -> onProgress.get().run()).build();
    try (Solver solver = new Solver(options)) {
      solver.factor(Examples.grid(20, 1.7));
      onProgress.set(solver::cancel);
      InertiaCertificate certificate = InertiaCertificate.of(solver);
      assertEquals(Optional.of(FactorStatus.CANCELLED), certificate.stoppedBy());
      assertFalse(certificate.proven());
      onProgress.set(() -> {});
      assertTrue(InertiaCertificate.of(solver).proven());
    }
  }

  @Test
  void refusesMisuse() {
    Solver solver = new Solver();
    assertThrows(IllegalStateException.class, () -> InertiaCertificate.of(solver));
    solver.factor(Examples.grid(2, 1));
    InertiaCertificate certificate = InertiaCertificate.of(solver);
    solver.close();
    assertThrows(IllegalStateException.class, () -> InertiaCertificate.of(solver));
    double[] b = new double[4];
    assertThrows(
        IllegalArgumentException.class, () -> certificate.forwardErrorBound(b, new double[3]));
    double[] x = {0, 0, Double.NaN, 0};
    var refusal =
        assertThrows(IllegalArgumentException.class, () -> certificate.forwardErrorBound(b, x));
    assertTrue(refusal.getMessage().contains("x[2]"), refusal.getMessage());
    assertThrows(IllegalArgumentException.class, () -> CertificateOptions.builder().retries(-1));
    assertThrows(IllegalArgumentException.class, () -> CertificateOptions.builder().exactWork(-1));
  }
}
