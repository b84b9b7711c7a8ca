/** Orderings that look at the values, so that few pivots are delayed. */
package dev.stirrup.symbolic.pairing;
