package dev.stirrup.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import com.google.gson.JsonObject;
import dev.stirrup.matrix.DenseMatrix;
import dev.stirrup.matrix.SparseMatrix;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReplayCommandTest {
  private static final String MATRIX =
      Run.general("2 4 6; 1 1 2; 2 1 1; 1 2 1; 2 2 3; 1 3 1; 2 4 1");

  @TempDir Path folder;

  @Test
  void replaysATraceInAnyCommonEncoding() throws IOException {
    String trace = "\ufeff3 4\r\n1\t1\r\n\r\n2 2\r\n1 3";
    for (var charset :
        List.of(StandardCharsets.UTF_8, StandardCharsets.UTF_16LE, StandardCharsets.UTF_16BE)) {
      JsonObject json = replay(trace.getBytes(charset)).json();
      assertEquals(3, json.get("pivots").getAsInt());
      assertTrue(json.get("worstBackwardError").getAsDouble() < 1e-15);
      assertTrue(json.get("seconds").getAsDouble() > 0);
    }
  }

  @Test
  void stopsAtASingularBasis() throws IOException {
    Run run = replay("3 4\n1 1\n2 1\n2 2\n");
    assertEquals(1, run.json(Exit.NO_ANSWER).get("pivots").getAsInt());
    run.assertSays("pivots:3: the basis after this pivot is SINGULAR");
  }

  @Test
  void refusesABadTraceByLine() throws IOException {
    replay("").assertRefused("empty");
    replay("3\n").assertRefused("pivots:1: the starting basis has 1 column");
    replay("3 4\n0 1\n").assertRefused("pivots:2: the slot '0' is not in 1..2");
    replay("3 4\n1 x\n").assertRefused("the column 'x' is not in 1..4");
    replay("3 4\n1 1 1\n").assertRefused("3 fields");
  }

  @Test
  void theErrorOfAWrongSolutionIsLarge() {
    var error =
        new BackwardError(
            SparseMatrix.fromDense(DenseMatrix.fromRows(new double[][] {{1, 9, 2}, {0, 9, 3}})));
    int[] columns = {2, 0};
    double[] ones = {1, 1};
    assertEquals(0, error.of(columns, false, ones, new double[] {3, 3}));
    assertEquals(2.0 / (5 + 3), error.of(columns, true, ones, new double[] {3, 3}));
  }

  @Test
  void replaysACorpusTrace() throws IOException {
    String corpus = System.getProperty("corpus", "");
    assumeFalse(corpus.isBlank());
    try (Stream<Path> files = Files.list(Path.of(corpus, "simplex"))) {
      String pivots =
          files
              .map(Path::toString)
              .filter(name -> name.endsWith(".pivots"))
              .sorted()
              .findFirst()
              .orElseThrow();
      JsonObject json =
          Run.of("", "replay", pivots.replace(".pivots", ".mtx.gz"), pivots, "--json").json();
      assertEquals(1000, json.get("pivots").getAsInt());
      assertTrue(json.get("refactorizations").getAsInt() > 0);
      assertTrue(json.get("worstBackwardError").getAsDouble() <= 1e-11);
    }
  }

  private Run replay(String trace) throws IOException {
    return replay(trace.getBytes(StandardCharsets.UTF_8));
  }

  private Run replay(byte[] trace) throws IOException {
    return Run.of(MATRIX, "replay", "-", Files.write(folder.resolve("pivots"), trace), "--json");
  }
}
