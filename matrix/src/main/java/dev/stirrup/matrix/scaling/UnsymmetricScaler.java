package dev.stirrup.matrix.scaling;

import java.util.Arrays;

/**
 * Row and column scalings R·A·C of a square matrix, in powers of two. Not thread-safe.
 *
 * <p>The matrix comes as compressed columns with finite values, its rows in any order. The
 * workspace grows to the largest matrix seen, and otherwise nothing is allocated.
 */
public final class UnsymmetricScaler {
  private double[] rowLargest = new double[0];
  private Assignment problem = new Assignment(0, 0);
  private ShortestAugmentingPaths paths = new ShortestAugmentingPaths(problem);

  /** Creates a scaler with an empty workspace. */
  public UnsymmetricScaler() {}

  /** Makes room for both scalings of any matrix up to this order and number of entries. */
  public void reserve(int m, int entries) {
    reserveRows(m);
    int order = problem.rowDual.length;
    int room = problem.row.length;
    if (m > order || entries > room) {
      // Successive bases differ a little in size, so growth leaves some room.
      int grown = entries > room ? Math.max(entries, room + room / 2) : room;
      problem = new Assignment(Math.max(m, order), grown);
      paths = new ShortestAugmentingPaths(problem);
    }
  }

  /** Brings the largest entry of every row and column that has one into [1/4, 2) (Ruiz 2001). */
  public void equilibrate(
      int m, int[] start, int[] row, double[] values, double[] rowScale, double[] columnScale) {
    reserveRows(m);
    double[] rowLargest = this.rowLargest;
    Arrays.fill(rowScale, 0, m, 1);
    Arrays.fill(columnScale, 0, m, 1);
    boolean changed = true;
    for (int pass = 0; changed && pass < Ruiz.MAX_PASSES; pass++) {
      changed = false;
      Arrays.fill(rowLargest, 0, m, 0);
      for (int j = 0; j < m; j++) {
        double largest = 0;
        for (int p = start[j]; p < start[j + 1]; p++) {
          int i = row[p];
          double size = Math.abs(values[p]) * (rowScale[i] * columnScale[j]);
          largest = Math.max(largest, size);
          rowLargest[i] = Math.max(rowLargest[i], size);
        }
        changed |= step(columnScale, j, largest);
      }
      for (int i = 0; i < m; i++) {
        changed |= step(rowScale, i, rowLargest[i]);
      }
    }
  }

  /**
   * Brings the entries of a maximum-product matching near 1, with none far above.
   *
   * @return false if the matrix is structurally singular or the factors spread too far; the result
   *     is then that of {@link #equilibrate}
   */
  public boolean match(
      int m, int[] start, int[] row, double[] values, double[] rowScale, double[] columnScale) {
    equilibrate(m, start, row, values, rowScale, columnScale);
    reserve(m, start[m] - start[0]);
    Assignment a = problem;
    a.n = m;
    int count = 0;
    for (int j = 0; j < m; j++) {
      for (int p = start[j]; p < start[j + 1]; p++) {
        if (values[p] != 0) {
          a.row[count] = row[p];
          a.cost[count++] = -Exponents.log(values[p]);
        }
      }
      a.start[j + 1] = count;
    }
    a.reset(rowScale);
    if (paths.solve() < m || !safe(a.rowDual, rowScale) || !safe(a.columnDual, columnScale)) {
      return false;
    }
    for (int k = 0; k < m; k++) {
      rowScale[k] = Exponents.factor(exponent(a.rowDual[k]));
      columnScale[k] = Exponents.factor(exponent(a.columnDual[k]));
    }
    return true;
  }

  private boolean safe(long[] dual, double[] equilibration) {
    long least = 0;
    long most = 0;
    for (int k = 0; k < problem.n; k++) {
      long exponent = exponent(dual[k]);
      if (exponent < Exponents.MIN || exponent > Exponents.MAX) {
        return false;
      }
      least = Math.min(least, exponent - Math.getExponent(equilibration[k]));
      most = Math.max(most, exponent - Math.getExponent(equilibration[k]));
    }
    return most - least <= Scaler.MAX_SPREAD;
  }

  private static long exponent(long dual) {
    return (dual + Exponents.ONE / 2) >> Exponents.FRACTION_BITS;
  }

  /** Divides a factor by about the root of its line's largest entry; tells whether it was off. */
  private static boolean step(double[] scale, int k, double largest) {
    int shift = largest == 0 ? 0 : -((Exponents.of(largest) + 1) >> 1);
    double old = scale[k];
    scale[k] = Exponents.factor(Math.getExponent(old) + shift);
    return scale[k] != old;
  }

  private void reserveRows(int m) {
    if (m > rowLargest.length) {
      rowLargest = new double[m];
    }
  }
}
