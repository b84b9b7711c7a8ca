package dev.stirrup.bench.sequence;

import dev.stirrup.bench.Certificates;
import dev.stirrup.bench.Corpus;
import dev.stirrup.bench.Output;
import dev.stirrup.bench.ProblemFile;
import dev.stirrup.bench.Reference;
import dev.stirrup.bench.Sequence;
import dev.stirrup.bench.model.Grids;
import dev.stirrup.bench.model.InteriorPoint;
import dev.stirrup.bench.model.ModelProblem;
import dev.stirrup.bench.model.QuadraticPrograms;
import dev.stirrup.bench.peer.Problem;
import dev.stirrup.bench.process.ThisProcess;
import dev.stirrup.bench.sequence.Race.Course;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Every matrix that an optimizer factored in a run, warm and in a new process, on one thread. */
@Command(name = "sequences", description = "Optimizers' runs against PARDISO, MUMPS and SSIDS.")
public final class SequenceSuite implements Callable<Integer> {
  @Mixin Corpus corpus = new Corpus();
  @Mixin Output output = new Output();
  @Mixin Certificates certificates = new Certificates();
  @Mixin Race race = new Race();

  @Option(
      names = "--warm-up",
      paramLabel = "SECONDS",
      description = "Stirrup's least time on model sequences at first. Default: ${DEFAULT-VALUE}.")
  double warmUpSeconds = 4;

  @Override
  public Integer call() throws IOException, InterruptedException {
    race.validate();
    Map<String, Path> files = corpus.sequences();
    if (files.isEmpty()) {
      throw new IllegalArgumentException(
          "no sequence is chosen; 'bench/run models --out DIR' writes a corpus that has some");
    }
    var all = new ArrayList<Standings>();
    var report = new SequenceReport(all);
    try (Race running = race) {
      warmUp();
      for (Map.Entry<String, Path> file : files.entrySet()) {
        System.err.println(file.getKey());
        Problem problem = Sequence.read(file.getValue()).assembled();
        Course course = prepare(file.getKey(), problem, certificates.of(problem));
        all.add(running.run(course));
        Files.delete(course.file());
        report.page().save(output.folder(), all);
      }
    }
    report.page().write(output.folder(), all);
    report.chart(output.chart("sequences"));
    return report.ourFailures() == 0 ? 0 : 1;
  }

  private void warmUp() throws IOException, InterruptedException {
    if (warmUpSeconds <= 0) {
      return;
    }
    List<ModelProblem> models =
        List.of(
            Grids.poissonControl(3, 9),
            QuadraticPrograms.portfolio(300, 10, 2),
            QuadraticPrograms.predictiveControl(3, 1, 8, 2));
    for (ModelProblem model : models) {
      Problem problem = InteriorPoint.run(model, 2).assembled();
      var known = new Reference(model.positive(), model.negative());
      Course course =
          prepare("warm-up", problem, Collections.nCopies(problem.values().length, known));
      race.warmUp(course, warmUpSeconds / models.size());
      Files.delete(course.file());
    }
  }

  private static Course prepare(String name, Problem problem, List<Reference> references)
      throws IOException, InterruptedException {
    Path file = Files.createTempFile("stirrup-sequence", ".bin");
    file.toFile().deleteOnExit();
    ProblemFile.write(problem, Files.newOutputStream(file));
    ThisProcess.settle();
    return new Course(name, problem.size(), file, references);
  }
}
