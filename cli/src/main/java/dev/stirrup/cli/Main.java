package dev.stirrup.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;

/** Connects the command to the process. */
public final class Main {
  private Main() {}

  /**
   * Runs the command and exits with its status.
   *
   * @param args the command line
   */
  public static void main(String[] args) {
    int status = Stirrup.run(connect(), args);
    if (status != Exit.OK) {
      System.exit(status);
    }
  }

  static Streams connect() {
    System.setProperty("java.awt.headless", "true");
    // Picocli would otherwise load these at every start.
    System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
    System.setProperty("picocli.disable.closures", "true");
    adoptStandardError();
    // Java cannot tell whether standard error is a terminal, so the launcher says.
    return new Streams(System.in, System.out, System.err, Boolean.getBoolean("stirrup.terminal"));
  }

  /**
   * No flag silences the JVM's notice about the Vector API, so the launcher sends descriptor 2
   * through a filter and passes the real standard error on another. Writing there keeps messages in
   * order with standard output, and complete by the time that the process ends.
   */
  private static void adoptStandardError() {
    Integer number = Integer.getInteger("stirrup.stderr");
    if (number == null) {
      return;
    }
    try {
      var constructor = FileDescriptor.class.getDeclaredConstructor(int.class);
      if (constructor.trySetAccessible()) {
        var stream = new FileOutputStream(constructor.newInstance(number));
        System.setErr(new PrintStream(stream, true, System.err.charset()));
      }
    } catch (ReflectiveOperationException e) {
      // Messages still arrive, by way of the filter.
    }
  }
}
