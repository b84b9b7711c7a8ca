/** Stirrup's solvers as decompositions for ojAlgo's convex solver. */
@NullMarked
package dev.stirrup.ojalgo;

import org.jspecify.annotations.NullMarked;
