package dev.stirrup.symbolic.dissection;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.stirrup.matrix.internal.MatrixAccess;
import dev.stirrup.matrix.io.MatrixFiles;
import dev.stirrup.symbolic.graph.Graph;
import dev.stirrup.symbolic.tree.Fill;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Fill on the medium and large corpus against that of METIS 5.1. */
class CorpusDissectionTest {
  private record Problem(String name, Graph graph, long metis) {}

  private static final List<Problem> PROBLEMS = new ArrayList<>();

  @BeforeAll
  static void read() throws IOException {
    String corpus = System.getProperty("corpus", "");
    assumeFalse(corpus.isBlank(), "no corpus");
    List<String> lines = Files.readAllLines(Path.of(corpus, "reference.tsv"));
    int column = List.of(lines.getFirst().split("\t", -1)).indexOf("metis_nnzL");
    for (String line : lines) {
      if (line.startsWith("medium/") || line.startsWith("large/")) {
        String[] fields = line.split("\t", -1);
        var matrix = MatrixFiles.readSymmetric(Path.of(corpus, fields[0] + ".mtx.gz"));
        Graph graph = Graph.of(MatrixAccess.pattern(matrix));
        PROBLEMS.add(new Problem(fields[0], graph, Long.parseLong(fields[column])));
      }
    }
    assertFalse(PROBLEMS.isEmpty());
  }

  @AfterAll
  static void release() {
    PROBLEMS.clear();
  }

  @ParameterizedTest
  @EnumSource
  void fillIsAsLowAsThatOfMetis(NestedDissection.Style style) {
    double logarithms = 0;
    for (Problem problem : PROBLEMS) {
      var result = NestedDissection.order(problem.graph, problem.graph.n(), style, null);
      double ratio =
          (double) Fill.of(problem.graph, result.permutation()).entries() / problem.metis;
      assertTrue(ratio <= 1.3, problem.name + ": " + ratio);
      logarithms += Math.log(ratio);
    }
    double mean = Math.exp(logarithms / PROBLEMS.size());
    assertTrue(mean <= 1.05, "geometric mean " + mean);
  }
}
