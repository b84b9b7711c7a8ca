package dev.stirrup.matrix;

/**
 * What was found while a matrix was built from its input.
 *
 * @param duplicatesSummed entries that were added to an earlier one at the same position
 * @param entriesDropped out-of-range entries that lenient input left out
 * @param diagonalsMissing diagonal positions with no entry; a stored zero is an entry
 */
public record InputReport(int duplicatesSummed, int entriesDropped, int diagonalsMissing) {}
