/** Nested dissection orderings. */
package dev.stirrup.symbolic.dissection;
