package dev.stirrup.solve;

/**
 * A part of the solve with P·S·A·S·Pᵀ = L·D·Lᵀ. Vectors between two parts are in pivot order, as L
 * and D are; the first right-hand side and the last solution are in the caller's order.
 */
public enum PartialSolve {
  /** L·x = P·S·b, for b in the caller's order and x in pivot order. */
  LOWER,
  /** D·x = b, both in pivot order. The component of a zero pivot becomes 0. */
  DIAGONAL,
  /** Lᵀ·P·S⁻¹·x = b, for b in pivot order and x in the caller's order. */
  UPPER,
  /** D·Lᵀ·P·S⁻¹·x = b: {@link #DIAGONAL} and then {@link #UPPER}. */
  DIAGONAL_UPPER
}
