package dev.stirrup.acceptance;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A process that a test has started, with its output in files. */
final class Child {
  /** Only a hang takes this long. */
  private static final int PATIENCE_MINUTES = 10;

  private final Process process;
  private final Path out;
  private final Path err;

  /** How it ended. */
  record Result(int status, String out, String err) {
    Result succeeded() {
      assertEquals(0, status, out + err);
      return this;
    }
  }

  Child(Path folder, Map<String, String> environment, Object... command) throws IOException {
    out = Files.createTempFile(folder, "out", ".txt");
    err = Files.createTempFile(folder, "err", ".txt");
    var builder = new ProcessBuilder(Stream.of(command).map(Object::toString).toList());
    builder
        .environment()
        .keySet()
        .removeAll(
            List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS", "STIRRUP_JAVA_OPTS"));
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder.environment().putAll(environment);
    process =
        builder
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start();
    process.getOutputStream().close();
  }

  static Result run(Path folder, Object... command) throws IOException, InterruptedException {
    return new Child(folder, Map.of(), command).finish();
  }

  Result finish() throws IOException, InterruptedException {
    try {
      assertTrue(process.waitFor(PATIENCE_MINUTES, TimeUnit.MINUTES), "the process hangs");
    } finally {
      process.destroyForcibly();
    }
    return new Result(process.exitValue(), Files.readString(out), Files.readString(err));
  }
}
