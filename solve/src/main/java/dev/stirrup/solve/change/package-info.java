/** Changes to a factored matrix, held as a border and solved through its Schur complement. */
package dev.stirrup.solve.change;
