/**
 * Programs that factor and solve one system in each vector lane.
 *
 * <p>A program is a record of the arithmetic that the general path does on one plan, when every
 * pivot passes in the planned order. It repeats each rounding, so a change to the order of a sum in
 * a small front must be made here too.
 */
package dev.stirrup.solve.batch;
