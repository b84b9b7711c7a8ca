package dev.stirrup.acceptance;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Builds and runs a stranger's project against the jars, in a Maven repository of its own. */
class InstalledLibraryTest {
  private static final String VECTOR = "--add-modules=jdk.incubator.vector";
  private static final String HINT = "Using scalar kernels";

  @TempDir Path folder;
  private final List<Path> links = new ArrayList<>();

  /** JUnit would warn about each. */
  @AfterEach
  void removeLinks() throws IOException {
    for (Path link : links) {
      Files.delete(link);
    }
  }

  @Test
  void aSeparateProjectGetsTheSameBitsOnEitherPathWithAndWithoutFlags() throws Exception {
    String path = Project.searchPath(buildConsumer());
    Path java = Path.of(System.getProperty("java.home"), "bin", "java");
    String main = "example/example.Main";
    List<Child> flagged =
        List.of(
            start(java, VECTOR, "--enable-native-access=ALL-UNNAMED", "-cp", path, "example.Main"),
            start(
                java, VECTOR, "--enable-native-access=dev.stirrup.memory", "-p", path, "-m", main));
    List<Child> bare =
        List.of(start(java, "-cp", path, "example.Main"), start(java, "-p", path, "-m", main));

    var answers = new HashSet<List<String>>();
    for (Child child : flagged) {
      Child.Result result = child.finish().succeeded();
      assertTrue(result.out().startsWith("vector"), result.out());
      assertEquals("WARNING: Using incubator modules: jdk.incubator.vector", result.err().strip());
      answers.add(result.out().lines().skip(1).toList());
    }
    for (Child child : bare) {
      Child.Result result = child.finish().succeeded();
      assertTrue(result.out().startsWith("scalar"), result.out());
      assertEquals(
          1, result.err().lines().filter(line -> line.contains(HINT)).count(), result.err());
      answers.add(result.out().lines().skip(1).toList());
    }
    assertEquals(1, answers.size(), "the four runs differ");
    List<String> answer = answers.iterator().next();
    assertEquals("(800, 400, 0)", answer.getFirst());
    assertEquals("[1.0, 2.0]", answer.getLast());
  }

  @Test
  void javadocCoversThePublicPackagesAndNoOthers() throws IOException {
    assumeTrue(System.getProperty("quick") == null, "a quick build makes neither");
    for (String module : Project.LIBRARY) {
      try (var sources = new JarFile(Project.jar(module, "-sources").toFile());
          var javadoc = new JarFile(Project.jar(module, "-javadoc").toFile())) {
        assertTrue(sources.getEntry("module-info.java") != null, module);
        List<String> documented =
            javadoc.stream()
                .map(entry -> Path.of(entry.getName()))
                .filter(page -> page.endsWith("package-summary.html"))
                .map(page -> page.subpath(1, page.getNameCount() - 1).toString().replace('/', '.'))
                .sorted()
                .toList();
        assertEquals(Project.publicPackages(List.of(Project.jar(module, ""))), documented);
      }
    }
  }

  private Child start(Object... command) throws IOException {
    return new Child(folder, Map.of(), command);
  }

  /** Returns the consumer's jar and those that Maven resolved for it. */
  private List<Path> buildConsumer() throws Exception {
    Path repository = install();
    Path project = folder.resolve("consumer");
    Project.copy(Project.ROOT.resolve("acceptance/src/test/resources/consumer"), project);
    new Child(
            project,
            Map.of("MAVEN_OPTS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC"),
            "mvn",
            "--batch-mode",
            "--offline",
            "-q",
            "package",
            "-Dmaven.repo.local=" + repository,
            "-Dstirrup.version=" + Project.VERSION)
        .finish()
        .succeeded();
    Path jar = Files.copy(project.resolve("target/consumer-1.jar"), folder.resolve("consumer.jar"));
    var jars = new ArrayList<>(List.of(jar));
    try (var file = new JarFile(jar.toFile())) {
      for (String entry :
          file.getManifest().getMainAttributes().getValue("Class-Path").split(" ")) {
        assertTrue(entry.startsWith("dev/stirrup/"), "the library needs " + entry);
        jars.add(repository.resolve(entry));
      }
    }
    return jars;
  }

  /**
   * Lays the jars out as {@code mvn install} does. The usual repository shows through by links, for
   * Maven's plugins, but any Stirrup in it does not; the offline build adds nothing to it.
   */
  private Path install() throws IOException {
    Path repository = Files.createDirectory(folder.resolve("repository"));
    try (Stream<Path> groups = Files.list(Path.of(System.getProperty("stirrup.repository")))) {
      for (Path group : groups.filter(path -> !path.endsWith("dev")).toList()) {
        links.add(Files.createSymbolicLink(repository.resolve(group.getFileName()), group));
      }
    }
    Project.copy(Project.ROOT.resolve("pom.xml"), place(repository, "parent", ".pom"));
    Project.copy(Project.ROOT.resolve("bom/pom.xml"), place(repository, "bom", ".pom"));
    for (String module : Project.LIBRARY) {
      Project.copy(Project.ROOT.resolve(module + "/pom.xml"), place(repository, module, ".pom"));
      Project.copy(Project.jar(module, ""), place(repository, module, ".jar"));
    }
    return repository;
  }

  private static Path place(Path repository, String module, String extension) {
    String name = "stirrup-" + module;
    return repository.resolve(
        Path.of("dev", "stirrup", name, Project.VERSION, name + "-" + Project.VERSION + extension));
  }
}
