package dev.stirrup.symbolic.pairing;

import dev.stirrup.symbolic.ordering.OrderedPattern;
import org.jspecify.annotations.Nullable;

/**
 * An ordering, and the scaling under which its pivots were judged.
 *
 * @param pattern the ordering with its tree
 * @param scaling the diagonal of S by original index, or null if the values were not looked at
 * @param pairs how many pairs of variables were ordered together
 * @param provisional whether a dissection that would repay a few factorizations was left out
 */
public record PairedOrdering(
    OrderedPattern pattern, double @Nullable [] scaling, int pairs, boolean provisional) {}
