package dev.stirrup.cli;

import java.io.InputStream;
import java.io.PrintStream;

/**
 * The standard streams of one run.
 *
 * @param terminal whether {@code err} is a terminal
 */
record Streams(InputStream in, PrintStream out, PrintStream err, boolean terminal) {
  void warn(String message) {
    error("warning: " + message);
  }

  void note(String message) {
    error("note: " + message);
  }

  void error(String message) {
    err.println("stirrup: " + Text.printable(message));
  }
}
