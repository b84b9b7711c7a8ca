package dev.stirrup.solve;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A tiny system runs the most cycles in a warm-up, so any garbage in one would fill the heap. */
class WarmUpGarbageTest {
  @Test
  void aWarmUpFitsInASmallHeapThatIsNeverCollected() throws IOException, InterruptedException {
    var flags =
        List.of(
            "--add-modules=jdk.incubator.vector",
            "-XX:+UnlockExperimentalVMOptions",
            "-XX:+UseEpsilonGC",
            "-Xmx48m");
    assertTrue(ChildProgram.run(flags, WarmUpGarbageTest.class.getName()).contains("It is warm."));
  }

  public static void main(String[] arguments) {
    try (var solver = new Solver()) {
      assertEquals(
          FactorStatus.SUCCESS,
          solver.warmUp(BatchSolverTest.paired(8, 2, 2), Duration.ofSeconds(4)));
      assertNotNull(solver.generated);
    }
    System.out.println("It is warm.");
  }
}
