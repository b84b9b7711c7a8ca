package dev.stirrup.matrix.io;

import static dev.stirrup.matrix.io.Samples.assertMatrix;
import static dev.stirrup.matrix.io.Samples.assertRefused;
import static dev.stirrup.matrix.io.Samples.bytes;
import static dev.stirrup.matrix.io.Samples.dense;
import static dev.stirrup.matrix.io.Samples.gzip;
import static dev.stirrup.matrix.io.Samples.market;
import static dev.stirrup.matrix.io.Samples.read;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.stirrup.matrix.InputReport;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MatrixMarketTest {
  private static final String CLEAN =
      "%%MatrixMarket matrix coordinate real symmetric\n% Gödel\n2 2 3\n1 1 1.0e+03\n2 1 -0.5\n2 2 2\n";
  private static final double[][] VALUES = {{1000, -0.5}, {-0.5, 2}};

  @Test
  void spellingsGiveTheSameMatrix() throws IOException {
    for (String text :
        List.of(
            CLEAN,
            CLEAN.replace("\n", "\r\n"),
            CLEAN.replace("\n", "\r"),
            "\n" + CLEAN.replace("\n", " \n\n  "),
            "# saved by a script\n" + CLEAN + "% the end\n\u001a",
            CLEAN.replace(' ', '\t'),
            CLEAN.toUpperCase(Locale.ROOT),
            CLEAN.replace("e+03", "D+03"),
            CLEAN.replace("2 2 2", "+2 2.000000e+00 +2. % last"),
            CLEAN.replace("-0.5", "−.5"),
            CLEAN.replace("2 1 -", "1 2 -"),
            CLEAN.replace("symmetric", "hermitian"),
            CLEAN.replace(" symmetric", "\u00a0symmetric from my code"),
            CLEAN.replace("Gödel", "x".repeat(200_000)),
            CLEAN.strip())) {
      assertMatrix(VALUES, read(text).symmetric().toDense());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void unicodeIsReadWithAndWithoutAMark(String encoding) throws IOException {
    for (String mark : List.of("", "\ufeff")) {
      byte[] text = (mark + CLEAN).getBytes(Charset.forName(encoding));
      assertMatrix(VALUES, read(text).dense());
      assertMatrix(VALUES, read(gzip(text)).dense());
    }
  }

  @Test
  void legacyCodePagesAndLocalesDoNotMatter() throws IOException {
    Locale before = Locale.getDefault();
    Locale.setDefault(Locale.forLanguageTag("tr-TR-u-nu-arab"));
    try {
      MatrixFile file =
          read(CLEAN.toUpperCase(Locale.ROOT).getBytes(Charset.forName("ISO-8859-1")));
      var out = new ByteArrayOutputStream();
      MatrixFiles.write(out, file.symmetric());
      assertMatrix(VALUES, read(out.toByteArray()).dense());
    } finally {
      Locale.setDefault(before);
    }
  }

  @Test
  void linesAreCountedAcrossBuffersAndShortReads() {
    String text = CLEAN.replace("% Gödel\n", "%\n".repeat(50_000)).replace("\n", "\r\n") + "x";
    InputStream trickle =
        new FilterInputStream(new ByteArrayInputStream(text.getBytes(UTF_8))) {
          @Override
          public int read(byte[] into, int offset, int length) throws IOException {
            return super.read(into, offset, Math.min(length, 7));
          }
        };
    assertRefused(50_006, "goes on", () -> MatrixFiles.read(trickle, "f"));
  }

  @Test
  void aGeneralFileWithSymmetricValuesIsSymmetric() throws IOException {
    MatrixFile file = market("coordinate real general|3 3 4|1 2 3|2 1 1|2 1 2|1 3 0");
    assertEquals(Symmetry.GENERAL, file.declaredSymmetry());
    assertTrue(file.isSymmetric());
    assertFalse(file.isSingleTriangle());
    assertEquals(new InputReport(1, 0, 3), file.report());
    assertEquals(2, file.symmetric().entries());
    assertMatrix(new double[][] {{0, 3, 0}, {3, 0, 0}, {0, 0, 0}}, file.symmetric().toDense());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "coordinate real general|2 2 2|1 1 1|1 2 5",
        "coordinate real general|2 2 3|1 1 1|2 1 5|1 2 0",
        "array integer general|2 2|1|5|0|0"
      })
  void aSingleTriangleIsMirroredOnlyOnRequest(String text) throws IOException {
    MatrixFile file = market(text);
    assertTrue(file.isSingleTriangle());
    assertFalse(file.isSymmetric());
    assertEquals(5, file.sparse().get(0, 1) + file.sparse().get(1, 0));
    assertRefused(0, "single triangle", file::symmetric);
    assertMatrix(new double[][] {{1, 5}, {5, 0}}, file.mirrored().toDense());
  }

  @Test
  void otherMatricesSayWhyTheyAreNotSymmetric() throws IOException {
    MatrixFile file = market("coordinate real general|2 2 2|2 1 5|1 2 -4");
    assertRefused(0, "(2, 1) is 5.0 but (1, 2) is -4.0", file::mirrored);
    assertMatrix(new double[][] {{0, 1}, {1, 0}}, file.symmetricPattern().toDense());
    assertRefused(2, "2 x 3, not square", market("coordinate real general|2 3 0")::symmetric);
  }

  @Test
  void bothTrianglesAreNeverDoubled() throws IOException {
    MatrixFile file = market("coordinate real symmetric|2 2 3|1 1 1|2 1 5|1 2 5");
    assertMatrix(new double[][] {{1, 5}, {5, 0}}, file.dense());
    assertTrue(file.notes().getFirst().contains("both triangles"));
    MatrixFile pattern = market("coordinate pattern symmetric|2 2 2|2 1|1 2");
    assertTrue(pattern.isPatternOnly());
    assertMatrix(new double[][] {{0, 1}, {1, 0}}, pattern.dense());
  }

  @Test
  void skewSymmetryNegatesTheMirrorImage() throws IOException {
    for (String entries : List.of("1|2 1 5", "1|1 2 -5", "2|2 1 5|1 2 -5")) {
      MatrixFile file = market("coordinate real skew-symmetric|2 2 " + entries);
      assertMatrix(new double[][] {{0, -5}, {5, 0}}, file.dense());
      assertRefused(0, "skew-symmetric", file::symmetric);
    }
    assertMatrix(new double[][] {{0, -1, -2}, {1, 0, -3}, {2, 3, 0}}, dense(bytes("skew.mtx")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          1; complex; coordinate complex general|1 1 1|1 1 1 0
          1; four words; coordinate real|1 1 0
          1; pattern; array pattern general|1 1
          2; size is 2 x 3; coordinate real symmetric|2 3 0
          2; entries is missing; coordinate real general|2 2
          2; limit of 2147483638; coordinate real general|3000000000 1 0
          2; limit of 2147483638; array real general|100000 100000|1
          2; empty rows; coordinate real general|2000000000 2000000000 1|1 1 1
          2; empty rows; array real general|0 2000000000
          3; after 1 of the 2000000000; coordinate real general|2000000000 2000000000 2000000000|1 1 1
          3; after 1 of the 1600000000; array real general|40000 40000|1
          3; decimal comma; coordinate real general|1 1 1|1 1 1,5
          3; not finite; coordinate real general|1 1 1|1 1 NaN
          3; not finite; array real general|1 1|-inf
          3; too large; array real general|1 1|1e309
          3; not a number; array real general|1 1|1.5f
          3; not a number; array real general|1 1|0x1p3
          3; one value on each line; array real general|2 1|1 2
          3; counts from 1; coordinate real general|1 1 1|0 0 1
          3; whole number; coordinate real general|2 2 1|1.5 1 1
          3; whole number; coordinate real general|2000 2000 1|1.000 1 1
          3; follows; coordinate real general|1 1 1|1 1 1 0
          3; follows; coordinate pattern general|1 1 1|1 1 7
          3; sum to infinity; coordinate real general|1 1 2|1 1 1e308|1 1 1e308
          4; diagonal entry (2, 2); coordinate real skew-symmetric|2 2 2|2 1 1|2 2 1
          5; both triangles; coordinate real symmetric|2 2 2|2 1 5||1 2 4
          """)
  void faultsAreNamed(int line, String cause, String text) {
    assertRefused(line, cause, () -> market(text));
  }

  @Test
  void aHeaderPastTheHeapIsRefusedOnceTheDataLooksReal() throws IOException {
    assumeTrue(Runtime.getRuntime().maxMemory() < 64L << 30);
    String text = "coordinate real general|9 9 2000000000|" + "1 1 1|".repeat(70_000);
    assertRefused(2, "-Xmx", () -> market(text));
    assertRefused(2, "dense array", market("coordinate real general|99999 99999 0")::dense);
  }

  @Test
  void anEndlessLineIsRefused() {
    assertRefused(2, "limit of 16 MB", () -> market("array real general|" + "1".repeat(17 << 20)));
  }

  @Test
  void textFromAFileStaysText() {
    var in = new ByteArrayInputStream("\u001b[2J\u202e".getBytes(UTF_8));
    var refusal = assertThrows(MatrixFileException.class, () -> MatrixFiles.read(in, "a\nb"));
    assertEquals("a\nb", refusal.file());
    assertTrue(
        refusal.getMessage().matches("a.u000ab:1: [ -~]*'.u001b\\[2J.u202e'"),
        refusal.getMessage());
  }
}
