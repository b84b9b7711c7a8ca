package dev.stirrup.solve;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Runs each example from its source file, as a user would. */
class ExamplesTest {
  private static String run(String name) throws IOException, InterruptedException {
    return ChildProgram.run(Path.of(System.getProperty("examples", "examples"), name).toString());
  }

  /** Returns the number that stands where the pattern has a {@code #}. */
  private static double figure(String output, String pattern) {
    Matcher matcher = Pattern.compile(pattern.replace("#", "([-+.e\\d]+)")).matcher(output);
    assertTrue(matcher.find(), output);
    return Double.parseDouble(matcher.group(1));
  }

  @Test
  void interiorPoint() throws IOException, InterruptedException {
    String output = run("InteriorPoint.java");
    assertEquals(17.0140173, figure(output, "71: objective #"));
    assertEquals(0, figure(output, "wells: objective #"));
    assertTrue(figure(output, "wells: .*, # of them corrected") > 0, output);
  }

  @Test
  void mpcLoop() throws IOException, InterruptedException {
    String output = run("MpcLoop.java");
    assertEquals(0, figure(output, "angle #"), 1e-8);
    assertAccurateAndQuiet(output);
  }

  @Test
  void portfolioRebalance() throws IOException, InterruptedException {
    String output = run("PortfolioRebalance.java");
    assertEquals(1, figure(output, "invested #"));
    assertTrue(figure(output, "# bounds changed") > 100, output);
    assertTrue(figure(output, "optimality error #") <= 1e-12, output);
    assertAccurateAndQuiet(output);
  }

  /** The JVM itself allocates on the thread when it links or first compiles a method. */
  private static void assertAccurateAndQuiet(String output) {
    assertTrue(figure(output, "backward error #") <= 1e-15, output);
    assertTrue(figure(output, ", # of 400") >= 380, output);
  }
}
