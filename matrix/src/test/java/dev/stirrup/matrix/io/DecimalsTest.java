package dev.stirrup.matrix.io;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DecimalsTest {
  private static void agrees(String text) {
    assertEquals(Double.parseDouble(text), Decimals.parse(text), text);
  }

  @Property(seed = "1", tries = 100)
  void randomDigitsRoundAsTheJdkDoes(@ForAll long seed) {
    var random = new Random(seed);
    for (int trial = 0; trial < 1000; trial++) {
      var text = new StringBuilder();
      random.ints(1 + random.nextInt(25), 0, 10).forEach(text::append);
      text.insert(random.nextInt(text.length() + 1), '.');
      agrees(
          text
              + "e"
              + (random.nextBoolean() ? random.nextInt(-350, 320) : random.nextInt(-25, 25)));
    }
  }

  @Property(seed = "2", tries = 100)
  void tiesAndTheirNeighboursRoundAsTheJdkDoes(@ForAll long seed) {
    var random = new Random(seed);
    for (int trial = 0; trial < 30; trial++) {
      double value = Double.longBitsToDouble(random.nextLong(0x7fefffffffffffffL));
      agrees(Double.toString(-value));
      BigDecimal tie =
          new BigDecimal(value).add(new BigDecimal(Math.nextUp(value))).divide(BigDecimal.TWO);
      agrees(tie.toString());
      for (int digits = 17; digits <= 22; digits++) {
        agrees(tie.round(new MathContext(digits, RoundingMode.UP)).toString());
        agrees(tie.round(new MathContext(digits, RoundingMode.DOWN)).toString());
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-0",
        "0e999999999999",
        "1e-999999999999",
        "1e999999999999",
        "4.9e-324",
        "2.4703282292062327e-324",
        "2.4703282292062328e-324",
        "2.2250738585072011e-308",
        "2.2250738585072014e-308",
        "1.7976931348623158e308",
        "1.7976931348623159e308",
        "9007199254740993",
        "9007199254740995",
        "9999999999999999999",
        "18446744073709551616",
        "1e23",
        "0.99999999999999999",
        "0.000000000000000000000000000000001"
      })
  void edgesRoundAsTheJdkDoes(String text) {
    agrees(text);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "", "+", ".", "-.e1", "e5", "1e", "1e+", "1..2", "1d", "2024-01", "1-100", "1.5x100", "--1"
      })
  void otherTextIsNotANumber(String text) {
    assertEquals(Double.NaN, Decimals.parse(text));
  }
}
