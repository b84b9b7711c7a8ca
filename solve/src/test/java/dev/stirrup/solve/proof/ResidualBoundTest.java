package dev.stirrup.solve.proof;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.stirrup.kernels.Arithmetic;
import dev.stirrup.kernels.blocked.KernelContext;
import dev.stirrup.kernels.blocked.SchurUpdate;
import dev.stirrup.kernels.micro.Kernels;
import dev.stirrup.kernels.micro.Layout;
import dev.stirrup.matrix.SymmetricMatrix;
import dev.stirrup.matrix.internal.MatrixAccess;
import dev.stirrup.memory.Blocks;
import dev.stirrup.memory.Raw;
import dev.stirrup.numeric.CallControl;
import dev.stirrup.numeric.Factors;
import dev.stirrup.numeric.MemoryPlan;
import dev.stirrup.numeric.parallel.Threads;
import dev.stirrup.solve.Plans;
import dev.stirrup.symbolic.assembly.AssemblyPlan;
import dev.stirrup.symbolic.assembly.FrontEntries;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The bound on |M - L·D·Lᵀ| against the exact residual of the stored factors. */
class ResidualBoundTest {
  private static final double SHIFT = 1e-7;
  private static final List<FrontArithmetic> BOTH =
      List.of(new KernelArithmetic(), new CompensatedArithmetic());

  private final Blocks memory = new Blocks();
  private ShiftedFactorization shifted;
  private Factors factors;

  @AfterEach
  void free() {
    memory.close();
  }

  private void factor(double[][] a, Arithmetic arithmetic, double threshold) {
    SymmetricMatrix matrix = Examples.sparse(a);
    AssemblyPlan plan = Plans.ofPattern(matrix);
    CallControl control = new CallControl(null);
    shifted =
        new ShiftedFactorization(
            new ShiftedMatrix(plan, MatrixAccess.values(matrix), new int[a.length]),
            new MemoryPlan(plan, 0),
            new Resources(memory, new Threads(1, null), false, new Kernels(arithmetic), control));
    factors = shifted.factor(1, _ -> SHIFT, threshold);
  }

  @Test
  void aThresholdThatFloodsGivesWayToALowerOne() {
    int n = 1500;
    double[][] star = new double[n][n];
    for (int leaf = 1; leaf < n; leaf++) {
      star[leaf][leaf] = 0.1;
      star[leaf][0] = 1;
      star[0][leaf] = 1;
    }
    factor(star, Arithmetic.UNFUSED, 0.25);
    assertTrue(factors.storedEntries() < 4L * n);
    assertTrue(theoremApplies(new KernelArithmetic()));
  }

  private double[] boundByStep(FactorRows rows, FrontArithmetic arithmetic) {
    double[] sums = new RoundingBound(shifted.matrix, rows).rowSums(arithmetic);
    shifted.addResidual(rows, arithmetic, sums);
    return sums;
  }

  /** Returns the bound by variable. */
  private double[] bound(FrontArithmetic arithmetic) {
    FactorRows rows = new FactorRows(factors);
    double[] sums = boundByStep(rows, arithmetic);
    return Arrays.stream(rows.stepOf).mapToDouble(step -> sums[step]).toArray();
  }

  private boolean theoremApplies(FrontArithmetic arithmetic) {
    FactorRows rows = new FactorRows(factors);
    ShiftProof proof = new ShiftProof(shifted);
    boolean applies = proof.verify(1, rows, boundByStep(rows, arithmetic));
    assertEquals(applies, proof.positive() > 0);
    return applies;
  }

  private int variable(int front, int row) {
    return factors.plan.copies().variableOf(Raw.getInt(factors.index[front] + 4L * row));
  }

  private long entry(int front, int row, int column) {
    return Layout.at(factors.values[front], Layout.packed(factors.rows[front]), row, column);
  }

  private Dyadic lower(int front, int row, int column) {
    return Dyadic.of(
        row > column ? Raw.getDouble(entry(front, row, column)) : row == column ? 1 : 0);
  }

