/** Substitution with the factors, for one right-hand side or many, and iterative refinement. */
package dev.stirrup.solve.sweep;
