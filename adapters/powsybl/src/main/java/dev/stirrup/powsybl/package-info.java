/** Stirrup's LU behind PowSyBl's matrix factory. */
@NullMarked
package dev.stirrup.powsybl;

import org.jspecify.annotations.NullMarked;
