package dev.stirrup.kernels.micro;

import dev.stirrup.kernels.Arithmetic;
import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.VectorShape;

/**
 * The vector forms of the micro-kernels, for one arithmetic and one width.
 *
 * @param lanes the doubles in a vector
 * @param systems the kernels that have one system in each lane
 */
public record VectorKernels(
    int lanes, Products products, Tiles tiles, Columns columns, Lanes systems) {
  /** Loads the kernels for vectors of 2, 4 or 8 doubles. The Vector API must be present. */
  public static VectorKernels load(Arithmetic arithmetic, int lanes) {
    Variant variant = new Variant(arithmetic == Arithmetic.FUSED, lanes);
    MethodHandles.Lookup home = MethodHandles.lookup();
    String products = lanes == Tiles.STRIP ? "WideProducts" : "NarrowProducts";
    return new VectorKernels(
        lanes,
        (Products) Templates.instantiate(home, products, variant),
        (Tiles) Templates.instantiate(home, "VectorTiles", variant),
        (Columns) Templates.instantiate(home, "VectorColumns", variant),
        (Lanes) Templates.instantiate(home, "VectorLanes", variant));
  }

  /** Returns the doubles in the widest vector that the JVM supports, from 2 to 8. */
  public static int preferredLanes() {
    return Math.clamp(VectorShape.preferredShape().vectorBitSize() / Double.SIZE, 2, Tiles.STRIP);
  }

  /** Returns the shortest column that they take. Only the widest vectors have fast masks. */
  public int shortest() {
    return lanes == Tiles.STRIP ? 0 : lanes;
  }
}
