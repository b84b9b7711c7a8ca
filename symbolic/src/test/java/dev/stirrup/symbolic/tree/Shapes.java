package dev.stirrup.symbolic.tree;

import dev.stirrup.matrix.internal.Csc;
import dev.stirrup.symbolic.graph.Graph;
import java.util.Random;
import java.util.stream.LongStream;

/** Patterns of any size, as lower triangles. */
public final class Shapes {
  private final int n;
  private final LongStream.Builder edges = LongStream.builder();

  public Shapes(int n) {
    this.n = n;
  }

  public Shapes join(int a, int b) {
    edges.add((long) Math.min(a, b) << 32 | Math.max(a, b));
    return this;
  }

  public Csc lower() {
    long[] sorted = edges.build().sorted().toArray();
    int[] start = new int[n + 1];
    int[] row = new int[sorted.length];
    int count = 0;
    for (int p = 0; p < sorted.length; p++) {
      if (p == 0 || sorted[p] != sorted[p - 1]) {
        row[count++] = (int) sorted[p];
        start[(int) (sorted[p] >> 32) + 1]++;
      }
    }
    for (int j = 0; j < n; j++) {
      start[j + 1] += start[j];
    }
    return new Csc(n, n, start, row);
  }

  /** Anything from isolated vertices to nearly full, sometimes with a few long rows. */
  public static Csc random(int n, Random random) {
    var shape = new Shapes(n);
    int hubs = random.nextInt(3);
    for (int e = random.nextInt(1 + n * (1 << random.nextInt(4))); e > 0; e--) {
      int bound = hubs > 0 && random.nextInt(4) == 0 ? Math.min(n, hubs) : n;
      shape.join(random.nextInt(bound), random.nextInt(n));
    }
    return shape.lower();
  }

  public static Csc chain(int n) {
    return arrow(n, 0);
  }

  /** A chain whose first vertices are joined to all others. */
  public static Csc arrow(int n, int hubs) {
    var shape = new Shapes(n);
    for (int v = 1; v < n; v++) {
      shape.join(v - 1, v);
      for (int hub = 0; hub < hubs; hub++) {
        shape.join(hub, v);
      }
    }
    return shape.lower();
  }

  /** Disjoint stars of the given size, each with its centre first. */
  public static Csc stars(int n, int size) {
    var shape = new Shapes(n);
    for (int v = 0; v < n; v++) {
      shape.join(v - v % size, v);
    }
    return shape.lower();
  }

  public static Csc grid(int x, int y, int z) {
    var shape = new Shapes(x * y * z);
    for (int v = 0; v < x * y * z; v++) {
      shape.join(v, v % x > 0 ? v - 1 : v);
      shape.join(v, v / x % y > 0 ? v - x : v);
      shape.join(v, v >= x * y ? v - x * y : v);
    }
    return shape.lower();
  }

  public static Graph weighted(Csc lower, Random random) {
    Graph plain = Graph.of(lower);
    int[] weight = random.ints(plain.n(), 1, 2 + random.nextInt(4)).toArray();
    return new Graph(plain.n(), plain.start(), plain.adjacent(), weight);
  }

  public static int[] shuffled(int n, Random random) {
    int[] order = new int[n];
    for (int k = 0; k < n; k++) {
      int other = random.nextInt(k + 1);
      order[k] = order[other];
      order[other] = k;
    }
    return order;
  }
}
