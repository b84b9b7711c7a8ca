package dev.stirrup.capi;

import dev.stirrup.matrix.SymmetricMatrix;
import dev.stirrup.solve.Analysis;
import dev.stirrup.solve.SolverOptions;

/** A {@code stirrup_analysis}, and its functions. */
final class AnalysisHandle extends Handle {
  final Analysis analysis;

  AnalysisHandle(Analysis analysis) {
    this.analysis = analysis;
  }

  static int analyse(Call call) {
    var input = new MatrixInput(call.struct("a"));
    SymmetricMatrix a = input.symmetricOr(0);
    SolverOptions options = OptionStructs.read(call.word(), new Progress());
    return call.give(
        new AnalysisHandle(
            input.hasValues() ? Analysis.of(a, options) : Analysis.ofPattern(a, options)));
  }

  static int info(Call call) {
    Analysis analysis = take(call);
    return call.struct("info")
        .put(analysis.size())
        .put(Choice.ORDERING.encode(analysis.ordering()))
        .put(analysis.supernodes())
        .put(analysis.treeDepth())
        .put(analysis.largestFront())
        .put(analysis.entries())
        .putReal(analysis.flops())
        .put(analysis.predictedEntries())
        .putReal(analysis.predictedFlops())
        .put(analysis.predictedPeakBytes())
        .put(analysis.orderingStatistics().pairs())
        .put(analysis.orderingStatistics().denseRows())
        .write();
  }

  static int tree(Call call) {
    Analysis analysis = take(call);
    Native.offer(call.word(), analysis.permutation());
    Native.offer(call.word(), analysis.parents());
    Native.offer(call.word(), analysis.columnCounts());
    return Status.SUCCESS;
  }

  static int structuralRank(Call call) {
    Analysis analysis = take(call);
    Native.putLong(call.pointer("rank"), analysis.structuralRank());
    return Status.SUCCESS;
  }

  private static Analysis take(Call call) {
    return call.shared("analysis", AnalysisHandle.class).analysis;
  }
}
