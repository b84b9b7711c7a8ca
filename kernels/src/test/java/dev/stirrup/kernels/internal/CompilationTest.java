package dev.stirrup.kernels.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import dev.stirrup.kernels.Arithmetic;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The vector kernels reach C2 and stay there. Each case needs a new JVM. */
class CompilationTest {
  /** A vector method that C1 cannot compile with profiling may never reach C2. */
  @Test
  void everyVectorMethodFitsC1() throws IOException, InterruptedException {
    List<String> compiled =
        run(Drill.class, "-Xbatch", "-XX:TieredStopAtLevel=3", "-XX:+PrintCompilation").stream()
            .filter(line -> line.contains("internal.Vector"))
            .toList();
    assertTrue(compiled.stream().anyMatch(line -> line.contains("threeByEight")));
    assertEquals(
        List.of(),
        compiled.stream().filter(line -> line.contains("out of virtual registers")).toList());
  }

  @Test
  void theFirstHeapSegmentLeavesTheKernelsCompiled() throws IOException, InterruptedException {
    assertEquals("0 bytes", run(HeapSegment.class).getLast());
  }

  private static List<String> run(Class<?> program, String... flags)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(
        List.of("--add-modules=jdk.incubator.vector", "--enable-native-access=ALL-UNNAMED"));
    command.addAll(List.of(flags));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), program.getName()));
    Process child = new ProcessBuilder(command).redirectErrorStream(true).start();
    List<String> lines = child.inputReader().lines().toList();
    assertEquals(0, child.waitFor());
    return lines;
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

  /** Prints the least that some rounds allocate; far too few run to compile the kernels again. */
  static final class HeapSegment {
    public static void main(String[] arguments) {
      ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
      try (KernelDrill drill = new KernelDrill(KernelChoice.of(Arithmetic.UNFUSED).warm())) {
        MemorySegment.ofArray(new double[1]).fill((byte) 0);
        long least = Long.MAX_VALUE;
        for (int round = 0; round < 20; round++) {
          long before = threads.getCurrentThreadAllocatedBytes();
          drill.round();
          least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
        }
        System.out.println(least + " bytes");
      }
    }
  }
}
