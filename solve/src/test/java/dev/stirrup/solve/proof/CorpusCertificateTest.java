package dev.stirrup.solve.proof;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.stirrup.matrix.io.MatrixFiles;
import dev.stirrup.solve.InertiaCertificate;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** Every small and hard matrix of the corpus is proven, and agrees with its reference. */
class CorpusCertificateTest {
  @Test
  void provesTheSmallAndHardMatrices() throws IOException {
    String corpus = System.getProperty("corpus", "");
    assumeFalse(corpus.isBlank(), "no corpus");
    int exact = 0;
    for (String line : Files.readAllLines(Path.of(corpus, "reference.tsv"))) {
      String[] cells = line.split("\t", -1);
      if (!cells[0].startsWith("small/") && !cells[0].startsWith("hard/")) {
        continue;
      }
      Path plain = Path.of(corpus, cells[0] + ".mtx");
      Path file = Files.exists(plain) ? plain : Path.of(plain + ".gz");
      InertiaCertificate proof = InertiaCertificate.of(MatrixFiles.readSymmetric(file));
      String message = cells[0] + ": " + proof;
      assertTrue(proof.proven(), message);
      assertTrue(proof.positive() >= Integer.parseInt(cells[3]), message);
      assertTrue(proof.negative() >= Integer.parseInt(cells[4]), message);
      if (!cells[5].equals("-")) {
        exact++;
        assertEquals(
            cells[5], proof.positive() + "/" + proof.negative() + "/" + proof.zero(), message);
      }
    }
    assertTrue(exact > 0, "the corpus gives no exact inertia");
  }
}
