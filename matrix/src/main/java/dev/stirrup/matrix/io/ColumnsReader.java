package dev.stirrup.matrix.io;

import dev.stirrup.matrix.internal.MatrixAccess;
import java.util.Arrays;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads columns of numbers as scripts and spreadsheets save them, under optional lines of titles.
 *
 * <p>A decimal comma is read where the file proves that it is one, and refused where it might as
 * well separate columns or thousands.
 */
final class ColumnsReader {
  /** More lines of words than this are taken for a file of some other kind. */
  private static final int MAX_TITLES = 8;

  private static final Pattern MEANT_AS_VALUE =
      Pattern.compile("(?is)[-+−.,(\\[]*+\\d.*|[-+]?(nan|inf|infinity|na|n/a|null|none)");
  private static final Pattern ONE_NUMBER =
      Pattern.compile("[-+]?(\\d++|[1-9]\\d{0,2}+(\\.\\d{3})++),\\d++([eE][-+]?\\d++)?");

  private static final Pattern SPACED_WITH_COMMA = Pattern.compile("\\d ++[-+]?\\d++,\\d");

  private final Lines lines;
  private final Fields fields;
  private char delimiter;
  private int columns;
  private int count;
  private double[] values = {};

  /** The first line, while every line could be a single number with a decimal comma. */
  private @Nullable MatrixFileException ambiguous;

  /** The first value with a decimal comma. */
  private @Nullable MatrixFileException comma;

  private boolean commaProved;
  private boolean pointSeen;
  private long scannedLine;

  private ColumnsReader(Lines lines) {
    this.lines = lines;
    fields = new Fields(lines);
  }

  static MatrixFile read(Lines lines) throws MatrixFileException {
    return new ColumnsReader(lines).readAll();
  }

  private MatrixFile readAll() throws MatrixFileException {
    skipTitles();
    Place first = lines.place();
    do {
      readRow(first);
    } while (lines.nextContent());
    if (ambiguous != null) {
      throw ambiguous;
    }
    if (comma != null && (pointSeen || !commaProved)) {
      throw comma;
    }
    int rows = count / columns;
    double[] byColumns = new double[count];
    for (int i = 0, k = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        byColumns[i + j * rows] = values[k++];
      }
    }
    var header = new Header(first, FileFormat.COLUMNS, Symmetry.GENERAL, false);
    return new MatrixFile(header, MatrixAccess.dense(rows, columns, byColumns));
  }

  /** Stops on the first line of numbers, and settles the delimiter. */
  private void skipTitles() throws MatrixFileException {
    int names = 0;
    char nameDelimiter = 0;
    for (int titles = 0; titles <= MAX_TITLES && lines.nextContent(); ) {
      delimiter = fields.guessDelimiter();
      columns = fields.split(delimiter);
      if (columns > 0 && fields.isEmpty(0)) {
        throw lines.error("the first column is empty: save the numbers without row labels");
      }
      if (holdsValues()) {
        if (delimiter == ',' && nameDelimiter == ';') {
          delimiter = ';';
          columns = fields.split(delimiter);
        }
        if (delimiter == ',' && columns == 2 && !(names == 2 && nameDelimiter == ',')) {
          ambiguous =
              lines.error(
                  Messages.quote(lines.text().strip())
                      + " may be two columns or one number with a decimal comma:"
                      + " write decimal points, or separate columns with semicolons");
        }
        return;
      }
      if (columns > 0) {
        names = columns;
        nameDelimiter = delimiter;
        titles++;
      }
    }
    throw lines.error("found no numbers: expected Matrix Market, NumPy, or plain or CSV columns");
  }

  private boolean holdsValues() {
    // A title such as "Case 2" may have a number among its words, but not as the first.
    int deciding = delimiter == Fields.BLANKS ? Math.min(columns, 1) : columns;
    for (int k = 0; k < deciding; k++) {
      if (MEANT_AS_VALUE.matcher(fields.text(k)).matches()) {
        return true;
      }
    }
    return false;
  }

  private void readRow(Place first) throws MatrixFileException {
    int found = fields.split(delimiter);
    if (found == 0) {
      return;
    }
    if (found != columns) {
      String hint = delimiter == ',' ? " (a decimal comma counts as a separator here)" : "";
      throw lines.error(
          "the line has " + found + " values, but line " + first.line() + " has " + columns + hint);
    }
    if (ambiguous != null && !ONE_NUMBER.matcher(lines.text().strip()).matches()) {
      ambiguous = null;
    }
    for (int k = 0; k < columns; k++) {
      if (count == values.length) {
        values =
            Arrays.copyOf(values, Limits.growUndeclared(first, count, 2 * Limits.BYTES_PER_VALUE));
      }
      double value = fields.value(k);
      pointSeen = pointSeen || fields.contains(k, '.');
      values[count++] = Double.isFinite(value) ? value : unusualValue(k);
    }
  }

  private double unusualValue(int k) throws MatrixFileException {
    if (fields.isEmpty(k)) {
      throw lines.error("the value in column " + (k + 1) + " is missing");
    }
    String text = fields.text(k);
    boolean unscanned = scannedLine != lines.number();
    scannedLine = lines.number();
    if (unscanned && delimiter != ';' && SPACED_WITH_COMMA.matcher(lines.text()).find()) {
      throw lines.error(
          "a blank between digits, beside what may be a decimal comma, is ambiguous:"
              + " write numbers like 1234.5");
    }
    double value = Decimals.parse(text.replace(',', '.').replace('−', '-'));
    if (!Double.isFinite(value) || !fields.contains(k, ',')) {
      return lines.real(text);
    }
    commaProved |= !Lines.mayBeGrouped(text.replace('−', '-'));
    if (comma == null) {
      comma =
          lines.error(
              "the value "
                  + Messages.quote(text)
                  + " may have a decimal comma or a thousands separator:"
                  + " write numbers like 1234.5");
    }
    return value;
  }
}
