package dev.stirrup.bench.grid;

import dev.stirrup.bench.Output;
import dev.stirrup.bench.model.Grids;
import dev.stirrup.bench.model.Meshes;
import dev.stirrup.bench.model.ModelProblem;
import dev.stirrup.bench.peer.Problem;
import dev.stirrup.bench.peer.StirrupContender;
import dev.stirrup.bench.process.ThisProcess;
import dev.stirrup.bench.report.Figures;
import dev.stirrup.bench.report.SuiteReport;
import dev.stirrup.bench.report.Table;
import dev.stirrup.solve.Profile.Task;
import dev.stirrup.solve.SolverOptions;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The speed-up to expect on many cores, simulated from task times measured on one. */
@Command(
    name = "cores",
    description = "Simulated speed-up on many cores, from measured task times.")
public final class CoresSuite implements Callable<Integer> {
  private static final List<Integer> CORES = List.of(2, 8, 32);

  /** Makes the Laplacian indefinite. */
  private static final double SHIFT = 0.5;

  private record Measured(
      String problem, double nanos, List<Task> tasks, double nanosOnOne, double nanosOnTwo) {
    /** What no task covers, such as scaling, counts as serial. */
    double serial() {
      return Math.max(0, nanos - tasks.stream().mapToDouble(Task::nanos).sum());
    }

    double speedUp(int cores) {
      return nanosOnOne / (serial() + Simulation.makespan(tasks, cores));
    }
  }

  /** One factorization. */
  private record Run(double nanos, List<Task> tasks) {}

  @Mixin Output output = new Output();

  @Option(
      names = "--helmholtz",
      paramLabel = "SIDE",
      description = "Of the shifted 3-D Laplacian. Default: ${DEFAULT-VALUE}.")
  int helmholtzSide = 50;

  @Option(
      names = "--control",
      paramLabel = "SIDE",
      description = "Of the 3-D Poisson control problem. Default: ${DEFAULT-VALUE}.")
  int controlSide = 32;

  @Option(
      names = "--mesh",
      paramLabel = "POINTS",
      description = "Of the unstructured mesh. Default: ${DEFAULT-VALUE}.")
  int meshPoints = 50_000;

  @Override
  public Integer call() throws IOException, InterruptedException {
    List<Measured> all =
        List.of(
            measure(Grids.laplacian(3, helmholtzSide, SHIFT)),
            measure(Grids.poissonControl(3, controlSide)),
            measure(Meshes.laplacian(meshPoints, 1)));
    var report = new SuiteReport("cores");
    var headings =
        new ArrayList<>(
            List.of("problem", "tasks", "1 core, s", "critical path, s", "measured on 2"));
    CORES.forEach(cores -> headings.add("simulated on " + cores));
    var table = new Table(headings);
    for (Measured measured : all) {
      double path = measured.serial() + Simulation.criticalPath(measured.tasks());
      var row =
          new ArrayList<>(
              List.of(
                  measured.problem(),
                  Figures.count(measured.tasks().size()),
                  Figures.number(1e-9 * measured.nanosOnOne()),
                  Figures.number(1e-9 * path),
                  Figures.ratio(measured.nanosOnOne() / measured.nanosOnTwo())));
      CORES.forEach(cores -> row.add(Figures.ratio(measured.speedUp(cores))));
      table.add(row);
      report
          .targets()
          .atLeast("simulated speed-up on 8 cores: " + measured.problem(), measured.speedUp(8), 6);
      report
          .targets()
          .atLeast(
              "simulated speed-up on 32 cores: " + measured.problem(), measured.speedUp(32), 20);
    }
    report.section(
        "Simulation",
        "Speed-ups over one thread. The simulation plays task times measured on one thread, and leaves"
            + " out memory bandwidth and synchronisation; the measured column shows what that hides on two.",
        table);
    report.write(output.folder(), all);
    return 0;
  }

  private static Measured measure(ModelProblem model) throws InterruptedException {
    Run one = fastest(model, SolverOptions.builder().threads(1).profile(true).build());
    // A profiled run cuts its loops as for many threads, which one thread would not pay for.
    double plain = fastest(model, SolverOptions.builder().threads(1).build()).nanos();
    double onTwo =
        Runtime.getRuntime().availableProcessors() < 2
            ? Double.NaN
            : fastest(model, SolverOptions.builder().threads(2).build()).nanos();
    return new Measured(
        model.description(), one.nanos(), one.tasks(), Math.min(plain, one.nanos()), onTwo);
  }

  /** Keeps the fastest factorization, which the machine disturbed least. */
  private static Run fastest(ModelProblem model, SolverOptions options)
      throws InterruptedException {
    var best = new Run(Double.POSITIVE_INFINITY, List.of());
    try (var solver = new StirrupContender(Problem.of(model.matrix()), options)) {
      solver.analyse();
      for (int k = 0; k < Problem.VARIANTS; k++) {
        int variant = k;
        ThisProcess.settle();
        double nanos = 1e9 * ThisProcess.seconds(() -> solver.factor(variant));
        if (nanos < best.nanos()) {
          best = new Run(nanos, options.profile() ? solver.profile().tasks() : List.of());
        }
        solver.solve(variant, 1);
        solver.requireRight(variant, model.positive(), model.negative());
      }
    }
    return best;
  }
}
