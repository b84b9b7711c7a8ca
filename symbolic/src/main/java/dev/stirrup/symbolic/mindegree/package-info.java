/** Greedy orderings on a quotient graph: approximate minimum degree and minimum fill. */
package dev.stirrup.symbolic.mindegree;
