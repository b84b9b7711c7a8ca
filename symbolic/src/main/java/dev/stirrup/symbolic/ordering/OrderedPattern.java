package dev.stirrup.symbolic.ordering;

import dev.stirrup.symbolic.OrderingMethod;
import dev.stirrup.symbolic.OrderingStatistics;

/**
 * An ordering with its tree and column counts. Arrays are indexed by position in the ordering, and
 * nobody writes to them.
 *
 * @param permutation the variable at each position: a postorder of the tree once the held variables
 *     are seen as a single root
 * @param parent the exact elimination tree, -1 for a root
 * @param columnCount the exact length of each column of L, diagonal included
 * @param pairedWithNext whether positions k and k + 1 are a pair; k + 1 is then the parent of k
 * @param held how many of the last positions are held variables, in the caller's order
 * @param method the algorithm that gave the permutation: never AUTO, RACE or MATCHING
 * @param statistics what the ordering achieved and took
 */
public record OrderedPattern(
    int[] permutation,
    int[] parent,
    int[] columnCount,
    boolean[] pairedWithNext,
    int held,
    OrderingMethod method,
    OrderingStatistics statistics) {}
