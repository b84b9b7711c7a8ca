package dev.stirrup.solve.sweep;

/**
 * How a caller's vector corresponds to the solver's. It is the same on the way in and out.
 *
 * @param variable the variable for each of the caller's indices
 * @param scale what each of the caller's entries is multiplied by
 */
public record Numbering(int[] variable, double[] scale) {}
