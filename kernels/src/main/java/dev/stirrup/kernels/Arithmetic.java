package dev.stirrup.kernels;

/**
 * How a product is added to a sum. Within one arithmetic, results have the same bits everywhere.
 */
public enum Arithmetic {
  /** One rounding for {@code a * b + c}. Needs hardware with fused multiply-add to be fast. */
  FUSED,
  /** The product and the sum are each rounded. */
  UNFUSED
}
