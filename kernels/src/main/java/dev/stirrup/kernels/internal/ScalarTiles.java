package dev.stirrup.kernels.internal;

import static dev.stirrup.memory.Raw.getDouble;
import static dev.stirrup.memory.Raw.putDouble;

/** The scalar twin of {@link VectorTiles}. */
final class ScalarTiles implements Tiles {
  @Override
  public void pack(int rows, int depth, long from, long layout, long to, long stripBytes) {
    int padded = Tiles.strips(rows) * STRIP;
    for (int k = 0; k < depth; k++) {
      long column = Layout.at(from, layout, 0, k);
      for (int i = 0; i < padded; i++) {
        putDouble(Packing.at(to, stripBytes, i, k), i < rows ? getDouble(column + 8L * i) : 0);
      }
    }
  }

  @Override
  public void unpack(int rows, int depth, long from, long stripBytes, long to, long layout) {
    for (int k = 0; k < depth; k++) {
      long column = Layout.at(to, layout, 0, k);
      for (int i = 0; i < rows; i++) {
        putDouble(column + 8L * i, getDouble(Packing.at(from, stripBytes, i, k)));
      }
    }
  }

  @Override
  public void subtract(
      int rows, int columns, int diagonal, long tile, long c, long layout, boolean overwrite) {
    for (int j = 0; j < columns; j++) {
      long column = Layout.at(c, layout, 0, j);
      for (int i = Math.max(0, j + diagonal); i < rows; i++) {
        double old = overwrite ? 0 : getDouble(column + 8L * i);
        putDouble(column + 8L * i, old - getDouble(tile + 8L * (i + j * TILE_ROWS)));
      }
    }
  }

  @Override
  public void scale(int depth, long from, long diagonal, long subdiagonal, long to) {
    int k = 0;
    while (k < depth) {
      double a = getDouble(diagonal + 8L * k);
      double b = getDouble(subdiagonal + 8L * k);
      if (b == 0) {
        for (long i = k * STEP; i != (k + 1) * STEP; i += 8) {
          putDouble(to + i, getDouble(from + i) * a);
        }
        k++;
      } else {
        scalePair(from + k * STEP, a, b, getDouble(diagonal + 8L * k + 8), to + k * STEP);
        k += 2;
      }
    }
  }

  private static void scalePair(long from, double a, double b, double c, long to) {
    for (long i = 0; i != STEP; i += 8) {
      double x = getDouble(from + i);
      double y = getDouble(from + STEP + i);
      putDouble(to + i, x * a + y * b);
      putDouble(to + STEP + i, x * b + y * c);
    }
  }
}
