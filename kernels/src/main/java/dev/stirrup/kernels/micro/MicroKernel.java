package dev.stirrup.kernels.micro;

/** The kernels that have a vector form. Those that save the most time come first. */
public enum MicroKernel {
  /** {@link Products#subtractTile}. */
  PRODUCT,
  /** {@link Tiles#scaleStrip}. */
  SCALE_STRIP,
  /** {@link Tiles#pack} and {@link Tiles#unpack}. */
  PACK,
  /** {@link Columns#addSpread}. */
  ADD_SPREAD,
  /** {@link Columns#addScaled}. */
  ADD_SCALED,
  /** {@link Columns#subtractColumns}. */
  SUBTRACT_COLUMNS,
  /** {@link Tiles#solve}. */
  SOLVE,
  /** {@link Columns#scale}. */
  SCALE,
  /** {@link Columns#maxAbs}. */
  MAX_ABS,
  /** {@link Columns#zero}. */
  ZERO,
  /** {@link Columns#subtractDots}. */
  SUBTRACT_DOTS,
  /** All of {@link Lanes}. They are compiled only for a caller that asks for them. */
  LANES;

  @SuppressWarnings("EnumOrdinal")
  final int bit = 1 << ordinal();
}
