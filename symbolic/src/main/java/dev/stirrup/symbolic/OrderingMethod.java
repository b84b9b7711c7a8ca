package dev.stirrup.symbolic;

/**
 * How the elimination order is chosen. The three dissections are Stirrup's own, in the style of the
 * packages that they are named after.
 */
public enum OrderingMethod {
  /** A greedy ordering, and dissection too where the predicted flops could repay it. */
  AUTO,
  /** Both greedy orderings and all three dissections; the cheapest factor wins. */
  RACE,
  /** Approximate minimum degree. */
  AMD,
  /** Approximate minimum fill. */
  AMF,
  /** Nested dissection with heavy-edge coarsening and Fiduccia-Mattheyses refinement. */
  METIS,
  /** Nested dissection with graph compression and band refinement. */
  SCOTCH,
  /** Nested dissection with data reduction and max-flow improvement. */
  KAHIP,
  /** Large off-diagonal entries are paired as 2×2 pivots, and the pairs ordered as by AUTO. */
  MATCHING,
  /** The variables as they are numbered. */
  NATURAL,
  /** The permutation given in the options. */
  USER
}
