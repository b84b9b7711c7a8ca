package dev.stirrup.matrix.scaling;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SymmetricMatchingTest {
  @Property(tries = 1500, seed = "1")
  void agreesWithBruteForce(@ForAll long seed) {
    var random = new Random(seed);
    int n = 1 + random.nextInt(7);
    Sample a = Sample.random(random, n, 1 + random.nextInt(30));
    double[][] dense = a.dense();
    double[] best = Sample.bestMatchings(dense);
    int rank = n;
    while (best[rank] == Double.NEGATIVE_INFINITY) {
      rank--;
    }
    var matching = new SymmetricMatching(a.lower());
    double[] scale = equilibrated(a);
    assertEquals(rank, matching.matchExactly(a.values(), scale));
    assertTrue(matching.writeScaling(a.values(), scale, Integer.MAX_VALUE));

    double[][] scaled = a.scaled(scale).dense();
    boolean[] taken = new boolean[n];
    double weight = 0;
    int size = 0;
    for (int j = 0; j < n; j++) {
      int i = matching.rowOf(j);
      if (i >= 0) {
        assertFalse(taken[i]);
        taken[i] = true;
        assertNotEquals(-1, matching.rowOf(i), "the matched rows and columns are the same");
        assertTrue(Math.abs(scaled[i][j]) > 0.45, "a matched entry is near 1");
        weight += Sample.log2(dense[i][j]);
        size++;
      }
    }
    assertEquals(rank, size);
    if (rank == n) {
      // Each logarithm is rounded by a little over half a unit, in both matchings.
      assertEquals(best[n], weight, 1.1 * n / Exponents.ONE);
    }
    for (double largest : a.scaled(scale).rowMaxima()) {
      assertTrue(largest == 0 || (largest > 0.45 && largest < 2.1), "row maximum " + largest);
    }
  }

  @Property(tries = 500, seed = "2")
  void aFinishedAuctionIsNearlyOptimal(@ForAll long seed) {
    var random = new Random(seed);
    int n = 1 + random.nextInt(7);
    var builder = new Sample.Builder(n);
    for (int j = 0; j < n; j++) {
      builder.set(random.nextInt(n), j, Sample.value(random, 4));
    }
    for (int j = 0; j < n; j++) {
      builder.set(j, n - 1 - j, random.nextDouble(0.1, 8));
    }
    Sample a = builder.build();
    var matching = new SymmetricMatching(a.lower());
    int size = matching.matchByAuction(a.values(), equilibrated(a));
    assertEquals(n, size);
    double weight = 0;
    for (int j = 0; j < n; j++) {
      weight += Sample.log2(a.dense()[matching.rowOf(j)][j]);
    }
    double allowed = (1.1 + Auction.INCREMENT) * n / Exponents.ONE;
    assertEquals(Sample.bestMatchings(a.dense())[n], weight, allowed);
  }

  @ParameterizedTest
  @EnumSource
  void workGrowsInStepWithSize(Shape shape) {
    long small = work(shape.build(1_200));
    long large = work(shape.build(12_000));
    assertTrue(large < 16 * small, small + " grew to " + large);
  }

  @ParameterizedTest
  @EnumSource
  void anAuctionEndsAfterFewPasses(Shape shape) {
    Sample a = shape.build(6_000);
    var matching = new SymmetricMatching(a.lower());
    double[] scale = equilibrated(a);
    matching.matchByAuction(a.values(), scale);
    assertTrue(matching.work() < 60L * a.values().length, "work " + matching.work());
    matching.writeScaling(a.values(), scale, Scaler.MAX_SPREAD);
    for (double largest : a.scaled(scale).rowMaxima()) {
      assertTrue(largest < 2.1, "row maximum " + largest);
    }
  }

  private static long work(Sample a) {
    var matching = new SymmetricMatching(a.lower());
    matching.matchExactly(a.values(), equilibrated(a));
    return matching.work();
  }

  private static double[] equilibrated(Sample a) {
    double[] scale = new double[a.n()];
    new Ruiz(a.lower()).equilibrate(a.values(), scale);
    return scale;
  }

  enum Shape {
    STAR,
    ARROW,
    CHAIN,
    DISCONNECTED,
    DENSE_CONSTRAINTS,
    SURPLUS_CONSTRAINTS;

    Sample build(int n) {
      var random = new Random(n);
      var a = new Sample.Builder(n);
      for (int j = 0; j < n; j++) {
        double value = Math.scalb(1 + random.nextDouble(), random.nextInt(-6, 7));
        switch (this) {
          case STAR -> a.set(j, 0, value);
          case ARROW -> a.set(j, n - 1, value).set(j, j, 1e-3 * random.nextDouble());
          case CHAIN -> a.set(j, Math.max(0, j - 1), value);
          case DISCONNECTED -> a.set(j, j - j % 3, value).set(j, j, random.nextDouble());
          case DENSE_CONSTRAINTS -> {
            if (j < n - 6) {
              a.set(j, j, 1e-6 * value);
              for (int k = 1; k <= 6; k++) {
                a.set(j, n - k, Math.scalb(1 + random.nextDouble(), random.nextInt(-6, 7)));
              }
            }
          }
          case SURPLUS_CONSTRAINTS -> {
            if (j >= n / 4) {
              a.set(j, j % (n / 4), value).set(j, (j + 1) % (n / 4), 1);
            }
          }
        }
      }
      return a.build();
    }
  }
}
