/** Stirrup's solvers behind EJML's interface for sparse linear solvers. */
@NullMarked
package dev.stirrup.ejml;

import org.jspecify.annotations.NullMarked;
