/**
 * Code that is generated for the tiny fronts of one pattern, and gives the bits of the loops that
 * it replaces.
 *
 * <p>Each shape of front gets one method for its factorization and one for each sweep, without
 * loops and with its values in local variables. Fronts of one shape share those methods, so the
 * code of a pattern with many stages stays in the instruction cache, and is compiled in a moment.
 */
package dev.stirrup.numeric.generated;
