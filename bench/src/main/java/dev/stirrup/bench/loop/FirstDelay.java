package dev.stirrup.bench.loop;

import dev.stirrup.bench.Corpus.Case;
import dev.stirrup.bench.peer.Problem;
import dev.stirrup.bench.process.ChildJvm;
import java.io.IOException;
import java.util.List;

/**
 * What a short control loop in a new JVM shows of its first delayed pivot.
 *
 * @param median the usual cycle, in nanoseconds
 * @param delayed the first cycle that delays a further pivot, or NaN if no values were found that
 *     do
 * @param allocatedBytes the heap bytes of all usual cycles
 */
public record FirstDelay(double median, double delayed, long allocatedBytes) {
  private static final int CYCLES = 20_000;
  private static final double SECONDS = 1;
  private static final double PATIENCE_SECONDS = 60;

  /** Runs the loop. */
  public static FirstDelay measure(Case matrix) throws IOException, ChildJvm.Lost {
    int seed = DelayedValues.search(Problem.of(matrix.read()));
    var request = new LoopProbe.Request(matrix, seed, CYCLES, SECONDS, false);
    LoopProbe.Answer answer =
        ChildJvm.askOnce(
            LoopProbe.class, List.of(), request, LoopProbe.Answer.class, PATIENCE_SECONDS);
    return new FirstDelay(answer.cycles().at(50), answer.firstDelayed(), answer.allocatedBytes());
  }
}
