package dev.stirrup.bench;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BenchTest {
  private final StringWriter errors = new StringWriter();
  @TempDir Path folder;

  private int run(String... arguments) {
    return Bench.commandLine().setErr(new PrintWriter(errors, true)).execute(arguments);
  }

  @Test
  void theExampleIsWhatItsSecondLineSays() throws IOException {
    Path file = folder.resolve("mpc.mtx");
    assertEquals(0, run("generate", "mpc", "6", "2", "20", "--out", file.toString()));
    Path example = Path.of(Files.exists(Path.of("examples")) ? "." : "..", "examples", "mpc.mtx");
    assertEquals(Files.readAllLines(example), Files.readAllLines(file));
    assertTrue(Files.readAllLines(file).get(1).endsWith("bench/run generate mpc 6 2 20"));
  }

  @Test
  void badUsageGetsOneLineAndWritesNothing() {
    Path file = folder.resolve("none.mtx");
    assertEquals(2, run("generate", "portfolio", "6", "--out", file.toString()));
    assertEquals("bench: portfolio takes ASSETS FACTORS", errors.toString().strip());
    assertFalse(Files.exists(file));
    assertEquals(2, run("sparse", "--corpus", folder.toString()));
    assertTrue(errors.toString().contains("reference.tsv"));
  }

  @Test
  void aGeneratedSequenceRunsWarmAndColdAndIsHeldToItsCertificates() throws IOException {
    Path file = Files.createDirectory(folder.resolve("sequences")).resolve("run.seq.gz");
    assertEquals(0, run("generate", "portfolio", "6", "2", "--out", file.toString()));
    String[] arguments =
        suite(
            "sequences",
            "--presets=interior_point",
            "--peers=mumps",
            "--rounds=1",
            "--cold-rounds=1",
            "--warm-up=0",
            "--turn=0");
    assertEquals(0, run(arguments));
    String page = Files.readString(folder.resolve("sequences.md"));
    assertTrue(page.contains("| refactorizations over one matrix repeated, worst |"), page);
    claimAnotherNegativeEigenvalue(3);
    assertEquals(1, run(arguments));
    page = Files.readString(folder.resolve("sequences.md"));
    assertTrue(page.contains("| run | wrong inertia at 1 |"), page);
  }

  @Test
  void driftedMatricesAreHeldToTheirCertificates() throws IOException {
    Path file = Files.createDirectory(folder.resolve("small")).resolve("kkt.mtx");
    assertEquals(0, run("generate", "portfolio", "6", "2", "--out", file.toString()));
    Files.writeString(folder.resolve("reference.tsv"), "matrix\nsmall/kkt\t11\t0\t8\t3\n");
    assertEquals(0, run(suite("drift")));
    claimAnotherNegativeEigenvalue(3);
    assertEquals(1, run(suite("drift")));
  }

  private String[] suite(String... arguments) {
    return Stream.concat(
            Stream.of(arguments),
            Stream.of(
                "--corpus=" + folder,
                "--out=" + folder,
                "--certificates=" + folder.resolve("proofs")))
        .toArray(String[]::new);
  }

  private void claimAnotherNegativeEigenvalue(int proven) throws IOException {
    try (Stream<Path> files = Files.list(folder.resolve("proofs"))) {
      Path kept = files.findFirst().orElseThrow();
      String key = "\"leastNegative\":";
      Files.writeString(kept, Files.readString(kept).replace(key + proven, key + (proven + 1)));
    }
  }

  /** The reference claims a negative eigenvalue that the grid does not have. */
  @Test
  void aWrongInertiaInAWorkerProcessFailsTheRun() throws IOException {
    Path medium = Files.createDirectory(folder.resolve("medium"));
    assertEquals(
        0, run("generate", "grid2d", "4", "--out", medium.resolve("right.mtx").toString()));
    Files.copy(medium.resolve("right.mtx"), medium.resolve("wrong.mtx"));
    Files.writeString(
        folder.resolve("reference.tsv"),
        "matrix\nmedium/wrong\t16\t40\t15\t1\nmedium/right\t16\t40\t16\t0\n");
    String out = folder.toString();
    assertEquals(
        1,
        run(
            "sparse",
            "--corpus",
            out,
            "--out",
            out,
            "--solvers=stirrup",
            "--threads=1",
            "--warm-up=0",
            "--turn=0"));
    String page = Files.readString(folder.resolve("sparse.md"));
    assertTrue(page.contains("| wrong | wrong: 16+ 0− |"), page);
    assertTrue(page.contains("| wrong or unfinished runs of Stirrup | 1 |"), page);
  }
}
