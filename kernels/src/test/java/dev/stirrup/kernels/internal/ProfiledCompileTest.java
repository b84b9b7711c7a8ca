package dev.stirrup.kernels.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.stirrup.kernels.Arithmetic;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A vector method that C1 cannot compile with profiling may never reach C2. */
class ProfiledCompileTest {
  @Test
  void everyVectorMethodFitsC1() throws IOException, InterruptedException {
    Process child =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--add-modules=jdk.incubator.vector",
                "--enable-native-access=ALL-UNNAMED",
                "-Xbatch",
                "-XX:TieredStopAtLevel=3",
                "-XX:+PrintCompilation",
                "-cp",
                System.getProperty("java.class.path"),
                Drill.class.getName())
            .redirectErrorStream(true)
            .start();
    List<String> compiled =
        child.inputReader().lines().filter(line -> line.contains("internal.Vector")).toList();
    assertEquals(0, child.waitFor());
    assertTrue(compiled.stream().anyMatch(line -> line.contains("threeByEight")));
    assertEquals(
        List.of(),
        compiled.stream().filter(line -> line.contains("out of virtual registers")).toList());
  }

  /** The unfused kernels have the most operations, and the widest have the masks. */
  static final class Drill {
    public static void main(String[] arguments) {
      for (int lanes : new int[] {8, 4}) {
        try (KernelDrill drill = new KernelDrill(Kernels.of(Arithmetic.UNFUSED, lanes))) {
          for (int round = 0; round < 1500; round++) {
            drill.round();
          }
        }
      }
    }
  }
}
