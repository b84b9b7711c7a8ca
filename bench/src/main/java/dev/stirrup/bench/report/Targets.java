package dev.stirrup.bench.report;

import java.util.Collection;

/** Measured figures beside their targets. A figure that was not measured gets no row. */
public final class Targets {
  private final Table table = new Table("figure", "measured", "target", "met");

  /** Adds a figure that should not exceed a limit. */
  public void atMost(String figure, double measured, double limit) {
    add(figure, measured, "≤ " + Figures.number(limit), measured <= limit);
  }

  /** Adds a figure that should reach a limit. */
  public void atLeast(String figure, double measured, double limit) {
    add(figure, measured, "≥ " + Figures.number(limit), measured >= limit);
  }

  /** Adds the geometric mean of ratios, saying how many of them were measured. */
  public void meanAtMost(String figure, Collection<Double> ratios, double limit) {
    long measured = ratios.stream().filter(ratio -> !ratio.isNaN()).count();
    String of = measured == ratios.size() ? "" + measured : measured + " out of " + ratios.size();
    atMost(figure + ", geometric mean of " + of, Figures.geometricMean(ratios), limit);
  }

  /** Adds the largest of some figures. */
  public void worstAtMost(String figure, Collection<Double> values, double limit) {
    atMost(figure + ", worst", Figures.largest(values), limit);
  }

  Table table() {
    return table;
  }

  private void add(String figure, double measured, String target, boolean met) {
    if (!Double.isNaN(measured)) {
      table.add(figure, Figures.number(measured), target, met ? "yes" : "**no**");
    }
  }
}
