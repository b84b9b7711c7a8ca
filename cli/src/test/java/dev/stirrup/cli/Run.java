package dev.stirrup.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonObject;
import com.google.gson.Strictness;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.stream.Stream;

/** One run of the command, in this process. */
record Run(int status, String out, String err) {
  /** Diagonal (2, 4, 3, none, 2); with {@link #FIVE_RHS} the solution is (1, 2, 3, 4, 5). */
  static final String FIVE =
      symmetric("5 5 8; 1 1 2; 2 2 4; 3 3 3; 5 5 2; 2 1 1; 3 2 1; 5 2 1; 4 3 2");

  static final String FIVE_RHS = "4\n17\n19\n6\n12\n";

  static String symmetric(String lines) {
    return "%%MatrixMarket matrix coordinate real symmetric\n" + lines.replace("; ", "\n");
  }

  static String general(String lines) {
    return symmetric(lines).replace("symmetric", "general");
  }

  /** Runs with the given standard input. */
  static Run of(String input, Object... arguments) {
    return on(false, input, arguments);
  }

  static Run on(boolean terminal, String input, Object... arguments) {
    var out = new ByteArrayOutputStream();
    var err = new ByteArrayOutputStream();
    var streams =
        new Streams(
            new ByteArrayInputStream(input.getBytes(StandardCharsets.UTF_8)),
            new PrintStream(out, true, StandardCharsets.UTF_8),
            new PrintStream(err, true, StandardCharsets.UTF_8),
            terminal);
    int status =
        Stirrup.run(streams, Stream.of(arguments).map(Object::toString).toArray(String[]::new));
    return new Run(
        status, out.toString(StandardCharsets.UTF_8), err.toString(StandardCharsets.UTF_8));
  }

  /** Runs {@code solve - --json} on a matrix. */
  static Run solve(String matrix, Object... options) {
    return of(
        matrix, Stream.concat(Stream.of("solve", "-", "--json"), Stream.of(options)).toArray());
  }

  JsonObject json() {
    return json(Exit.OK);
  }

  /** Requires the status, and that standard output is one object in strict JSON. */
  JsonObject json(int expectedStatus) {
    assertEquals(expectedStatus, status, err);
    return new GsonBuilder()
        .setStrictness(Strictness.STRICT)
        .create()
        .fromJson(out, JsonObject.class);
  }

  void assertRefused(String cause) {
    assertEquals(Exit.BAD_INPUT, status, err);
    assertEquals("", out);
    assertEquals(1, err.lines().count(), err);
    assertSays(cause);
  }

  void assertSays(String words) {
    assertTrue(err.contains(words), err);
  }
}
