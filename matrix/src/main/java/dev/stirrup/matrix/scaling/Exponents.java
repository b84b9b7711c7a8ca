package dev.stirrup.matrix.scaling;

/** Powers of two and fixed-point logarithms, by bit operations that every machine agrees on. */
final class Exponents {
  /**
   * The range of a scale factor's exponent. The product of two factors is then finite and not zero,
   * so a scaled entry can be multiplied out in any order.
   */
  static final int MIN = -512;

  static final int MAX = 511;

  /** Fraction bits of a logarithm. More tell closer entries apart; fewer give quicker matchings. */
  static final int FRACTION_BITS = 4;

  /** The fixed-point logarithm of 2. */
  static final int ONE = 1 << FRACTION_BITS;

  /** Stands for the exponent of zero: far below any other, even with factors added. */
  static final int ZERO = -(1 << 20);

  private static final int SUBNORMAL_LIFT = 64;
  private static final int MANTISSA_BITS = 52;
  private static final int TABLE_BITS = 8;
  private static final byte[] MANTISSA_LOG = mantissaLogs();

  private Exponents() {}

  /** Returns 2^exponent, for the exponent of a normal number. */
  static double power(int exponent) {
    return Double.longBitsToDouble((long) (exponent + Double.MAX_EXPONENT) << MANTISSA_BITS);
  }

  /** Returns the allowed scale factor nearest to 2^exponent. */
  static double factor(long exponent) {
    return power((int) Math.max(MIN, Math.min(MAX, exponent)));
  }

  /** Returns ⌊log₂|value|⌋, also for a subnormal value, or {@link #ZERO}. */
  static int of(double value) {
    // Zeros come in no order that a processor could predict, so only a subnormal takes a branch.
    long size = Double.doubleToRawLongBits(value) & Long.MAX_VALUE;
    if (((size - 1) >>> MANTISSA_BITS) == 0) {
      return Math.getExponent(value * power(SUBNORMAL_LIFT)) - SUBNORMAL_LIFT;
    }
    int ifZero = (int) ((size - 1) >> 63) & (ZERO + Double.MAX_EXPONENT);
    return (int) (size >>> MANTISSA_BITS) - Double.MAX_EXPONENT + ifZero;
  }

  /** Returns ONE·log₂|value| to within one unit, for a finite value that is not zero. */
  static int log(double value) {
    double normal = Math.abs(value) < Double.MIN_NORMAL ? value * power(SUBNORMAL_LIFT) : value;
    int leading = (int) (Double.doubleToRawLongBits(normal) >>> (MANTISSA_BITS - TABLE_BITS));
    return of(value) * ONE + MANTISSA_LOG[leading & ((1 << TABLE_BITS) - 1)];
  }

  /** Returns the {@link #log} of the value that two factors scale to 2^exponent. */
  static int bound(int exponent, double rowFactor, double columnFactor) {
    return (exponent - Math.getExponent(rowFactor) - Math.getExponent(columnFactor)) * ONE;
  }

  private static byte[] mantissaLogs() {
    byte[] table = new byte[1 << TABLE_BITS];
    for (int k = 0; k < table.length; k++) {
      double mantissa = 1 + (k + 0.5) / table.length;
      table[k] = (byte) Math.round(ONE * StrictMath.log(mantissa) / StrictMath.log(2));
    }
    return table;
  }
}