  /** Returns entry (row, k) of a front's L·D. */
  private Dyadic weight(int front, int row, int k) {
    int v = variable(front, k);
    Dyadic own = lower(front, row, k).times(Dyadic.of(factors.diagonal(v)));
    if (factors.mate(v) == Factors.ALONE) {
      return own;
    }
    int mate = factors.mate(v) >= 0 ? k + 1 : k - 1;
    double coupling = factors.subdiagonal(variable(front, Math.min(k, mate)));
    return own.plus(lower(front, row, mate).times(Dyadic.of(coupling)));
  }

  private Dyadic[] exactRowSums() {
    int n = shifted.matrix.size();
    Dyadic[][] residual = new Dyadic[n][n];
    Arrays.stream(residual).forEach(row -> Arrays.fill(row, Dyadic.ZERO));
    FrontEntries entries = shifted.matrix.plan.entries();
    for (int k = 0; k < entries.row().length; k++) {
      residual[entries.row()[k]][entries.column()[k]] = Dyadic.of(-shifted.matrix.values[k]);
    }
    for (int s = 0; s < factors.rows.length; s++) {
      int front = s;
      int[] index = new int[factors.rows[s]];
      Arrays.setAll(index, i -> variable(front, i));
      for (int k = 0; k < factors.eliminated[s]; k++) {
        int pivot = k;
        Dyadic[] column = new Dyadic[index.length];
        Arrays.setAll(column, i -> lower(front, i, pivot));
        for (int j = 0; j < index.length; j++) {
          Dyadic weight = weight(s, j, k);
          for (int i = Math.max(j, k); i < index.length; i++) {
            Dyadic[] row = residual[Math.max(index[i], index[j])];
            int at = Math.min(index[i], index[j]);
            row[at] = row[at].plus(column[i].times(weight));
          }
        }
      }
    }
    Dyadic[] sums = new Dyadic[n];
    for (int i = 0; i < n; i++) {
      sums[i] = Dyadic.ZERO;
      for (int j = 0; j < n; j++) {
        Dyadic value = residual[Math.max(i, j)][Math.min(i, j)];
        sums[i] = sums[i].plus(value.sign() < 0 ? value.negate() : value);
      }
    }
    return sums;
  }

  private void assertBoundsHold() {
    Dyadic[] exact = exactRowSums();
    double[] working = bound(BOTH.getFirst());
    double[] compensated = bound(BOTH.getLast());
    for (int v = 0; v < exact.length; v++) {
      assertTrue(Dyadic.of(-working[v]).plus(exact[v]).sign() < 0, "working, row " + v);
      assertTrue(Dyadic.of(-compensated[v]).plus(exact[v]).sign() < 0, "compensated, row " + v);
      double sharp = 0.99 * compensated[v] - 1e-5 * working[v] - 1e-200;
      assertTrue(Dyadic.of(-sharp).plus(exact[v]).sign() > 0, "not sharp in row " + v);
    }
  }

  @Test
  void boundsHoldThroughDelaysAndPairs() {
    SplittableRandom random = new SplittableRandom(1);
    int delaying = 0;
    int pairs = 0;
    for (int trial = 0; trial < 24; trial++) {
      int n = random.nextInt(2, 70);
      double[][] a = Examples.random(n, random.nextDouble(2, 6) / n, random);
      factor(a, Arithmetic.values()[trial % 2], trial % 3 == 0 ? 1e-9 : 0.25);
      assertBoundsHold();
      delaying += Arrays.equals(factors.candidates, factors.eliminated) ? 0 : 1;
      for (int v = 0; v < n; v++) {
        pairs += factors.mate(v) >= 0 ? 1 : 0;
      }
    }
    assertTrue(delaying > 3 && pairs > 20, delaying + " delaying, " + pairs + " pairs");
  }

  @Test
  void boundsHoldOverSeveralBlocks() {
    double[][] a = Examples.random(KernelArithmetic.BLOCK + 9, 1, new SplittableRandom(2));
    for (int i = 0; i < a.length; i++) {
      a[i][i] = 0;
    }
    factor(a, Arithmetic.UNFUSED, 0.25);
    assertBoundsHold();
  }

