package dev.stirrup.lu.basis;

/**
 * What makes a pivot acceptable. Every test is relative to the pivot's own column, so scaling a
 * column changes no decision.
 *
 * @param sparseThreshold the least ratio to the largest active entry, where fill is at stake
 * @param denseThreshold the same ratio in dense blocks, where only a row swap is
 * @param singularTolerance the ratio to the column's largest original entry that counts as zero
 */
public record PivotRule(double sparseThreshold, double denseThreshold, double singularTolerance) {
  /** Returns the magnitude up to which a pivot in the given column of the basis counts as zero. */
  public double negligible(Columns basis, int slot) {
    return singularTolerance * basis.largest(slot);
  }
}
