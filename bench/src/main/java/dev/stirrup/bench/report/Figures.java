package dev.stirrup.bench.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collection;
import java.util.Locale;
import org.apache.commons.math3.stat.StatUtils;

/** Summaries of measurements and their form in a table. NaN stands for "not measured". */
public final class Figures {
  private Figures() {}

  /** Returns the median, or NaN of nothing. */
  public static double median(Collection<Double> values) {
    return StatUtils.percentile(unboxed(values), 50);
  }

  /** Returns the geometric mean of what was measured. */
  public static double geometricMean(Collection<Double> values) {
    return StatUtils.geometricMean(unboxed(values));
  }

  /** Returns the largest of what was measured. */
  public static double largest(Collection<Double> values) {
    return StatUtils.max(unboxed(values));
  }

  /** Returns the smallest of what was measured. */
  public static double smallest(Collection<Double> values) {
    return StatUtils.min(unboxed(values));
  }

  /** Formats to three significant digits. */
  public static String number(double value) {
    return Double.isFinite(value)
        ? new BigDecimal(value).round(new MathContext(3)).stripTrailingZeros().toPlainString()
        : "–";
  }

  /** Formats to two decimals. */
  public static String ratio(double value) {
    return Double.isFinite(value) ? String.format(Locale.ROOT, "%.2f", value) : "–";
  }

  /** Formats a whole number in groups of three digits. */
  public static String count(long value) {
    return String.format(Locale.ROOT, "%,d", value);
  }

  /** Formats an error to one digit. */
  public static String error(double value) {
    return String.format(Locale.ROOT, "%.0e", value);
  }

  private static double[] unboxed(Collection<Double> values) {
    return values.stream().mapToDouble(v -> v).filter(v -> !Double.isNaN(v)).toArray();
  }
}
