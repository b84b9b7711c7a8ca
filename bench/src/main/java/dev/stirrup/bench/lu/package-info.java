/** The simplex basis engine against ojAlgo, GLPK and KLU, on recorded simplex traces. */
package dev.stirrup.bench.lu;
