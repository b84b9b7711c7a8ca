package dev.stirrup.solve.proof;

import dev.stirrup.solve.Inertia;
import java.math.BigDecimal;
import java.math.BigInteger;

/**
 * The exact inertia of a small matrix with no elimination: Faddeev-LeVerrier gives the
 * characteristic polynomial in integers, and Descartes' rule is exact when all roots are real.
 */
final class CharacteristicPolynomial {
  private static final BigDecimal TO_INTEGER = new BigDecimal(BigInteger.TWO.pow(1074));

  private CharacteristicPolynomial() {}

  /** Returns the inertia of A - shift·I. */
  static Inertia inertia(double[][] a, double shift) {
    int n = a.length;
    BigInteger[][] integers = integers(a, shift);
    BigInteger[][] power = integers;
    int positive = 0;
    int rank = 0;
    int lastSign = 1;
    for (int k = 1; k <= n; k++) {
      BigInteger trace = BigInteger.ZERO;
      for (int i = 0; i < n; i++) {
        trace = trace.add(power[i][i]);
      }
      BigInteger coefficient = trace.divide(BigInteger.valueOf(-k));
      if (coefficient.signum() != 0) {
        positive += coefficient.signum() == lastSign ? 0 : 1;
        lastSign = coefficient.signum();
        rank = k;
      }
      power = k < n ? advance(integers, power, coefficient) : power;
    }
    return new Inertia(positive, rank - positive, n - rank);
  }

  /** Returns A·(P + c·I), which is symmetric. */
  private static BigInteger[][] advance(BigInteger[][] a, BigInteger[][] p, BigInteger c) {
    BigInteger[][] next = new BigInteger[a.length][a.length];
    for (int i = 0; i < a.length; i++) {
      for (int j = 0; j <= i; j++) {
        BigInteger sum = a[i][j].multiply(c);
        for (int k = 0; k < a.length; k++) {
          sum = sum.add(a[i][k].multiply(p[k][j]));
        }
        next[i][j] = sum;
        next[j][i] = sum;
      }
    }
    return next;
  }

  private static BigInteger[][] integers(double[][] a, double shift) {
    BigInteger[][] integers = new BigInteger[a.length][a.length];
    BigInteger bits = BigInteger.ZERO;
    for (int i = 0; i < a.length; i++) {
      for (int j = 0; j < a.length; j++) {
        BigDecimal entry = new BigDecimal(a[i][j]).subtract(new BigDecimal(i == j ? shift : 0));
        integers[i][j] = entry.multiply(TO_INTEGER).toBigIntegerExact();
        bits = bits.or(integers[i][j].abs());
      }
    }
    for (BigInteger[] row : integers) {
      for (int j = 0; j < row.length; j++) {
        row[j] = row[j].shiftRight(Math.max(0, bits.getLowestSetBit()));
      }
    }
    return integers;
  }
}
