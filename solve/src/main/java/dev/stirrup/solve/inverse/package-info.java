/** Entries of the inverse of a factored matrix. */
package dev.stirrup.solve.inverse;
