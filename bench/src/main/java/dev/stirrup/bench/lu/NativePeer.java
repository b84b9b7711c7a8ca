package dev.stirrup.bench.lu;

import dev.stirrup.bench.peer.Native;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** The native basis factorizations, each reached through a small driver that is compiled on use. */
enum NativePeer {
  BASICLU("BASICLU", "basiclu_driver.c"),
  HFACTOR("HFactor", "hfactor_driver.cpp"),
  GLPK("GLPK", "glpk_driver.c");

  private static final String HEADER = "driver.h";

  final String label;
  private final String source;

  NativePeer(String label, String source) {
    this.label = label;
    this.source = source;
  }

  /** Compiles and loads the driver, or throws a {@link LinkageError}. */
  NativePlayer.Functions load() {
    try {
      Path folder = Files.createTempDirectory("lu-driver");
      Path library = folder.resolve("driver.so");
      try {
        extract(HEADER, folder);
        compile(extract(source, folder), library);
        return NativePlayer.Functions.of(Native.library(library.toString()));
      } finally {
        for (Path file : List.of(library, folder.resolve(HEADER), folder.resolve(source), folder)) {
          Files.deleteIfExists(file);
        }
      }
    } catch (IOException | InterruptedException e) {
      throw new UnsatisfiedLinkError("cannot build " + source + ": " + e.getMessage());
    }
  }

  private static Path extract(String name, Path folder) throws IOException {
    try (InputStream text = NativePeer.class.getResourceAsStream(name)) {
      Files.copy(Objects.requireNonNull(text), folder.resolve(name));
      return folder.resolve(name);
    }
  }

  private void compile(Path file, Path library) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of(this == HFACTOR ? "c++" : "cc", "-O2"));
    command.addAll(List.of("-shared", "-fPIC", "-o", library.toString(), file.toString()));
    command.addAll(libraryFlags());
    Process compiler = new ProcessBuilder(command).redirectErrorStream(true).start();
    String messages = new String(compiler.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    if (compiler.waitFor() != 0) {
      throw new IOException(messages);
    }
  }

  private List<String> libraryFlags() throws IOException {
    if (this == GLPK) {
      // The shared library comes first and supplies GLPK's allocator and error handling, whose
      // static objects cannot be linked into a shared library.
      return List.of("-Wl,--no-as-needed,-Bsymbolic", "-lglpk", "-l:libglpk.a", "-lm");
    }
    String prefix = System.getenv("STIRRUP_HIGHS");
    if (prefix == null || prefix.isEmpty()) {
      throw new IOException("STIRRUP_HIGHS does not name an installation of HiGHS");
    }
    String lib = prefix + "/lib";
    return List.of("-I" + prefix + "/include/highs", "-L" + lib, "-Wl,-rpath," + lib, "-lhighs");
  }
}
