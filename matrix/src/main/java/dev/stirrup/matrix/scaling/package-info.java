/** Equilibration, weighted matchings, and the policies that choose between them. */
package dev.stirrup.matrix.scaling;
