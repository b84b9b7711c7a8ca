package dev.stirrup.bench.sequence;

import dev.stirrup.bench.ProblemFile;
import dev.stirrup.bench.Reference;
import dev.stirrup.bench.peer.Contender;
import dev.stirrup.bench.peer.Problem;
import dev.stirrup.bench.process.ChildJvm;
import dev.stirrup.bench.process.ThisProcess;
import dev.stirrup.bench.sequence.Lane.Kind;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The process that runs the passes of one library. */
final class PassWorker {
  /** Time for the compiler to finish with the code that read the input. */
  private static final long SETTLE_MILLIS = 100;

  /**
   * A turn to take.
   *
   * @param file the problem
   * @param references what is proven about each of its matrices
   * @param lane how to run it
   * @param seconds for how long a warm pass is repeated
   * @param capSeconds when a pass is stopped
   */
  record Request(
      String file, List<Reference> references, Lane lane, double seconds, double capSeconds) {}

  /**
   * How a turn ended.
   *
   * @param pass the one of median time, unless there was a failure
   * @param failure what went wrong, if anything
   */
  record Answer(@Nullable Pass pass, @Nullable String failure) {}

  private String loadedFile = "";
  private @Nullable Problem loaded;

  public static void main(String[] arguments) throws Exception {
    ChildJvm.serve(Request.class, new PassWorker()::answer);
  }

  private Answer answer(Request request) throws IOException, InterruptedException {
    if (loaded == null || !loadedFile.equals(request.file())) {
      loadedFile = request.file();
      loaded = ProblemFile.read(Path.of(loadedFile));
    }
    try {
      boolean cold = request.lane().kind() == Kind.COLD;
      return new Answer(cold ? first(request, loaded) : warm(request, loaded), null);
    } catch (IllegalStateException e) {
      return new Answer(null, String.valueOf(e.getMessage()));
    } catch (LinkageError e) {
      System.err.println(request.lane().entrant().label() + ": " + e.getMessage());
      return new Answer(null, "missing");
    }
  }

  private static Pass first(Request request, Problem problem) throws InterruptedException {
    Supplier<Contender> open = opener(request.lane(), problem);
    Thread.sleep(SETTLE_MILLIS);
    return request.lane().entrant().isOurs()
        ? Pass.uninterrupted(open, problem.values().length)
        : Pass.checked(open, problem, request.references(), request.capSeconds());
  }

  private static Pass warm(Request request, Problem given) throws InterruptedException {
    boolean repeated = request.lane().kind() == Kind.REPEATED;
    int steps = given.values().length;
    int early = firstRegular(request.references(), given.size());
    Problem problem = repeated ? given.repeating(early) : given;
    List<Reference> references =
        repeated
            ? Collections.nCopies(steps, request.references().get(early))
            : request.references();
    Supplier<Contender> open = opener(request.lane(), problem);
    var passes = new ArrayList<Pass>();
    Runnable turn =
        () -> {
          passes.clear();
          long end = System.nanoTime() + (long) (1e9 * request.seconds());
          do {
            passes.add(Pass.checked(open, problem, references, request.capSeconds()));
          } while (passes.getLast().finished() && System.nanoTime() - end < 0);
        };
    if (request.lane().entrant().isOurs()) {
      ThisProcess.untilCompiled(turn);
    } else {
      turn.run();
      ThisProcess.settle();
    }
    passes.sort(Comparator.comparingDouble(Pass::seconds));
    return passes.get((passes.size() - 1) / 2);
  }

  /** The first matrix is unlike the others, and a singular one costs more than its kernels. */
  private static int firstRegular(List<Reference> references, int unknowns) {
    return IntStream.range(1, references.size())
        .filter(step -> references.get(step).isWhole(unknowns))
        .findFirst()
        .orElse(references.size() - 1);
  }

  private static Supplier<Contender> opener(Lane lane, Problem problem) {
    return () -> lane.entrant().open(problem, 1, lane.preset());
  }
}
