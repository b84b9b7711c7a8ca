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

  /** Returns ONE·log₂|value| to within one unit, for a finite value that is not zero. */
  static int log(double value) {
    int offset = 0;
    if (Math.abs(value) < Double.MIN_NORMAL) {
      value *= 0x1p64;
      offset = 64;
    }
    int leading = (int) (Double.doubleToRawLongBits(value) >>> (MANTISSA_BITS - TABLE_BITS));
    return (Math.getExponent(value) - offset) * ONE
        + MANTISSA_LOG[leading & ((1 << TABLE_BITS) - 1)];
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
