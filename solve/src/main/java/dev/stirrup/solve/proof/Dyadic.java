package dev.stirrup.solve.proof;

import java.math.BigInteger;

/**
 * The exact number mantissa·2^exponent. Keeping the power of two apart keeps badly scaled entries
 * short.
 *
 * @param mantissa odd, or zero
 * @param exponent the power of two
 */
record Dyadic(BigInteger mantissa, long exponent) {
  static final Dyadic ZERO = new Dyadic(BigInteger.ZERO, 0);
  static final Dyadic ONE = new Dyadic(BigInteger.ONE, 0);

  /** Returns a finite double exactly. */
  static Dyadic of(double value) {
    int exponent = Math.getExponent(value) - 52;
    return normalized(BigInteger.valueOf((long) Math.scalb(value, -exponent)), exponent);
  }

  private static Dyadic normalized(BigInteger mantissa, long exponent) {
    int zeros = mantissa.getLowestSetBit();
    return zeros < 0 ? ZERO : new Dyadic(mantissa.shiftRight(zeros), exponent + zeros);
  }

  int sign() {
    return mantissa.signum();
  }

  /** Returns the length of the mantissa in 64-bit words, at least 1. */
  long words() {
    return mantissa.bitLength() / 64 + 1L;
  }

  Dyadic negate() {
    return new Dyadic(mantissa.negate(), exponent);
  }

  Dyadic plus(Dyadic other) {
    if (sign() == 0 || other.sign() == 0) {
      return sign() == 0 ? other : this;
    }
    long least = Math.min(exponent, other.exponent);
    BigInteger own = mantissa.shiftLeft(Math.toIntExact(exponent - least));
    BigInteger others = other.mantissa.shiftLeft(Math.toIntExact(other.exponent - least));
    return normalized(own.add(others), least);
  }

  Dyadic times(Dyadic other) {
    return normalized(mantissa.multiply(other.mantissa), exponent + other.exponent);
  }

  /** Divides by a number that is known to leave no remainder, and checks that. */
  Dyadic over(Dyadic divisor) {
    BigInteger[] result = mantissa.divideAndRemainder(divisor.mantissa);
    if (result[1].signum() != 0) {
      throw new IllegalStateException("a division in exact elimination left a remainder");
    }
    return normalized(result[0], exponent - divisor.exponent);
  }
}
