/** How the factorization of grid problems scales with their size and with the cores. */
@NullMarked
package dev.stirrup.bench.grid;

import org.jspecify.annotations.NullMarked;
