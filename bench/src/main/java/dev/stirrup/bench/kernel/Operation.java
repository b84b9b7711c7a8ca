package dev.stirrup.bench.kernel;

/** The dense operations that are timed, all on square matrices. */
public enum Operation {
  /** C -= A·Bᵀ. */
  GEMM("GEMM", "dgemm", 2),
  /** The lower triangle of C -= A·D·Aᵀ. OpenBLAS has no D, and does without. */
  SCHUR("Schur update", "dsyrk", 1),
  /** C = C·L⁻ᵀ for the unit lower triangle L of B. */
  TRSM("TRSM", "dtrsm", 1),
  /** P·A·Pᵀ = L·D·Lᵀ, after a copy of A's lower triangle. */
  BUNCH_KAUFMAN("Bunch-Kaufman", "dsytrf", 1.0 / 3);

  private final String label;
  private final String routine;
  private final double flopsPerCube;

  Operation(String label, String routine, double flopsPerCube) {
    this.label = label;
    this.routine = routine;
    this.flopsPerCube = flopsPerCube;
  }

  String label() {
    return label + " (`" + routine + "`)";
  }

  double flops(int order) {
    return flopsPerCube * order * order * order;
  }
}
