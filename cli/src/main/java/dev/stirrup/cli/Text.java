package dev.stirrup.cli;

import java.util.HexFormat;
import java.util.List;
import java.util.Locale;

/** Turns values into text for people, the same in every locale. */
final class Text {
  private static final List<String> BYTE_UNITS = List.of("KiB", "MiB", "GiB", "TiB", "PiB", "EiB");

  private Text() {}

  /** Escapes whatever a terminal would obey or hide, line breaks included. */
  static String printable(String text) {
    var out = new StringBuilder();
    for (int at = 0; at < text.length(); ) {
      int codePoint = text.codePointAt(at);
      for (char unit : Character.toChars(codePoint)) {
        if (isVisible(codePoint)) {
          out.append(unit);
        } else {
          out.append(escaped(unit));
        }
        at++;
      }
    }
    return out.toString();
  }

  static String escaped(char unit) {
    return "\\u" + HexFormat.of().toHexDigits(unit);
  }

  private static boolean isVisible(int codePoint) {
    return switch (Character.getType(codePoint)) {
      case Character.CONTROL, Character.FORMAT, Character.SURROGATE -> false;
      case Character.LINE_SEPARATOR, Character.PARAGRAPH_SEPARATOR -> false;
      default -> true;
    };
  }

  /** Spells a constant as the command line does. */
  static String name(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  static String count(long count, String singular, String plural) {
    return count + " " + (count == 1 ? singular : plural);
  }

  static String scientific(double value) {
    return String.format(Locale.ROOT, "%.2e", value);
  }

  static String fixed(double value) {
    return String.format(Locale.ROOT, "%.2f", value);
  }

  static String duration(double seconds) {
    if (seconds < 1e-3) {
      return fixed(seconds * 1e6) + " us";
    }
    return seconds < 1 ? fixed(seconds * 1e3) + " ms" : fixed(seconds) + " s";
  }

  static String bytes(long bytes) {
    int power = (63 - Long.numberOfLeadingZeros(bytes | 1)) / 10;
    return power == 0
        ? bytes + " bytes"
        : fixed(Math.scalb((double) bytes, -10 * power)) + " " + BYTE_UNITS.get(power - 1);
  }
}
