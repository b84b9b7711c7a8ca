package dev.stirrup.lu;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.stirrup.matrix.SparseMatrix;
import dev.stirrup.matrix.io.MatrixFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Ranks and updates of degenerate bases against exact arithmetic. The properties {@code
 * lu.verdict.seeds} and {@code lu.verdict.order} set the size of the batch.
 */
class RankVerdictTest {
  private static final int SEEDS = Integer.getInteger("lu.verdict.seeds", 18);
  private static final int ORDER = Integer.getInteger("lu.verdict.order", 200);
  private static final int[] SPREADS = {0, 0, 10, 40};
  private static final LuMethod[] METHODS = {
    LuMethod.MARKOWITZ, LuMethod.GILBERT_PEIERLS, LuMethod.DENSE
  };

  @ParameterizedTest
  @EnumSource
  void aRankIsExactOrFlagged(DegenerateBasis kind) {
    int flagged = 0;
    int inexact = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      Random random = new Random(31L * seed + kind.name().hashCode());
      int size = order(random);
      double[][] basis = kind.generate(random, size);
      int exact = ModularInverse.rank(basis);
      DegenerateBasis.disguise(random, basis, SPREADS[random.nextInt(SPREADS.length)]);
      try (BasisLu lu = engine(seed)) {
        LuStatus status = lu.factor(Bases.sparse(basis));
        String name = "seed " + seed + ", order " + size;
        assertEquals(lu.rank() == size ? LuStatus.OK : LuStatus.SINGULAR, status, name);
        flagged += lu.uncertainPivots() > 0 ? 1 : 0;
        inexact += lu.rank() == exact ? 0 : 1;
        assertEquals(exact, lu.rank(), lu.uncertainPivots(), name);
        double[][] original = basis.clone();
        int[] slots = lu.dependentSlots();
        int[] rows = lu.uncoveredRows();
        for (int k = 0; k < slots.length; k++) {
          basis[slots[k]] = Bases.unit(size, rows[k]);
        }
        lu.repairWithSlacks();
        assertTrue(size > 200 || ModularInverse.rank(basis) == size, name);
        for (int slot : slots) {
          assertNotEquals(UpdateStatus.OK, lu.update(slot, original[slot]), name);
        }
        Bases.assertSolves(lu, basis, 1e-10);
      }
    }
    System.out.printf("%s: %d tried, %d flagged, %d inexact%n", kind, SEEDS, flagged, inexact);
    assertTrue(kind == DegenerateBasis.ROUNDED_MARKOV || flagged <= SEEDS / 100, "" + flagged);
  }

  /** The pivots come from a regular matrix with the same pattern and nearly the same values. */
  @ParameterizedTest
  @EnumSource
  void keptPivotsHideNoRank(DegenerateBasis kind) {
    int offered = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      Random random = new Random(37L * seed + kind.name().hashCode());
      int size = order(random);
      double[][] basis = kind.generate(random, size);
      int exact = ModularInverse.rank(basis);
      double[][] near = new double[size][];
      for (int j = 0; j < size; j++) {
        near[j] = Arrays.stream(basis[j]).map(v -> v * random.nextDouble(1, 1.01)).toArray();
        near[j][j] += 0x1p-7;
      }
      int spread = SPREADS[random.nextInt(SPREADS.length)];
      DegenerateBasis.disguise(new Random(seed), basis, spread);
      DegenerateBasis.disguise(new Random(seed), near, spread);
      SparseMatrix first = Bases.sparse(near);
      SparseMatrix a =
          first.withValues(
              IntStream.range(0, size * size)
                  .filter(at -> near[at / size][at % size] != 0)
                  .mapToDouble(at -> basis[at / size][at % size])
                  .toArray());
      try (SparseLu lu = new SparseLu(options(seed));
          BasisLu fresh = engine(seed)) {
        boolean regular = lu.factor(first) == LuStatus.OK;
        offered += regular && lu.analysis().isPresent() ? 1 : 0;
        String name = "seed " + seed + ", order " + size;
        assertEquals(fresh.factor(a), lu.refactor(a), name);
        assertEquals(fresh.rank(), lu.rank(), name);
        assertEquals(exact, lu.rank(), lu.uncertainPivots(), name);
      }
    }
    assertTrue(offered > SEEDS / 2, offered + " offered");
  }

  /** Pivots at random, which soon makes the basis ill-conditioned. Most offers are singular. */
  @Test
  void anUpdateIsRefusedAsInExactArithmetic() {
    int singular = 0;
    int deferred = 0;
    int regular = 0;
    int refused = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      Random random = new Random(31L * seed);
      int size = order(random);
      int spread = SPREADS[random.nextInt(SPREADS.length)];
      int[] exponents = random.ints(size, -spread, spread + 1).toArray();
      double[][] basis = new double[size][];
      Arrays.setAll(basis, slot -> Bases.unit(size, slot));
      ModularInverse exact = new ModularInverse(size);
      for (int slot = 0; slot < size; slot++) {
        double[] column = DegenerateBasis.integerColumn(random, size, slot);
        long[] x = exact.solve(column);
        if (x[slot] != 0) {
          exact.replace(slot, x);
          basis[slot] = column;
        }
      }
      try (BasisLu lu = engine(seed)) {
        double[][] given =
            Arrays.stream(basis).map(c -> scaled(c, exponents, 0)).toArray(double[][]::new);
        assertEquals(LuStatus.OK, lu.factor(Bases.sparse(given)));
        for (int offer = 0; offer < 200; offer++) {
          int slot = random.nextInt(size);
          double[] column =
              random.nextBoolean()
                  ? DegenerateBasis.combination(random, basis, slot, 1 + random.nextInt(12))
                  : DegenerateBasis.integerColumn(random, size, (slot + random.nextInt(3)) % size);
          long[] x = exact.solve(column);
          double[] entering = scaled(column, exponents, random.nextInt(-spread, spread + 1));
          UpdateStatus status = lu.update(slot, entering);
          if (x[slot] == 0) {
            assertNotEquals(UpdateStatus.OK, status, "seed " + seed + ", offer " + offer);
            singular++;
            deferred += status == UpdateStatus.NEEDS_REFACTOR ? 1 : 0;
            continue;
          }
          regular++;
          if (status == UpdateStatus.SINGULAR_BASIS) {
            refused++;
          } else if (status == UpdateStatus.OK || lu.refactor(slot, entering) == LuStatus.OK) {
            exact.replace(slot, x);
            basis[slot] = column;
          } else {
            assertTrue(lu.uncertainPivots() > 0, "seed " + seed + ", offer " + offer);
            break;
          }
        }
      }
    }
    System.out.printf(
        "%d singular, %d deferred; %d regular, %d refused%n", singular, deferred, regular, refused);
    assertTrue(singular > 50 * SEEDS && deferred <= singular / 100 && refused <= regular / 100);
  }

  @ParameterizedTest
  @EnumSource
  void aPivotWithinTheRoundingOfTheEntriesIsFlagged(LuMethod method) {
    try (BasisLu lu = Bases.engine(method)) {
      assertEquals(LuStatus.SINGULAR, lu.factor(nearlyParallel(0x1p-52)));
      assertEquals(1, lu.uncertainPivots());
      assertEquals(LuStatus.SINGULAR, lu.factor(nearlyParallel(0)));
      assertEquals(0, lu.uncertainPivots());
      assertEquals(LuStatus.OK, lu.factor(nearlyParallel(0x1p-44)));
      assertEquals(0, lu.uncertainPivots());
    }
  }

  @ParameterizedTest
  @EnumSource
  void aToleranceThatWasSetHasTheLastWord(LuMethod method) {
    LuOptions options = LuOptions.builder().method(method).singularTolerance(1e-12).build();
    try (BasisLu lu = new BasisLu(options);
        BasisLu checked = Bases.engine(method)) {
      assertEquals(LuStatus.SINGULAR, lu.factor(nearlyParallel(0x1p-44)));
      assertEquals(1, lu.uncertainPivots());
      lu.factor(nearlyParallel(1));
      checked.factor(nearlyParallel(1));
      double[] column = {1, 1 + 0x1p-44};
      assertEquals(UpdateStatus.SINGULAR_BASIS, lu.update(1, column));
      assertEquals(UpdateStatus.NEEDS_REFACTOR, checked.update(1, column));
      assertEquals(LuStatus.OK, checked.refactor(1, column));
    }
  }

  @ParameterizedTest
  @CsvSource({"markov9,80", "convection_penalty,1600"})
  void reportedMatricesHaveTheirRank(String name, int rank) throws IOException {
    String corpus = System.getProperty("corpus", "");
    assumeFalse(corpus.isBlank());
    SparseMatrix matrix = MatrixFiles.readSparse(Path.of(corpus, "reports", name + ".mtx"));
    for (int variant = 0; variant < 9; variant++) {
      try (BasisLu lu = engine(variant)) {
        if (rank < ORDER || METHODS[variant % 3] != LuMethod.DENSE) {
          lu.factor(matrix);
          assertEquals(rank, lu.rank());
          assertEquals(0, lu.uncertainPivots());
        }
      }
    }
  }

  private static SparseMatrix nearlyParallel(double gap) {
    return Bases.sparse(new double[][] {{1, 1}, {1, 1 + gap}});
  }

  private static BasisLu engine(int variant) {
    return new BasisLu(options(variant));
  }

  /** Returns one of the nine pairs of a method and a scaling. */
  private static LuOptions options(int variant) {
    LuScaling scaling = LuScaling.values()[variant / 3 % 3];
    return LuOptions.builder().method(METHODS[variant % 3]).scaling(scaling).build();
  }

  /** Returns an order whose logarithm is uniform. */
  private static int order(Random random) {
    return (int) (8 * StrictMath.pow(ORDER / 8.0, random.nextDouble()));
  }

  private static double[] scaled(double[] column, int[] exponents, int own) {
    double[] result = new double[column.length];
    Arrays.setAll(result, i -> Math.scalb(column[i], exponents[i] + own));
    return result;
  }
}
