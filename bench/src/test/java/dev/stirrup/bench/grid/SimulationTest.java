package dev.stirrup.bench.grid;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.stirrup.solve.Profile.Task;
import java.util.List;
import org.junit.jupiter.api.Test;

class SimulationTest {
  /** Three serial leaves under a root that can share 800 of its 900 nanoseconds. */
  private static final List<Task> TREE =
      List.of(
          new Task(3, 300, 300),
          new Task(3, 100, 100),
          new Task(3, 400, 400),
          new Task(-1, 900, 100));

  @Test
  void matchesSchedulesWorkedOutOnPaper() {
    assertEquals(1700, Simulation.makespan(TREE, 1), 1e-9);
    assertEquals(500 + 500, Simulation.makespan(TREE, 2), 1e-9);
    assertEquals(400 + 200, Simulation.makespan(TREE, 8), 1e-9);
    assertEquals(400 + 100, Simulation.criticalPath(TREE));
  }

  @Test
  void coresThatFallIdleJoinTheTasksStillRunning() {
    List<Task> forest = List.of(new Task(-1, 100, 100), new Task(-1, 500, 0));
    assertEquals(100 + 200, Simulation.makespan(forest, 2), 1e-9);
  }
}
