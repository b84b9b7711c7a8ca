package dev.stirrup.kernels.micro;

import dev.stirrup.kernels.Arithmetic;

/**
 * The micro-kernels of one arithmetic. Each call runs the vector form if that has been enabled, and
 * the scalar twin otherwise. Both give the same bits, so another thread may enable a kernel in the
 * middle of a factorization.
 */
public final class Kernels {
  private final boolean fused;
  private final Products scalarProducts;
  private final Tiles scalarTiles;
  private final Columns scalarColumns;
  private final Lanes scalarSystems;

  // These are written before the first bit of enabled, which publishes them.
  private Products vectorProducts;
  private Tiles vectorTiles;
  private Columns vectorColumns;
  private Lanes vectorSystems;
  private int lanes;
  private int shortest;

  /** The bits of the kernels whose vector form runs. */
  private volatile int enabled;

  /** Makes a set that runs the scalar twins. */
  public Kernels(Arithmetic arithmetic) {
    fused = arithmetic == Arithmetic.FUSED;
    scalarProducts = new ScalarProducts(fused);
    scalarTiles = new ScalarTiles(fused);
    scalarColumns = new ScalarColumns(fused);
    scalarSystems = new ScalarLanes(fused);
    vectorSystems = scalarSystems;
    vectorProducts = scalarProducts;
    vectorTiles = scalarTiles;
    vectorColumns = scalarColumns;
  }

  /** Switches one kernel to its vector form. Every call must give the same vector kernels. */
  public synchronized void enable(MicroKernel kernel, VectorKernels vector) {
    vectorProducts = vector.products();
    vectorTiles = vector.tiles();
    vectorColumns = vector.columns();
    vectorSystems = vector.systems();
    lanes = vector.lanes();
    shortest = vector.shortest();
    enabled |= kernel.bit;
  }

  /** Returns whether a kernel runs in its vector form. */
  public boolean isEnabled(MicroKernel kernel) {
    return (enabled & kernel.bit) != 0;
  }

  /** Returns whether {@link #addSpread} takes scattered rows in one masked step. */
  public boolean hasMasks() {
    return isEnabled(MicroKernel.ADD_SPREAD) && lanes == Tiles.STRIP;
  }

  /** Names the product kernel, such as {@code vector512-fused} or {@code scalar-unfused}. */
  public String name() {
    String width = isEnabled(MicroKernel.PRODUCT) ? "vector" + Double.SIZE * lanes : "scalar";
    return width + (fused ? "-fused" : "-unfused");
  }

  /**
   * Returns the product kernel. Its tile shape decides how B is packed, so a caller keeps it for as
   * long as it uses that B.
   */
  public Products products() {
    return isEnabled(MicroKernel.PRODUCT) ? vectorProducts : scalarProducts;
  }

  /** Returns the kernels that have one system in each lane. */
  public Lanes systems() {
    return isEnabled(MicroKernel.LANES) ? vectorSystems : scalarSystems;
  }

  private Tiles tiles(MicroKernel kernel) {
    return isEnabled(kernel) ? vectorTiles : scalarTiles;
  }

  private Columns columns(MicroKernel kernel, long count) {
    return isEnabled(kernel) && count >= shortest ? vectorColumns : scalarColumns;
  }

  /** Runs {@link Tiles#pack}. */
  public void pack(int rows, int depth, long from, long layout, long to, long stripBytes) {
    tiles(MicroKernel.PACK).pack(rows, depth, from, layout, to, stripBytes);
  }

  /** Runs {@link Tiles#unpack}. */
  public void unpack(int rows, int depth, long from, long stripBytes, long to, long layout) {
    tiles(MicroKernel.PACK).unpack(rows, depth, from, stripBytes, to, layout);
  }

  /** Runs {@link Tiles#scaleStrip}. */
  public void scaleStrip(
      int depth, long top, long bottom, long diagonal, long subdiagonal, long to) {
    tiles(MicroKernel.SCALE_STRIP).scaleStrip(depth, top, bottom, diagonal, subdiagonal, to);
  }

  /** Runs {@link Tiles#solve}. */
  public void solve(int rows, int width, long x, long triangle, long stripBytes) {
    tiles(MicroKernel.SOLVE).solve(rows, width, x, triangle, stripBytes);
  }

  /** Runs {@link Columns#zero}. */
  public void zero(long count, long x) {
    columns(MicroKernel.ZERO, count).zero(count, x);
  }

  /** Runs {@link Columns#maxAbs}. */
  public double maxAbs(int count, long x) {
    return (isEnabled(MicroKernel.MAX_ABS) && count >= lanes ? vectorColumns : scalarColumns)
        .maxAbs(count, x);
  }

  /** Runs {@link Columns#scale}. */
  public void scale(int count, double factor, long x, long to) {
    columns(MicroKernel.SCALE, count).scale(count, factor, x, to);
  }

  /** Runs {@link Columns#addScaled}. */
  public void addScaled(int count, double factor, long x, long y) {
    columns(MicroKernel.ADD_SCALED, count).addScaled(count, factor, x, y);
  }

  /** Runs {@link Columns#addSpread}. */
  public void addSpread(int count, long groups, int firstRows, long x, long y) {
    (isEnabled(MicroKernel.ADD_SPREAD) ? vectorColumns : scalarColumns)
        .addSpread(count, groups, firstRows, x, y);
  }

  /** Runs {@link Columns#subtractColumns}. */
  public void subtractColumns(int rows, int columns, long a, long layout, long x, long y) {
    columns(MicroKernel.SUBTRACT_COLUMNS, rows).subtractColumns(rows, columns, a, layout, x, y);
  }

  /** Runs {@link Columns#subtractDots}. */
  public void subtractDots(
      int rows, int columns, long a, long layout, long x, long y, long scratch) {
    (isEnabled(MicroKernel.SUBTRACT_DOTS) && rows >= Columns.PARTIAL_SUMS
            ? vectorColumns
            : scalarColumns)
        .subtractDots(rows, columns, a, layout, x, y, scratch);
  }
}
