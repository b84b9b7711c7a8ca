package dev.stirrup.acceptance;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the launcher through links, from other folders and in paths with spaces. */
class LauncherTest {
  private static final Path EXAMPLE = Project.ROOT.resolve("examples/mpc.mtx");
  private static final Path DISTRIBUTION = Project.ROOT.resolve("cli/target/dist");

  @TempDir Path folder;

  @Test
  void aFreshCheckoutBuildsOnceAndReproducesTheJar() throws Exception {
    Path checkout = copyCheckout();
    Path link = Files.createSymbolicLink(folder.resolve("link"), checkout.resolve("stirrup"));
    var first = new Child(folder, Map.of(), link, "solve", EXAMPLE, "--json");
    var second = new Child(folder, Map.of(), link, "solve", EXAMPLE, "--json");
    assertSolved(first.finish());
    assertSolved(second.finish());
    assertEquals(
        -1,
        Files.mismatch(
            checkout.resolve(".build/command/stirrup.jar"), DISTRIBUTION.resolve("stirrup.jar")),
        "two builds of the same sources differ");
    assertEquals(
        new Child.Result(0, "stirrup " + Project.VERSION + "\n", ""),
        Child.run(folder, link, "--version"));

    // A changed source must start a build, and a failed build must not run the old jar.
    Files.writeString(checkout.resolve("lu/src/main/java/Added.java"), "");
    Files.writeString(checkout.resolve("build"), "#!/bin/sh\necho chatter\nexit 1\n");
    Child.Result failed = Child.run(folder, link, "--version");
    assertEquals(2, failed.status());
    assertEquals("", failed.out());
    assertTrue(failed.err().endsWith("chatter\nstirrup: the build failed\n"), failed.err());
  }

  @Test
  void theScriptAndTheJarAreEnough() throws Exception {
    Path home = folder.resolve("my tools");
    Project.copy(DISTRIBUTION.resolve("stirrup"), home.resolve("stirrup"));
    Project.copy(DISTRIBUTION.resolve("stirrup.jar"), home.resolve("stirrup.jar"));
    Path launcher = home.resolve("stirrup");
    Files.copy(EXAMPLE, folder.resolve("a b.mtx"));
    Child.Result solved = Child.run(folder, launcher, "solve", "a b.mtx", "--json");
    assertSolved(solved);
    assertEquals("", solved.err());
    assertEquals(
        new Child.Result(2, "", "stirrup: absent: no such file or folder\n"),
        Child.run(folder, launcher, "solve", "absent"));

    String accents =
        "cp 'a b.mtx' $'\\303\\251' && LANG=xx_XX LC_ALL= sh \"$0\" solve $'\\303\\251' --json; rm $'\\303\\251'";
    assertSolved(Child.run(folder, "bash", "-c", accents, launcher));

    String loaded = withFlags("-Xlog:class+load", launcher, "info").succeeded().out();
    assertTrue(loaded.contains("picocli.CommandLine source: shared objects file"), "no archive");

    Child.Result info =
        withFlags("-XX:+UseParallelGC -Xmx64m -XX:TieredStopAtLevel=1", launcher, "info", "--json");
    assertEquals("", info.succeeded().err());
    JsonObject facts = JsonParser.parseString(info.out()).getAsJsonObject();
    assertTrue(facts.get("maxHeapBytes").getAsLong() <= 64 << 20);
    assertTrue(facts.get("kernels").getAsString().startsWith("scalar"));

    Files.writeString(
        folder.resolve("wide.mtx"),
        "%%MatrixMarket matrix coordinate real symmetric\n900000 900000 1\n1 1 1\n");
    Child.Result starved = withFlags("-Xmx40m", launcher, "solve", "wide.mtx");
    assertEquals(2, starved.status(), starved.err());
    assertEquals(1, starved.err().lines().count(), starved.err());
    assertTrue(starved.err().contains("heap"), starved.err());

    Files.delete(home.resolve("stirrup.jsa"));
    Files.writeString(home.resolve("stirrup.jsa"), "damaged");
    assertEquals("", Child.run(folder, launcher, "info").succeeded().err());
  }

  @Test
  void theJvmIsHeardWithoutGnuGrep() throws Exception {
    Path home = folder.resolve("tools");
    Project.copy(DISTRIBUTION.resolve("stirrup"), home.resolve("stirrup"));
    Project.copy(DISTRIBUTION.resolve("stirrup.jar"), home.resolve("stirrup.jar"));
    Path grep = Files.writeString(home.resolve("grep"), "#!/bin/sh\necho 'no grep' >&2\nexit 2\n");
    assertTrue(grep.toFile().setExecutable(true));
    String command = "PATH=\"$0:$PATH\" bash \"$0/stirrup\" solve \"$1\" --json";
    Child.Result solved = Child.run(folder, "bash", "-c", command, home, EXAMPLE);
    assertSolved(solved);
    assertEquals("", solved.err());
    Child.Result refused = withFlags("-XX:+NoSuchFlag", "bash", "-c", command, home, EXAMPLE);
    assertTrue(refused.err().contains("NoSuchFlag"), refused.err());
  }

  @Test
  void theJarCarriesItsLicences() throws IOException {
    try (FileSystem jar = FileSystems.newFileSystem(DISTRIBUTION.resolve("stirrup.jar"))) {
      assertEquals(
          Files.readString(Project.ROOT.resolve("LICENSE")),
          Files.readString(jar.getPath("META-INF/LICENSE")));
      String others = Files.readString(jar.getPath("META-INF/licenses/THIRD-PARTY.txt"));
      assertTrue(others.contains("picocli") && others.contains("Gson"), others);
      String apache = Files.readString(jar.getPath("META-INF/licenses/LICENSE-Apache-2.0.txt"));
      assertTrue(apache.contains("END OF TERMS AND CONDITIONS"));
    }
  }

  private Child.Result withFlags(String flags, Object... command) throws Exception {
    return new Child(folder, Map.of("STIRRUP_JAVA_OPTS", flags), command).finish();
  }

  private static void assertSolved(Child.Result result) {
    JsonObject report = JsonParser.parseString(result.succeeded().out()).getAsJsonObject();
    assertEquals("SUCCESS", report.get("status").getAsString());
    assertTrue(report.get("backwardError").getAsDouble() < 1e-14);
  }

  /** Copies what the launcher needs, and nothing that was built. */
  private Path copyCheckout() throws IOException {
    Path checkout = folder.resolve("a checkout");
    var parts =
        new ArrayList<>(
            List.of("pom.xml", "stirrup", "build", "scripts", ".mvn", "LICENSE", "cli/src/main"));
    Project.LIBRARY.forEach(module -> parts.add(module + "/src/main"));
    try (Stream<Path> folders = Files.walk(Project.ROOT, 2)) {
      folders
          .filter(child -> !child.equals(Project.ROOT))
          .map(child -> child.resolve("pom.xml"))
          .filter(Files::exists)
          .forEach(pom -> parts.add(Project.ROOT.relativize(pom).toString()));
    }
    for (String part : parts) {
      Project.copy(Project.ROOT.resolve(part), checkout.resolve(part));
    }
    return checkout;
  }
}
