package dev.stirrup.bench.lu;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import dev.stirrup.lu.LuStatus;
import dev.stirrup.lu.SparseLu;
import dev.stirrup.matrix.SparseMatrix;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Refactors and solves a cycle of Newton systems with Stirrup and with KLU. Each starts from its
 * own factorization of the first, and finds the values in its own form.
 */
final class NewtonRace implements AutoCloseable {
  final SparseLu lu = new SparseLu();
  final Klu klu;

  /** How often Stirrup chose new pivots. */
  int searches;

  private final Arena arena = Arena.ofConfined();
  private final List<PowerFlow.Step> steps;
  private final MemorySegment[] values;
  private final MemorySegment nativeX;
  private final double[] x;

  NewtonRace(List<PowerFlow.Step> steps) {
    this.steps = steps;
    SparseMatrix first = steps.getFirst().jacobian();
    klu = new Klu(first);
    klu.factor();
    lu.factor(first);
    x = new double[first.rows()];
    nativeX = arena.allocate(JAVA_DOUBLE, x.length);
    values =
        steps.stream()
            .map(step -> arena.allocateFrom(JAVA_DOUBLE, step.jacobian().values()))
            .toArray(MemorySegment[]::new);
  }

  /** Returns the microseconds for one system, over a number of them. */
  double micros(boolean stirrup, int count) {
    double begun = Replay.now();
    for (int k = 0; k < count; k++) {
      if (stirrup) {
        ours(k % steps.size());
      } else {
        theirs(k % steps.size());
      }
    }
    return 1e3 * (Replay.now() - begun) / count;
  }

  /** Returns the worst backward error over the cycle. */
  double error(boolean stirrup) {
    int[] columns = IntStream.range(0, x.length).toArray();
    double worst = 0;
    for (int k = 0; k < steps.size(); k++) {
      if (stirrup) {
        ours(k);
      } else {
        theirs(k);
        MemorySegment.copy(nativeX, JAVA_DOUBLE, 0, x, 0, x.length);
      }
      PowerFlow.Step step = steps.get(k);
      worst = Math.max(worst, new Residuals(step.jacobian()).of(columns, x, step.mismatch()));
    }
    return worst;
  }

  @Override
  public void close() {
    lu.close();
    klu.close();
    arena.close();
  }

  private void ours(int k) {
    if (lu.refactor(steps.get(k).jacobian()) != LuStatus.OK) {
      throw new IllegalStateException("Stirrup found no factors");
    }
    searches += lu.keptPivots() ? 0 : 1;
    System.arraycopy(steps.get(k).mismatch(), 0, x, 0, x.length);
    lu.solve(x);
  }

  private void theirs(int k) {
    klu.refactor(values[k]);
    MemorySegment.copy(steps.get(k).mismatch(), 0, nativeX, JAVA_DOUBLE, 0, x.length);
    klu.solveInPlace(nativeX);
  }
}
