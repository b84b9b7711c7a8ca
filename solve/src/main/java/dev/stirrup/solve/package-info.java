/**
 * The sparse symmetric indefinite solver. Start at {@link dev.stirrup.solve.Solver}.
 *
 * <p>A numerical outcome is a {@link dev.stirrup.solve.FactorStatus}. A caller's mistake is an
 * exception that names its cause and changes nothing. Indices count from 0.
 */
package dev.stirrup.solve;
