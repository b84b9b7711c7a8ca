package dev.stirrup.lu;

import dev.stirrup.matrix.SparseMatrix;

/**
 * A copy of the factors P·R·B·C·Q = L·U, where R and C are the diagonal scalings. Entry (i, j) of
 * L·U is entry ({@code rowOrder[i]}, {@code columnOrder[j]}) of R·B·C.
 *
 * @param lower L, with its unit diagonal
 * @param upper U
 * @param rowOrder P, as the row of B eliminated at each step
 * @param columnOrder Q, as the slot eliminated at each step
 * @param rowScale R, by row of B; all ones without scaling
 * @param columnScale C, by slot; all ones without scaling
 */
public record LuFactors(
    SparseMatrix lower,
    SparseMatrix upper,
    int[] rowOrder,
    int[] columnOrder,
    double[] rowScale,
    double[] columnScale) {}
