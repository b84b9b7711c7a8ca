package dev.stirrup.acceptance;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.tools.ToolProvider;

/** The JDK's compiler, in this process. */
final class Javac {
  private Javac() {}

  /** Returns the compiler's errors, or the empty string if there are none. */
  static String errors(List<Path> sources, List<Path> classPath, Path output) {
    var arguments = new ArrayList<>(List.of("-proc:none", "-d", output.toString()));
    arguments.addAll(List.of("-cp", Project.searchPath(classPath)));
    sources.forEach(source -> arguments.add(source.toString()));
    var messages = new ByteArrayOutputStream();
    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(null, messages, messages, arguments.toArray(String[]::new));
    return status == 0 ? "" : messages.toString(StandardCharsets.UTF_8);
  }
}