  @Test
  void boundsHoldWhereProductsUnderflow() {
    SplittableRandom random = new SplittableRandom(3);
    double[][] a = Examples.random(20, 0.5, random);
    for (int i = 0; i < a.length; i++) {
      for (int j = 0; j < i; j++) {
        a[i][j] = Math.scalb(a[i][j], -random.nextInt(500, 1070));
      }
    }
    factor(a, Arithmetic.UNFUSED, 0.01);
    assertBoundsHold();
  }

  @Test
  void corruptingAnyEntryOfLIsNoticed() {
    factor(Examples.random(14, 0.4, new SplittableRandom(4)), Arithmetic.UNFUSED, 0.25);
    int tried = 0;
    for (FrontArithmetic arithmetic : BOTH) {
      for (int s = 0; s < factors.rows.length; s++) {
        for (int k = 0; k < factors.eliminated[s]; k++) {
          for (int i = k + 1; i < factors.rows[s]; i++, tried++) {
            double old = Raw.getDouble(entry(s, i, k));
            Raw.putDouble(entry(s, i, k), tried % 5 == 0 ? Double.NaN : old + 0.01);
            assertFalse(theoremApplies(arithmetic), "entry " + i + ", " + k + " of front " + s);
            Raw.putDouble(entry(s, i, k), old);
          }
        }
      }
      assertTrue(theoremApplies(arithmetic));
    }
    assertTrue(tried > 60);
  }

  @Test
  void boundsFollowSlightlyCorruptedFactors() {
    factor(Examples.random(30, 0.2, new SplittableRandom(5)), Arithmetic.UNFUSED, 0.25);
    for (int s = 0; s < factors.rows.length; s++) {
      if (factors.eliminated[s] > 0 && factors.rows[s] > 1) {
        Raw.putDouble(entry(s, 1, 0), Raw.getDouble(entry(s, 1, 0)) + 1e-11);
      }
    }
    assertBoundsHold();
  }

  @Test
  void flippingAPivotOrSwappingRowsIsNoticed() {
    factor(Examples.lowRank(9, 12, false, new SplittableRandom(6)), Arithmetic.UNFUSED, 1e-9);
    int v = variable(0, 0);
    factors.setPivot(v, -factors.diagonal(v));
    BOTH.forEach(arithmetic -> assertFalse(theoremApplies(arithmetic)));
    factors.setPivot(v, -factors.diagonal(v));
    BOTH.forEach(arithmetic -> assertTrue(theoremApplies(arithmetic)));

    long index = factors.index[0];
    int first = Raw.getInt(index);
    Raw.putInt(index, Raw.getInt(index + 4));
    assertThrows(IllegalStateException.class, () -> new FactorRows(factors));
    Raw.putInt(index + 4, first);
    BOTH.forEach(arithmetic -> assertFalse(theoremApplies(arithmetic)));
  }

  /** {@link KernelArithmetic#roundings} counts one rounding of the front for a whole block. */
  @Test
  void theKernelsSumABlockBeforeTheyTouchTheFront() {
    int terms = KernelArithmetic.BLOCK;
    for (Arithmetic arithmetic : Arithmetic.values()) {
      for (int order : new int[] {1, 9, 25}) {
        KernelContext context = new KernelContext(new Kernels(arithmetic));
        context.useScratch(memory.allocate(KernelContext.SCRATCH_BYTES));
        long entries = Layout.packedEntries(order, order);
        long front = filled(entries, 1);
        SchurUpdate update = new SchurUpdate();
        update.target(order, order, front, Layout.packed(order));
        update.subtract(
            context,
            terms,
            filled((long) order * terms, 1),
            Layout.dense(order),
            filled(terms, -0x1p-52 / terms),
            filled(terms, 0),
            false,
            memory.allocate(SchurUpdate.scratchBytes(order, terms)));
        for (long k = 0; k < entries; k++) {
          assertEquals(Math.nextUp(1.0), Raw.getDouble(front + 8 * k));
        }
      }
    }
  }

  private long filled(long count, double value) {
    long address = memory.allocate(8 * count);
    Raw.fill(address, count, value);
    return address;
  }
}
