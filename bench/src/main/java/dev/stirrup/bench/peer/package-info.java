/** Stirrup and the solvers it is compared with, behind one interface. */
@NullMarked
package dev.stirrup.bench.peer;

import org.jspecify.annotations.NullMarked;
