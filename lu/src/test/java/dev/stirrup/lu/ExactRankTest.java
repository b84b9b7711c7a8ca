package dev.stirrup.lu;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** Matrices of small integers, full of cancellation, against ranks found in exact arithmetic. */
class ExactRankTest {
  @Property(tries = 150, seed = "7")
  void singularityIsJudgedAsInExactArithmetic(
      @ForAll long seed, @ForAll @IntRange(min = 3, max = 16) int size, @ForAll LuMethod method) {
    Random random = new Random(seed);
    double[][] basis = new double[size][];
    Arrays.setAll(basis, slot -> column(random, size));
    try (BasisLu lu = Bases.engine(method)) {
      lu.factor(Bases.sparse(basis));
      assertEquals(rank(basis), lu.rank());
      int[] slots = lu.dependentSlots();
      int[] rows = lu.uncoveredRows();
      for (int k = 0; k < slots.length; k++) {
        basis[slots[k]] = Bases.unit(size, rows[k]);
      }
      lu.repairWithSlacks();
      for (int pivot = 0; pivot < 25; pivot++) {
        int slot = random.nextInt(size);
        double[] leaving = basis[slot];
        basis[slot] = column(random, size);
        boolean singular = rank(basis) < size;
        UpdateStatus status = lu.update(slot, basis[slot]);
        assertEquals(singular ? UpdateStatus.SINGULAR_BASIS : UpdateStatus.OK, status);
        if (singular) {
          basis[slot] = leaving;
        }
        Bases.assertSolves(lu, basis, 1e-11);
      }
    }
  }

  private static double[] column(Random random, int size) {
    double[] column = new double[size];
    for (int k = random.nextInt(5); k >= 0; k--) {
      column[random.nextInt(size)] = new int[] {-1, 1, 1, 3}[random.nextInt(4)];
    }
    return column;
  }

  /** Fraction-free elimination (Bareiss 1968). */
  private static int rank(double[][] columns) {
    BigInteger[][] a =
        Arrays.stream(columns)
            .map(c -> Arrays.stream(c).mapToObj(v -> BigInteger.valueOf((long) v)))
            .map(c -> c.toArray(BigInteger[]::new))
            .toArray(BigInteger[][]::new);
    BigInteger previous = BigInteger.ONE;
    int rank = 0;
    for (int j = 0; j < a.length; j++) {
      int row = 0;
      while (row < a.length && a[j][row].signum() == 0) {
        row++;
      }
      if (row < a.length) {
        BigInteger pivot = a[j][row];
        for (int later = j + 1; later < a.length; later++) {
          BigInteger entry = a[later][row];
          for (int i = 0; i < a.length; i++) {
            a[later][i] =
                a[later][i].multiply(pivot).subtract(a[j][i].multiply(entry)).divide(previous);
          }
        }
        previous = pivot;
        rank++;
      }
    }
    return rank;
  }
}
