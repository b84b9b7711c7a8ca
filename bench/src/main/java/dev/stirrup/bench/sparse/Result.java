package dev.stirrup.bench.sparse;

import dev.stirrup.bench.Corpus.Case;
import dev.stirrup.bench.peer.Facts;
import dev.stirrup.bench.peer.StirrupContender;
import dev.stirrup.bench.report.Figures;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** All that is known so far of one lane on one matrix. Times are in seconds. */
final class Result {
  final Case matrix;
  final ThreadedEntrant lane;

  /** Why the lane is out of the comparison, or null while all its answers are right. */
  @Nullable String failure;

  final List<Double> analyses = new ArrayList<>();

  /** The median of each turn. The first turn warms up, and counts only if it is the only one. */
  final List<Double> factorTurns = new ArrayList<>();

  final List<Double> solveTurns = new ArrayList<>();

  /** The time for each column when many are solved together. */
  double solvePerColumn = Double.NaN;

  /** The fewest steps of refinement with which every answer was right. */
  int refinementSteps;

  /** The largest among the answers. */
  double backwardError;

  /** The heap bytes that all threads allocated, and the cycles run, over the turns that count. */
  long heapBytes;

  long cycles;

  @Nullable Facts facts;
  StirrupContender.@Nullable Details details;

  Result(Case matrix, ThreadedEntrant lane) {
    this.matrix = matrix;
    this.lane = lane;
  }

  boolean isRight() {
    return failure == null;
  }

  boolean isWarm() {
    return factorTurns.size() > 1;
  }

  double bytesPerCycle() {
    return (double) heapBytes / cycles;
  }

  double analyse() {
    return isRight() ? Figures.median(analyses) : Double.NaN;
  }

  double factor() {
    return typical(factorTurns);
  }

  double solve() {
    return typical(solveTurns);
  }

  private double typical(List<Double> turns) {
    return isRight()
        ? Figures.median(turns.subList(turns.size() > 1 ? 1 : 0, turns.size()))
        : Double.NaN;
  }
}
