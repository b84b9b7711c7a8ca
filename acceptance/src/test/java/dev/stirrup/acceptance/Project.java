package dev.stirrup.acceptance;

import java.io.File;
import java.io.IOException;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The checkout under test, and what its build has made. */
final class Project {
  static final Path ROOT =
      Path.of(System.getProperty("stirrup.root", "..")).toAbsolutePath().normalize();
  static final String VERSION = System.getProperty("stirrup.version");
  static final List<String> LIBRARY =
      List.of("memory", "kernels", "matrix", "symbolic", "numeric", "solve", "lu");

  private Project() {}

  /** Returns a module's jar; the suffix is empty, {@code -sources} or {@code -javadoc}. */
  static Path jar(String module, String suffix) {
    return ROOT.resolve(module + "/target/stirrup-" + module + "-" + VERSION + suffix + ".jar");
  }

  static List<Path> libraryJars() {
    return LIBRARY.stream().map(module -> jar(module, "")).toList();
  }

  /** Returns the packages that some jars export to everyone. */
  static List<String> publicPackages(List<Path> jars) {
    return ModuleFinder.of(jars.toArray(Path[]::new)).findAll().stream()
        .flatMap(module -> module.descriptor().exports().stream())
        .filter(export -> !export.isQualified())
        .map(ModuleDescriptor.Exports::source)
        .sorted()
        .toList();
  }

  static String searchPath(List<Path> entries) {
    return entries.stream().map(Path::toString).collect(Collectors.joining(File.pathSeparator));
  }

  /** Copies a file or a folder. */
  static void copy(Path from, Path to) throws IOException {
    try (Stream<Path> tree = Files.walk(from)) {
      for (Path file : tree.filter(Files::isRegularFile).toList()) {
        Path target = to.resolve(from.relativize(file));
        Files.createDirectories(target.getParent());
        Files.copy(file, target, StandardCopyOption.COPY_ATTRIBUTES);
      }
    }
  }
}
