package dev.stirrup.bench.control;

import dev.stirrup.bench.Corpus;
import dev.stirrup.bench.Corpus.Case;
import dev.stirrup.bench.Output;
import dev.stirrup.bench.Sequence;
import dev.stirrup.bench.loop.FirstDelay;
import dev.stirrup.bench.process.ChildJvm;
import dev.stirrup.bench.report.SuiteReport;
import dev.stirrup.kernels.jit.KernelCompiler;
import dev.stirrup.solve.SolverOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Small loops against QDLDL, LDL and BLASFEO, and the calls that spare a factorization. */
@Command(
    name = "control",
    description = "Small loops against QDLDL, LDL and BLASFEO; batches, changes and the inverse.")
public final class ControlSuite implements Callable<Integer> {
  /** The sequences that count as small have fewer unknowns than this. */
  private static final int SMALL_ORDER = 1000;

  /** Larger files hold larger systems, and are not worth unpacking to find that out. */
  private static final long SMALL_FILE_BYTES = 2 << 20;

  /** Each cycle on a large matrix is a turn of its own, so fewer will do. */
  private static final int MOST_LARGE_ROUNDS = 3;

  @Mixin Corpus corpus = new Corpus();
  @Mixin Output output = new Output();

  @Option(
      names = "--parts",
      split = ",",
      paramLabel = "PART",
      description = "Any of ${COMPLETION-CANDIDATES}. Default: all.")
  private List<Part> parts = List.of(Part.values());

  @Option(names = "--rounds", description = "Timed turns of each. Default: ${DEFAULT-VALUE}.")
  private int rounds = 15;

  @Option(
      names = "--warm",
      paramLabel = "SECONDS",
      description = "How long each cycle runs before it is timed. Default: ${DEFAULT-VALUE}.")
  private double warm = 0.3;

  @Option(
      names = "--warm-up",
      paramLabel = "SECONDS",
      description = "The budget of each call of warmUp. Default: ${DEFAULT-VALUE}.")
  private double warmUp = 4;

  private final Map<Part, List<Row>> results = new EnumMap<>(Part.class);

  @Override
  public Integer call() throws IOException {
    if (rounds < 1 || !(warm >= 0 && warmUp >= 0)) {
      throw new IllegalArgumentException("--rounds must be positive, and times not negative");
    }
    Files.createDirectories(output.folder());
    Files.writeString(log(), "");
    KernelCompiler.of(SolverOptions.defaults().arithmetic()).await();
    for (Part part : parts) {
      try {
        run(part);
      } catch (LinkageError | ChildJvm.Lost missing) {
        System.err.println("bench: " + part + " was left unfinished: " + missing);
      }
    }
    var report = new SuiteReport("control");
    results.forEach((part, rows) -> part.report(rows, report));
    List<Row> all = results.values().stream().flatMap(List::stream).toList();
    double bytes = all.isEmpty() ? Double.NaN : all.stream().mapToDouble(Row::bytes).sum();
    report.targets().atMost("heap bytes over all warm cycles", bytes, 0);
    report.write(output.folder(), results);
    return all.stream().allMatch(Row::right) ? 0 : 1;
  }

  private void run(Part part) throws IOException, ChildJvm.Lost {
    var effort = new Timing.Effort(warm, rounds);
    var loops = new SmallLoops(effort, Duration.ofNanos((long) (1e9 * warmUp)));
    if (part == Part.DENSE) {
      for (int n : DenseLoops.ORDERS) {
        record(part, DenseLoops.measure(n, effort));
      }
    } else if (part == Part.SEQUENCES) {
      for (Map.Entry<String, Path> file : corpus.sequences().entrySet()) {
        Sequence sequence =
            Files.size(file.getValue()) < SMALL_FILE_BYTES ? Sequence.read(file.getValue()) : null;
        if (sequence != null && sequence.size() < SMALL_ORDER) {
          record(part, loops.sequence(file.getKey(), sequence));
        }
      }
    } else {
      String group = part == Part.CHANGE ? "medium" : part == Part.INVERSE ? "large" : "small";
      for (Case matrix : corpus.selectIfAny(List.of(group))) {
        for (Row row : measure(part, matrix, loops, effort)) {
          record(part, row);
        }
      }
    }
  }

  private List<Row> measure(Part part, Case matrix, SmallLoops loops, Timing.Effort effort)
      throws IOException, ChildJvm.Lost {
    var brief = new Timing.Effort(warm, Math.min(rounds, MOST_LARGE_ROUNDS));
    return switch (part) {
      case SMALL -> List.of(loops.single(matrix));
      case BATCH -> List.of(loops.batch(matrix));
      case CHANGE -> OverFactorization.change(matrix, effort).stream().toList();
      case INVERSE -> OverFactorization.inverse(matrix, brief).stream().toList();
      default -> List.of(firstDelay(matrix));
    };
  }

  /** The loop's own JVM checks its answers, and ends at a wrong one. */
  private static Row firstDelay(Case matrix) throws IOException, ChildJvm.Lost {
    FirstDelay loop = FirstDelay.measure(matrix);
    List<Double> micros = List.of(loop.delayed() / 1000, loop.median() / 1000);
    return new Row(
        matrix.name(), micros, loop.delayed() / loop.median(), loop.allocatedBytes(), true);
  }

  /** Returns the file that gets each row as soon as it is measured. */
  private Path log() {
    return output.folder().resolve("control.tsv");
  }

  private void record(Part part, Row row) throws IOException {
    results.computeIfAbsent(part, _ -> new ArrayList<>()).add(row);
    String line = part + "\t" + String.join("\t", Part.cells(row)) + "\n";
    System.err.print(line);
    Files.writeString(log(), line, StandardOpenOption.APPEND);
  }
}
