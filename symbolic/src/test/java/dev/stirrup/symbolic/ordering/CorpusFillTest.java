package dev.stirrup.symbolic.ordering;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.stirrup.matrix.internal.Csc;
import dev.stirrup.matrix.internal.MatrixAccess;
import dev.stirrup.matrix.io.MatrixFiles;
import dev.stirrup.symbolic.OrderingMethod;
import dev.stirrup.symbolic.OrderingOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToLongFunction;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Fill on the medium corpus against that of SuiteSparse's AMD and of METIS. */
class CorpusFillTest {
  private record Problem(String name, Csc lower, long amd, long metis) {}

  private static final List<Problem> PROBLEMS = new ArrayList<>();

  @BeforeAll
  static void read() throws IOException {
    String corpus = System.getProperty("corpus", "");
    assumeFalse(corpus.isBlank(), "no corpus");
    List<String> lines = Files.readAllLines(Path.of(corpus, "reference.tsv"));
    List<String> header = List.of(lines.getFirst().split("\t"));
    for (String line : lines) {
      if (line.startsWith("medium/")) {
        String[] fields = line.split("\t");
        var matrix = MatrixFiles.readSymmetric(Path.of(corpus, fields[0] + ".mtx.gz"));
        long amd = Long.parseLong(fields[header.indexOf("amd_nnzL")]);
        long metis = Long.parseLong(fields[header.indexOf("metis_nnzL")]);
        PROBLEMS.add(new Problem(fields[0], MatrixAccess.pattern(matrix), amd, metis));
      }
    }
    assertFalse(PROBLEMS.isEmpty());
  }

  @Test
  void amdMatchesTheReferenceAndAmfBeatsIt() {
    double amd = meanRatio(OrderingMethod.AMD, Problem::amd);
    double amf = meanRatio(OrderingMethod.AMF, Problem::amd);
    assertTrue(amd <= 1.03 && amf < amd, "AMD " + amd + ", AMF " + amf);
  }

  @Test
  void raceBeatsTheBetterReference() {
    double race = meanRatio(OrderingMethod.RACE, problem -> Math.min(problem.amd, problem.metis));
    assertTrue(race <= 0.98, "RACE " + race);
  }

  @Test
  void greedyWorkStaysNearTheSizeOfTheMatrix() {
    var options = OrderingOptions.builder().method(OrderingMethod.AMF).build();
    for (Problem problem : PROBLEMS) {
      long work = Orderer.order(problem.lower, null, options, null).statistics().work();
      assertTrue(work <= 30L * problem.lower.entries(), problem.name + ": " + work);
    }
  }

  private static double meanRatio(OrderingMethod method, ToLongFunction<Problem> reference) {
    var options = OrderingOptions.builder().method(method).build();
    double logarithms = 0;
    for (Problem problem : PROBLEMS) {
      double entries = Orderer.order(problem.lower, null, options, null).statistics().entries();
      logarithms += Math.log(entries / reference.applyAsLong(problem));
    }
    return Math.exp(logarithms / PROBLEMS.size());
  }
}
