/** The sparse solvers, each in a process of its own, taking turns on the same matrices. */
@NullMarked
package dev.stirrup.bench.sparse;

import org.jspecify.annotations.NullMarked;
