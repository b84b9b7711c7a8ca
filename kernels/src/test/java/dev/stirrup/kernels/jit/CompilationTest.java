package dev.stirrup.kernels.jit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.HotSpotDiagnosticMXBean;
import com.sun.management.ThreadMXBean;
import dev.stirrup.kernels.Arithmetic;
import dev.stirrup.kernels.DenseKernels;
import dev.stirrup.kernels.OffHeapMatrix;
import dev.stirrup.kernels.micro.Columns;
import dev.stirrup.kernels.micro.MicroKernel;
import dev.stirrup.kernels.micro.VectorKernels;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The vector kernels reach C2 and stay there. Each case needs a new JVM. */
class CompilationTest {
  /** A vector method that C1 cannot compile with profiling may never reach C2. */
  @Test
  void everyVectorMethodFitsC1() throws IOException, InterruptedException {
    List<String> compiled =
        run(EveryKernel.class, "-Xbatch", "-XX:TieredStopAtLevel=3", "-XX:+PrintCompilation")
            .stream()
            .filter(line -> line.matches(".*micro\\.(Vector|Wide|Narrow).*"))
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

  @Test
  void aKernelThatAlwaysAllocatesStaysScalarAlone() throws IOException, InterruptedException {
    assertEquals(
        "[MAX_ABS] the JIT did not compile these kernels, which stay scalar: max_abs",
        run(Boxing.class).getLast());
  }

  @Test
  void aVirtualThreadGetsCompiledKernelsForLittleGarbage()
      throws IOException, InterruptedException {
    String[] answer = run(Virtual.class).getLast().split(" ");
    assertEquals("[]", answer[0]);
    assertTrue(Long.parseLong(answer[1]) < 100_000_000, answer[1] + " bytes");
  }

  @Test
  void withoutC2TheScalarTwinsRun() throws IOException, InterruptedException {
    assertTrue(run(Virtual.class, "-XX:TieredStopAtLevel=1").getLast().contains("PRODUCT"));
  }

  @Test
  void theArithmeticFollowsTheInstruction() throws IOException, InterruptedException {
    boolean fma =
        Boolean.parseBoolean(
            ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
                .getVMOption("UseFMA")
                .getValue());
    assertEquals(
        fma ? "FUSED" : "UNFUSED", run(Preferred.class, "--limit-modules=java.base").getLast());
    assertEquals("UNFUSED", run(Preferred.class, "-XX:-UseFMA").getLast());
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
  static final class EveryKernel {
    public static void main(String[] arguments) {
      for (int lanes : new int[] {8, 4}) {
        try (KernelDrill drill = new KernelDrill(VectorKernels.load(Arithmetic.UNFUSED, lanes))) {
          for (MicroKernel kernel : MicroKernel.values()) {
            drill.select(kernel);
            drill.burst();
          }
        }
      }
    }
  }

  /** Prints what the kernels allocate once a heap segment has been used. */
  static final class HeapSegment {
    public static void main(String[] arguments) {
      KernelCompiler.of(Arithmetic.UNFUSED).await();
      try (DenseKernels kernels = new DenseKernels(Arithmetic.UNFUSED);
          OffHeapMatrix a = new OffHeapMatrix(24, 24);
          OffHeapMatrix c = new OffHeapMatrix(24, 24)) {
        kernels.gemmTransposed(c, a, a);
        MemorySegment.ofArray(new double[1]).fill((byte) 0);
        long before = JitMeters.allocatedBytes();
        kernels.gemmTransposed(c, a, a);
        System.out.println(JitMeters.allocatedBytes() - before + " bytes");
      }
    }
  }

  /** Stands in for an operation that HotSpot does not compile on some processor. */
  record BoxingColumns(Columns real, List<double[]> escaped) implements Columns {
    @Override
    public double maxAbs(int count, long x) {
      escaped.set(0, new double[4]);
      return 0;
    }

    @Override
    public void zero(long count, long x) {
      real.zero(count, x);
    }

    @Override
    public void scale(int count, double factor, long x, long to) {
      real.scale(count, factor, x, to);
    }

    @Override
    public void addScaled(int count, double factor, long x, long y) {
      real.addScaled(count, factor, x, y);
    }

    @Override
    public void addSpread(int count, long groups, int firstRows, long x, long y) {
      real.addSpread(count, groups, firstRows, x, y);
    }

    @Override
    public void subtractColumns(int rows, int columns, long a, long layout, long x, long y) {
      real.subtractColumns(rows, columns, a, layout, x, y);
    }

    @Override
    public void subtractDots(
        int rows, int columns, long a, long layout, long x, long y, long scratch) {
      real.subtractDots(rows, columns, a, layout, x, y, scratch);
    }
  }

  static final class Boxing {
    public static void main(String[] arguments) {
      VectorKernels real = VectorKernels.load(Arithmetic.UNFUSED, VectorKernels.preferredLanes());
      var columns = new BoxingColumns(real.columns(), Arrays.asList(new double[1][]));
      var compiler =
          new KernelCompiler(
              Arithmetic.UNFUSED,
              new VectorKernels(
                  real.lanes(), real.products(), real.tiles(), columns, real.systems()));
      compiler.await();
      System.out.println(compiler.scalarKernels() + " " + compiler.reason());
    }
  }

  static final class Virtual {
    public static void main(String[] arguments) throws InterruptedException {
      KernelCompiler compiler = KernelCompiler.of(Platform.preferredArithmetic());
      Thread.ofVirtual().start(compiler::await).join();
      ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
      System.out.println(compiler.scalarKernels() + " " + threads.getTotalThreadAllocatedBytes());
    }
  }

  static final class Preferred {
    public static void main(String[] arguments) {
      System.out.println(Platform.preferredArithmetic());
    }
  }
}
