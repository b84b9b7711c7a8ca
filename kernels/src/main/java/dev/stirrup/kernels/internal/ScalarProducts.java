package dev.stirrup.kernels.internal;

import static dev.stirrup.kernels.internal.Tiles.STEP;
import static dev.stirrup.kernels.internal.Tiles.STRIP;
import static dev.stirrup.kernels.internal.Tiles.TILE_ROWS;
import static dev.stirrup.memory.Raw.getDouble;
import static dev.stirrup.memory.Raw.putDouble;

/** The scalar twin of {@link VectorProducts}. */
final class ScalarProducts implements Products {
  private final boolean fused;

  ScalarProducts(boolean fused) {
    this.fused = fused;
  }

  @Override
  public void multiply(int strips, int depth, long a, long stripBytes, long b, long tile) {
    for (int i = 0; i < strips * STRIP; i += 4) {
      long rows = Packing.at(a, stripBytes, i, 0);
      for (int j = 0; j < STRIP; j += 2) {
        multiplyFourByTwo(depth, rows, b + 8L * j, tile + 8L * (i + j * TILE_ROWS));
      }
    }
  }

  private void multiplyFourByTwo(int depth, long a, long b, long tile) {
    boolean fuse = fused;
    double c00 = 0;
    double c10 = 0;
    double c20 = 0;
    double c30 = 0;
    double c01 = 0;
    double c11 = 0;
    double c21 = 0;
    double c31 = 0;
    for (long k = 0; k != depth * STEP; k += STEP) {
      double a0 = getDouble(a + k);
      double a1 = getDouble(a + k + 8);
      double a2 = getDouble(a + k + 16);
      double a3 = getDouble(a + k + 24);
      double b0 = getDouble(b + k);
      double b1 = getDouble(b + k + 8);
      c00 = fuse ? Math.fma(a0, b0, c00) : a0 * b0 + c00;
      c10 = fuse ? Math.fma(a1, b0, c10) : a1 * b0 + c10;
      c20 = fuse ? Math.fma(a2, b0, c20) : a2 * b0 + c20;
      c30 = fuse ? Math.fma(a3, b0, c30) : a3 * b0 + c30;
      c01 = fuse ? Math.fma(a0, b1, c01) : a0 * b1 + c01;
      c11 = fuse ? Math.fma(a1, b1, c11) : a1 * b1 + c11;
      c21 = fuse ? Math.fma(a2, b1, c21) : a2 * b1 + c21;
      c31 = fuse ? Math.fma(a3, b1, c31) : a3 * b1 + c31;
    }
    putFour(tile, c00, c10, c20, c30);
    putFour(tile + 8L * TILE_ROWS, c01, c11, c21, c31);
  }

  private static void putFour(long to, double x0, double x1, double x2, double x3) {
    putDouble(to, x0);
    putDouble(to + 8, x1);
    putDouble(to + 16, x2);
    putDouble(to + 24, x3);
  }

  @Override
  public void solve(int width, long x, long triangle, long stripBytes) {
    for (int j = 1; j < width; j++) {
      for (int k = 0; k < j; k++) {
        double l = getDouble(Packing.at(triangle, stripBytes, j, k));
        for (long i = 0; i != STEP; i += 8) {
          double negated = -getDouble(x + k * STEP + i);
          double sum = getDouble(x + j * STEP + i);
          putDouble(x + j * STEP + i, fused ? Math.fma(negated, l, sum) : negated * l + sum);
        }
      }
    }
  }
}
