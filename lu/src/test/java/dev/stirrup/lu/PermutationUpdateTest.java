package dev.stirrup.lu;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The updates that need no eta. */
class PermutationUpdateTest {
  /** Row 0 reaches step 1, which the spike misses. An eta would hold the multiplier 10⁹. */
  @Test
  void aPermutationHasNoMultiplierToRefuse() {
    double[][] basis = {{1, 0, 0}, {1, 1e-9, 0}, {0, 0, 1}};
    double[] column = {2, 0, 3};
    try (BasisLu lu = Bases.engine(LuMethod.MARKOWITZ)) {
      lu.factor(Bases.sparse(basis));
      assertEquals(UpdateStatus.OK, lu.update(0, column));
      basis[0] = column;
      Bases.assertSolves(lu, basis, 1e-15);
    }
  }

  @Test
  void aSlackThatLeavesAddsOnlyItsSpike() {
    double[][] basis = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    try (BasisLu lu = Bases.engine(LuMethod.MARKOWITZ)) {
      lu.factor(Bases.sparse(basis));
      assertEquals(UpdateStatus.OK, lu.update(0, new double[] {2, 3, 4}));
      assertEquals(5, lu.factorEntries());
    }
  }

  /** Columns of one or two unit entries keep a basis near a tree, and make multipliers cancel. */
  @Property(tries = 80, seed = "13")
  void permutationsAndEtasMix(
      @ForAll long seed,
      @ForAll @IntRange(min = 2, max = 40) int size,
      @ForAll @IntRange(min = 1, max = 120) int maxUpdates,
      @ForAll LuScaling scaling) {
    Random random = new Random(seed);
    double[][] basis = new double[size][];
    Arrays.setAll(basis, slot -> Bases.unit(size, slot));
    LuOptions.Builder options = LuOptions.builder().method(LuMethod.MARKOWITZ).scaling(scaling);
    try (BasisLu lu = new BasisLu(options.maxUpdates(maxUpdates).build())) {
      lu.factor(Bases.sparse(basis));
      for (int pivot = 0; pivot < 2 * maxUpdates; pivot++) {
        double[] column = new double[size];
        for (int k = 1 + random.nextInt(3); k > 0; k--) {
          column[random.nextInt(size)] = random.nextBoolean() ? 1 : -1;
        }
        int slot = Bases.largestAt(Bases.solve(lu, false, column));
        if (lu.updateCount() < maxUpdates) {
          assertEquals(UpdateStatus.OK, lu.update(slot, column));
        } else {
          assertEquals(LuStatus.OK, lu.refactor(slot, column));
        }
        basis[slot] = column;
        Bases.assertSolves(lu, basis, 1e-13);
      }
      assertBlocksMatch(lu, random);
    }
  }

  @ParameterizedTest
  @EnumSource
  void manyColumnsAreSolvedAsEachAlone(LuMethod method) {
    Random random = new Random(14);
    try (BasisLu lu = Bases.engine(method)) {
      lu.factor(Bases.sparse(Bases.random(random, 50, 3)));
      for (int pivot = 0; pivot < 20; pivot++) {
        assertBlocksMatch(lu, random);
        double[] column = Bases.column(random, 50, 2);
        lu.update(Bases.largestAt(Bases.solve(lu, false, column)), column);
      }
    }
  }

  private static void assertBlocksMatch(BasisLu lu, Random random) {
    int size = lu.dimension();
    int count = random.nextInt(10);
    double[] given = random.doubles(count * size, 0.5, 2).toArray();
    double[] forward = given.clone();
    double[] backward = given.clone();
    lu.ftran(count, forward, size);
    lu.btran(count, backward, size);
    for (int from = 0; from < given.length; from += size) {
      double[] b = Arrays.copyOfRange(given, from, from + size);
      assertArrayEquals(
          Bases.solve(lu, false, b), Arrays.copyOfRange(forward, from, from + size), 0);
      assertArrayEquals(
          Bases.solve(lu, true, b), Arrays.copyOfRange(backward, from, from + size), 0);
    }
  }
}
