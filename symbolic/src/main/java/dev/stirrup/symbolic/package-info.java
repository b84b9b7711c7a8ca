/** Fill-reducing orderings and the analysis of a sparse symmetric pattern. */
package dev.stirrup.symbolic;
