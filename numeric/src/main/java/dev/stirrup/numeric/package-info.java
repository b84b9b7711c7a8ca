/**
 * The numeric factorization P·S·A·S·Pᵀ = L·D·Lᵀ: assembly, pivoting and the storage of the result.
 * Internal; users hold a {@code Solver}.
 */
package dev.stirrup.numeric;
