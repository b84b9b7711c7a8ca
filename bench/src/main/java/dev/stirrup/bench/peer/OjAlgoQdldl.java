package dev.stirrup.bench.peer;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.ojalgo.matrix.decomposition.MinimumDegree;
import org.ojalgo.matrix.decomposition.SparseQDLDL;
import org.ojalgo.matrix.store.MatrixStore;
import org.ojalgo.matrix.store.R064CSC;

/** ojAlgo's LDLᵀ without pivoting, under ojAlgo's minimum degree ordering. */
final class OjAlgoQdldl implements Contender {
  private final Problem problem;
  private final int size;
  private final R064CSC matrix;
  private final double[][] values;
  private final MinimumDegree ordering = new MinimumDegree();
  private final SparseQDLDL decomposition = new SparseQDLDL();
  private final int[] places;
  private final double[] work;
  private final double[] x;
  private R064CSC permuted;
  private SparseQDLDL.@Nullable EliminationTree tree;

  OjAlgoQdldl(Problem given) {
    problem = given.withFullDiagonal();
    size = problem.size();
    UpperTriangle upper = UpperTriangle.of(problem);
    values = upper.values();
    matrix = new R064CSC(size, size, values[0], upper.row(), upper.start());
    permuted = matrix;
    places = new int[upper.row().length];
    work = new double[size];
    x = new double[size];
  }

  @Override
  public void analyse() {
    ordering.approximate(matrix);
    permuted = ordering.permute(matrix, places);
    tree = decomposition.computeEliminationTree(permuted);
  }

  @Override
  public void factor(int variant) {
    for (int p = 0; p < places.length; p++) {
      permuted.values[places[p]] = values[variant][p];
    }
    if (!decomposition.factor(permuted, tree)) {
      throw new IllegalStateException("bad pivot");
    }
  }

  @Override
  public void solve(int variant, int refinementSteps) {
    ordering.permute(work, problem.rightHandSides()[variant]);
    decomposition.ftran(work);
    ordering.reverse(x, work);
  }

  @Override
  public double[] solution() {
    return x;
  }

  @Override
  public Facts facts() {
    MatrixStore<Double> d = decomposition.getD();
    return Facts.ofDiagonal(
        "ojAlgo " + SparseQDLDL.class.getPackage().getImplementationVersion(),
        IntStream.range(0, size).mapToDouble(i -> d.doubleValue(i, i)).toArray(),
        0);
  }

  @Override
  public void close() {}
}
