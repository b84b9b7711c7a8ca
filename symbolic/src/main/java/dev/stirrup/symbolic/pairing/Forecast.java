package dev.stirrup.symbolic.pairing;

/**
 * What a {@link DelayPredictor} expects of an ordering once its delays are counted.
 *
 * @param order the order in which the variables became pivots
 * @param cost the expected time of a factorization, in flops
 * @param baseCost the same if no pivot were delayed
 */
record Forecast(PivotOrder order, double cost, double baseCost) {}
