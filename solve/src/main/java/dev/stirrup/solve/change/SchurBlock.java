package dev.stirrup.solve.change;

import dev.stirrup.kernels.Arithmetic;
import dev.stirrup.kernels.blocked.Sweeps;
import dev.stirrup.kernels.micro.Kernels;
import dev.stirrup.kernels.pivoting.DenseFactors;
import dev.stirrup.kernels.pivoting.PairInverse;
import dev.stirrup.kernels.pivoting.TwoByTwo;
import dev.stirrup.memory.Blocks;
import dev.stirrup.memory.Raw;

/**
 * The dense Schur complement C - Bᵀ·A⁻¹·B of a {@link Border}, and its factorization.
 *
 * <p>Its entries are kept, and it is factored afresh after each change. That costs more than
 * updating the factors, but no error accumulates, and no order of changes is unstable.
 */
final class SchurBlock {
  /** The lower triangle by rows, with a row for each of the border's columns. */
  final double[] entries;

  /** For each column, the size of the terms that its diagonal entry was summed from. */
  final double[] mass;

  /** The power of two that scales each live column, so that its mass is about 1. */
  final double[] scale;

  private final Border border;
  private final DenseFactors factors;
  private final PairInverse inverse = new PairInverse();
  private final long vector;
  private double largest;

  SchurBlock(Border border, Arithmetic arithmetic, Blocks memory) {
    this.border = border;
    entries = new double[row(2 * border.capacity)];
    mass = new double[2 * border.capacity];
    scale = new double[border.capacity];
    factors = new DenseFactors(arithmetic, memory);
    factors.begin(border.capacity);
    vector = memory.allocate(8L * border.capacity);
  }

  /** Returns where a row starts in {@link #entries}. */
  static int row(int column) {
    return column * (column + 1) / 2;
  }

  private double entry(int i, int j) {
    return entries[row(border.live[Math.max(i, j)]) + border.live[Math.min(i, j)]];
  }

  /** Factors the live part, and returns false if anything overflowed. */
  boolean factor() {
    int order = border.liveCount;
    for (int k = 0; k < order; k++) {
      double size = mass[border.live[k]];
      if (!(size <= Double.MAX_VALUE)) {
        return false;
      }
      scale[k] = size > 0 ? Math.scalb(1.0, -(Math.getExponent(size) >> 1)) : 0;
    }
    for (int k = 0; k < order; k++) {
      scale[k] = scale[k] > 0 ? scale[k] : scaleByNeighbours(k);
    }
    factors.begin(order);
    largest = 1;
    for (int j = 0; j < order; j++) {
      for (int i = j; i < order; i++) {
        double scaled = entry(i, j) * scale[i] * scale[j];
        largest = Math.max(largest, Math.abs(scaled));
        Raw.putDouble(factors.panel.at(i, j), scaled);
      }
    }
    return factors.factor(0);
  }

  /** Scales an added row that has entries only in other added rows. */
  private double scaleByNeighbours(int k) {
    double size = 0;
    for (int j = 0; j < border.liveCount; j++) {
      double entry = Math.abs(entry(k, j));
      size = Math.max(size, scale[j] > 0 ? entry * scale[j] : Math.sqrt(entry));
    }
    return size > 0 ? Math.scalb(1.0, -Math.getExponent(size)) : 1;
  }

  int negative() {
    return factors.negative();
  }

  /** Returns the least size of a pivot, relative to the terms that the block was summed from. */
  double smallestPivot() {
    double smallest = Double.POSITIVE_INFINITY;
    for (int k = 0; k < border.liveCount; k++) {
      double a = factors.diagonal(k);
      double b = factors.subdiagonal(k);
      smallest =
          Math.min(smallest, b == 0 ? Math.abs(a) : TwoByTwo.size(a, b, factors.diagonal(++k)));
    }
    return smallest / largest;
  }

  /** Solves in place, for a vector with an entry for each live column. */
  void solve(double[] z) {
    int order = border.liveCount;
    Kernels kernels = factors.workspace.context.kernels();
    for (int k = 0; k < order; k++) {
      int i = factors.index(k);
      Raw.putDouble(vector + 8L * k, z[i] * scale[i]);
    }
    Sweeps.forward(kernels, order, order, factors.panel.address, vector);
    for (int k = 0; k < order; k++) {
      long entry = vector + 8L * k;
      if (factors.subdiagonal(k) == 0) {
        Sweeps.divide(kernels, 1, factors.diagonal(k), entry);
      } else {
        inverse.set(factors.diagonal(k), factors.subdiagonal(k), factors.diagonal(++k));
        inverse.apply(1, entry, entry + 8);
      }
    }
    Sweeps.backward(
        kernels, order, order, factors.panel.address, vector, factors.workspace.context.tile());
    for (int k = 0; k < order; k++) {
      int i = factors.index(k);
      z[i] = Raw.getDouble(vector + 8L * k) * scale[i];
    }
  }

  /** Keeps the rows and columns of the live part, as the border is about to. */
  void commit() {
    for (int i = 0; i < border.liveCount; i++) {
      for (int j = 0; border.live[i] != i && j <= i; j++) {
        entries[row(i) + j] = entry(i, j);
      }
      mass[i] = mass[border.live[i]];
    }
  }
}
