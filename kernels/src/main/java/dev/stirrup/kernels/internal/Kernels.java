package dev.stirrup.kernels.internal;

import dev.stirrup.kernels.Arithmetic;

/**
 * A matching set of micro-kernels. All sets of one arithmetic give the same bits, so a caller may
 * change sets at any time.
 *
 * @param arithmetic how products are added
 * @param lanes the doubles in a vector, or 0 for the scalar twins
 * @param products products and triangular solves on strips
 * @param tiles packing and unpacking
 * @param columns kernels on columns
 */
public record Kernels(
    Arithmetic arithmetic, int lanes, Products products, Tiles tiles, Columns columns) {
  private static final Kernels SCALAR_FUSED = of(Arithmetic.FUSED, 0);
  private static final Kernels SCALAR_UNFUSED = of(Arithmetic.UNFUSED, 0);

  /** Makes a set of the given width, 0 being scalar. Outside tests, use {@link #fastest}. */
  public static Kernels of(Arithmetic arithmetic, int lanes) {
    boolean fused = arithmetic == Arithmetic.FUSED;
    if (lanes == 0) {
      return new Kernels(
          arithmetic, 0, new ScalarProducts(fused), new ScalarTiles(), new ScalarColumns(fused));
    }
    Variant variant = new Variant(fused, lanes);
    return new Kernels(
        arithmetic,
        lanes,
        variant.instantiate("VectorProducts", Products.class),
        variant.instantiate("VectorTiles", Tiles.class),
        variant.instantiate("VectorColumns", Columns.class));
  }

  /** Returns the scalar twins. */
  public static Kernels scalar(Arithmetic arithmetic) {
    return arithmetic == Arithmetic.FUSED ? SCALAR_FUSED : SCALAR_UNFUSED;
  }

  /** Returns the set that is fastest on this JVM once compiled. */
  public static Kernels fastest(Arithmetic arithmetic) {
    return arithmetic == Arithmetic.FUSED ? Fused.FASTEST : Unfused.FASTEST;
  }

  /** Returns a name such as {@code vector512-fused} or {@code scalar-unfused}. */
  public String name() {
    String width = lanes == 0 ? "scalar" : "vector" + 64 * lanes;
    return width + (arithmetic == Arithmetic.FUSED ? "-fused" : "-unfused");
  }

  private static final class Fused {
    // Without the instruction, a vector FMA falls back on BigDecimal lane by lane.
    static final Kernels FASTEST =
        Platform.preferredArithmetic() == Arithmetic.FUSED
            ? of(Arithmetic.FUSED, Platform.lanes())
            : SCALAR_FUSED;
  }

  private static final class Unfused {
    static final Kernels FASTEST = of(Arithmetic.UNFUSED, Platform.lanes());
  }
}
