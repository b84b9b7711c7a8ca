package dev.stirrup.kernels.internal;

/** The register-blocked micro-kernels, on operands packed as {@link Tiles} describes. */
public interface Products {
  /**
   * Tile = A·Bᵀ for one to three strips of A and one of B. Each entry sums from zero over k in
   * ascending order.
   */
  void multiply(int strips, int depth, long a, long stripBytes, long b, long tile);

  /**
   * X = X·L⁻ᵀ for one strip of X, whose width is a multiple of {@link Tiles#STRIP}. L is packed and
   * unit lower triangular; only entries below its diagonal are read. Each entry subtracts its
   * products in ascending order.
   */
  void solve(int width, long x, long triangle, long stripBytes);
}
