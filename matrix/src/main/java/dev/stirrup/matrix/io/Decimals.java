package dev.stirrup.matrix.io;

import java.math.BigInteger;
import java.nio.charset.StandardCharsets;

/**
 * Turns decimal text into the nearest double, without garbage in the common cases.
 *
 * <p>The text is reduced to w·10^q with w of at most 19 digits. If both factors are exact doubles,
 * one operation rounds correctly (Clinger 1990). Otherwise w is multiplied by the leading 64 bits
 * of 10^q, which settles the rounding unless the product is nearly a tie (Lemire 2021). Near ties,
 * subnormals and overflow go to the JDK.
 */
final class Decimals {
  private static final int MAX_DIGITS = 19;
  private static final int MIN_POWER = -326;
  private static final int MAX_POWER = 308;

  /** Larger than any exponent that the digits of one line could make up for. */
  private static final int HUGE_EXPONENT = 100_000_000;

  private static final double[] EXACT_POWERS = {
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22
  };

  /** 10^q lies in [LEADING, LEADING + 1)·2^SHIFT, with the top bit of LEADING set. */
  private static final class Powers {
    static final long[] LEADING = new long[MAX_POWER - MIN_POWER + 1];
    static final int[] SHIFT = new int[LEADING.length];

    static {
      int guard = 4 * -MIN_POWER + Long.SIZE;
      BigInteger up = BigInteger.ONE;
      BigInteger down = BigInteger.ONE.shiftLeft(guard);
      for (int q = 0; q <= -MIN_POWER; q++) {
        if (q <= MAX_POWER) {
          store(q, up, 0);
        }
        store(-q, down, -guard);
        up = up.multiply(BigInteger.TEN);
        down = down.divide(BigInteger.TEN);
      }
    }

    private Powers() {}

    private static void store(int q, BigInteger scaled, int shift) {
      int excess = scaled.bitLength() - Long.SIZE;
      LEADING[q - MIN_POWER] = scaled.shiftRight(excess).longValue();
      SHIFT[q - MIN_POWER] = shift + excess;
    }
  }

  private Decimals() {}

  /** As {@link #parse(byte[], int, int)}. */
  static double parse(String text) {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    return parse(bytes, 0, bytes.length);
  }

  /**
   * Parses a sign, digits with an optional point, and an optional exponent after E, D or Q.
   *
   * @return NaN if the text is anything else, infinity if it overflows
   */
  static double parse(byte[] text, int from, int to) {
    int p = from;
    boolean negative = p < to && text[p] == '-';
    if (negative || (p < to && text[p] == '+')) {
      p++;
    }
    int first = p;
    int point = -1;
    long significand = 0;
    int kept = 0;
    int dropped = 0;
    for (; p < to; p++) {
      int digit = text[p] - '0';
      if (digit < 0 || digit > 9) {
        if (text[p] != '.' || point >= 0) {
          break;
        }
        point = p;
      } else if (kept < MAX_DIGITS) {
        significand = significand * 10 + digit;
        kept += significand != 0 ? 1 : 0;
      } else {
        dropped++;
      }
    }
    int exponent = p == to ? 0 : exponent(text, p, to, point >= 0);
    if (p - first == (point < 0 ? 0 : 1) || exponent == Integer.MIN_VALUE) {
      return Double.NaN;
    }
    int power = exponent + dropped - (point < 0 ? 0 : p - point - 1);
    double value = significand == 0 ? 0 : scale(significand, power, dropped > 0);
    if (Double.isNaN(value)) {
      String digits = new String(text, first, p - first, StandardCharsets.ISO_8859_1);
      value = Double.parseDouble(digits + "e" + exponent);
    }
    return negative ? -value : value;
  }

  /** Returns the exponent that fills the range, or {@code Integer.MIN_VALUE} if none does. */
  private static int exponent(byte[] text, int from, int to, boolean afterPoint) {
    int p = from;
    int letter = text[p] | 0x20;
    if (letter == 'e' || letter == 'd' || letter == 'q') {
      p++;
    } else if (!afterPoint || to - from != 4) {
      // Fortran leaves out the letter to make room for a third digit, as in 1.5-100.
      return Integer.MIN_VALUE;
    }
    boolean negative = p < to && text[p] == '-';
    if (negative || (p < to && text[p] == '+')) {
      p++;
    }
    if (p == to) {
      return Integer.MIN_VALUE;
    }
    int exponent = 0;
    for (; p < to; p++) {
      int digit = text[p] - '0';
      if (digit < 0 || digit > 9) {
        return Integer.MIN_VALUE;
      }
      exponent = Math.min(exponent * 10 + digit, HUGE_EXPONENT);
    }
    return negative ? -exponent : exponent;
  }

  /** Rounds an unsigned significand times 10^power, or returns NaN if that takes more bits. */
  private static double scale(long significand, int power, boolean truncated) {
    if (significand >>> 53 == 0 && Math.abs(power) < EXACT_POWERS.length) {
      double exact = (double) significand;
      return power < 0 ? exact / EXACT_POWERS[-power] : exact * EXACT_POWERS[power];
    }
    if (power < MIN_POWER || power > MAX_POWER) {
      return Double.NaN;
    }
    int zeros = Long.numberOfLeadingZeros(significand);
    long product =
        Math.unsignedMultiplyHigh(significand << zeros, Powers.LEADING[power - MIN_POWER]);
    // The true value is below product + slack: one unit each for the low half and the cut power,
    // and 2^zeros for digits that were dropped.
    long slack = truncated ? 2 + (1L << zeros) : 2;
    int extra = 11 - Long.numberOfLeadingZeros(product);
    long rest = product & ((1L << extra) - 1);
    long half = 1L << (extra - 1);
    int biased = Powers.SHIFT[power - MIN_POWER] + Long.SIZE - zeros + extra + 52 + 1023;
    if ((rest <= half && rest + slack > half) || biased < 1 || biased > 2046) {
      return Double.NaN;
    }
    long rounded = (product >>> extra) + (rest > half ? 1 : 0);
    // The leading bit, or the carry out of it, adds to the exponent.
    return Double.longBitsToDouble(((long) (biased - 1) << 52) + rounded);
  }
}
