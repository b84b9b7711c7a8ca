package dev.stirrup.solve;

import static dev.stirrup.solve.AccessOracle.assertAllThrow;
import static dev.stirrup.solve.AccessOracle.assertClose;
import static dev.stirrup.solve.AccessOracle.columns;
import static dev.stirrup.solve.AccessOracle.indefinite;
import static dev.stirrup.solve.AccessOracle.inertia;
import static dev.stirrup.solve.AccessOracle.inverse;
import static dev.stirrup.solve.AccessOracle.of;
import static dev.stirrup.solve.AccessOracle.random;
import static dev.stirrup.solve.AccessOracle.sparse;
import static dev.stirrup.solve.AccessOracle.times;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.stirrup.matrix.ScalingOptions;
import dev.stirrup.matrix.SymmetricMatrix;
import dev.stirrup.symbolic.OrderingOptions;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SchurViewTest {
  private static SolverOptions.Builder holding(int... held) {
    return SolverOptions.builder().ordering(OrderingOptions.builder().heldToEnd(held).build());
  }

  private static DMatrixRMaj part(DMatrixRMaj a, int[] rows, int[] columns) {
    return CommonOps_DDRM.extract(a, rows, rows.length, columns, columns.length, null);
  }

  @ParameterizedTest
  @CsvSource({"2,1,1", "12,0.2,3", "40,0.02,7", "70,0.05,1", "90,0.04,30", "60,1,25"})
  void complementReduceAndExpand(int n, double density, int size) {
    List<Integer> shuffled = new ArrayList<>(IntStream.range(0, n).boxed().toList());
    Collections.shuffle(shuffled, new Random(n));
    int[] held = shuffled.stream().limit(size).mapToInt(i -> i).toArray();
    int[] rest = shuffled.stream().skip(size).mapToInt(i -> i).toArray();
    // The eliminated block is nonsingular, though much of its diagonal is zero.
    DMatrixRMaj a = indefinite(n, density, n);
    DMatrixRMaj inner = indefinite(n - size, density, 1);
    CommonOps_DDRM.insert(inner, a, rest, rest.length, rest, rest.length);
    DMatrixRMaj coupling = times(part(a, held, rest), inverse(inner));
    DMatrixRMaj complement =
        CommonOps_DDRM.subtract(part(a, held, held), times(coupling, part(a, rest, held)), null);
    double[] uneven = new Random(1).doubles(n, 0.3, 3).toArray();
    for (SolverOptions.Builder options :
        List.of(
            holding(held),
            holding(held).smallSubtreeFlops(50).threads(2).minParallelFlops(0),
            holding(held).scaling(ScalingOptions.builder().userScaling(uneven).build()))) {
      try (var solver = new Solver(options.build())) {
        assertEquals(FactorStatus.SUCCESS, solver.factor(sparse(a)));
        SchurView schur = solver.schur();
        assertArrayEquals(held, schur.variables());
        assertEquals(inertia(inner), solver.inertia());
        assertEquals(
            Math.log(Math.abs(CommonOps_DDRM.det(inner))),
            solver.factors().logAbsDeterminant(),
            1e-8);
        assertClose(complement, of(schur.complement()), 1e-10);
        for (int count : new int[] {1, 35}) {
          DMatrixRMaj solution = random(n, count, 2);
          DMatrixRMaj heldPart = part(solution, held, IntStream.range(0, count).toArray());
          double[] b = columns(times(a, solution), n + 1);
          double[] reduced = new double[count * (size + 2)];
          schur.reduce(count, b, n + 1, reduced, size + 2);
          assertClose(times(complement, heldPart), of(size, count, reduced, size + 2), 1e-10);
          schur.expand(count, b, n + 1, columns(heldPart, size + 3), size + 3, b, n + 1);
          assertClose(solution, of(n, count, b, n + 1), 1e-10);
        }
        assertClose(complement, of(schur.complement()), 1e-10);
      }
    }
  }

  @Test
  void holdingEverythingGivesTheMatrixAndHoldingNothingASolve() {
    DMatrixRMaj a = indefinite(4, 1, 1);
    int[] order = {2, 0, 3, 1};
    try (var all = new Solver(holding(order).build());
        var none = new Solver()) {
      all.factor(sparse(a));
      assertClose(part(a, order, order), of(all.schur().complement()), 0);
      none.factor(sparse(a));
      assertEquals(0, none.schur().complement().rows());
      double[] b = {1, 2, 3, 4};
      double[] x = new double[4];
      none.schur().expand(b, new double[0], x);
      assertArrayEquals(none.solve(b), x);
    }
  }

  @Test
  void aSingularEliminatedBlockHasNoComplement() {
    try (var solver = new Solver(holding(1).build())) {
      assertEquals(
          FactorStatus.SINGULAR, solver.factor(sparse(new DMatrixRMaj(2, 2, true, 0, 1, 1, 1))));
      assertThrows(IllegalStateException.class, () -> solver.schur().complement());
    }
  }

  @Test
  void misuseThrows() {
    var solver = new Solver(holding(4, 5).build());
    SchurView schur = solver.schur();
    assertAllThrow(IllegalStateException.class, schur::variables, schur::complement);
    SymmetricMatrix a = sparse(indefinite(6, 0.5, 1));
    double[] b = new double[6];
    double[] held = new double[2];
    double[] complement = new double[4];
    solver.factor(a);
    assertAllThrow(
        IllegalArgumentException.class,
        () -> schur.complement(complement, 3),
        () -> schur.reduce(b, complement),
        () -> schur.reduce(1, b, 6, b, 2),
        () -> schur.expand(b, new double[] {0, Double.NaN}, b),
        () -> schur.expand(1, b, 6, b, 2, b, 6));
    assertAllThrow(IllegalStateException.class, () -> solver.solve(b), solver.factors()::lower);
    solver.invalidateFactor();
    assertAllThrow(IllegalStateException.class, schur::complement);
    solver.close();
    assertAllThrow(IllegalStateException.class, schur::variables, () -> schur.reduce(b, held));
  }
}
