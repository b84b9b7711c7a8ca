package dev.stirrup.matrix;

import java.util.OptionalInt;

/**
 * What scaling the latest factorization used. The three counts run over all factorizations of one
 * pattern by one solver.
 *
 * @param applied the method whose factors were used; never {@link ScalingMethod#AUTO}
 * @param why the reason, as a phrase for people to read
 * @param unmatchedRows rows that the latest factorization's matching left out; 0 if none ran
 * @param structuralRank the size of a largest matching of the nonzero entries, where one was found
 * @param fallbacks how often a scaling was unsafe and gave way to another
 * @param retries how often a factorization was repeated under a stronger scaling
 * @param cacheHits how often a scaling from the analysis or an earlier call served unchanged
 */
public record ScalingReport(
    ScalingMethod applied,
    String why,
    int unmatchedRows,
    OptionalInt structuralRank,
    long fallbacks,
    long retries,
    long cacheHits) {}
