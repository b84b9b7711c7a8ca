package dev.stirrup.numeric.generated;

import dev.stirrup.numeric.Factors;
import dev.stirrup.symbolic.assembly.CostModel;
import dev.stirrup.symbolic.assembly.FrontRuns;
import dev.stirrup.symbolic.assembly.Fronts;
import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * A {@link ShapeCode} at work on one solver's factors.
 *
 * <p>The sweeps read a copy of L on the heap. An access to an array is a few nodes for the compiler
 * and one to a segment is hundreds, which a method without loops cannot afford.
 */
public final class PatternCode {
  /**
   * With fewer entries of L for each front, the one loop over a {@link
   * dev.stirrup.symbolic.assembly.SweepList} is quicker than a call for each front.
   */
  private static final int LEAST_SWEPT_ENTRIES = 9;

  /** Whether the solves use this code. */
  public final boolean sweeps;

  /** By variable: where its diagonal entry is in its run's array. */
  public final char[] diagonal;

  /** By variable: if the code starts a 2×2 pivot there, how far on its second diagonal entry is. */
  public final byte[] pairGap;

  final FrontRuns runs;
  final int[] variable;
  final int[] index;
  final int[] indexStart;

  /** The number of each front's shape, or 0. */
  final byte[] shape;

  /** The same for the fronts that the sweeps may take, and whose part of L is in the copy now. */
  final byte[] copied;

  final double[] lower;
  final int[] lowerStart;

  private final byte[] swept;
  private final FrontLoops loops;

  /**
   * Finds the code for each front of a small plan.
   *
   * @param typical a whole factorization on that plan, whose pairs are the ones expected
   * @param direct whether a solve takes a front in scalar loops, as the generated sweeps do
   */
  public PatternCode(ShapeCode code, Factors typical, IntPredicate direct) {
    Fronts fronts = typical.plan.fronts();
    loops = code.loops;
    runs = typical.plan.runs();
    variable = fronts.first();
    index = typical.plan.copies().rowList();
    indexStart = typical.plan.lists().start();
    diagonal = new char[fronts.size()];
    pairGap = new byte[fronts.size()];
    shape = new byte[fronts.count()];
    swept = new byte[fronts.count()];
    copied = new byte[fronts.count()];
    lowerStart = new int[fronts.count() + 1];
    for (int s = 0; s < fronts.count(); s++) {
      FrontShape own = ShapeCode.shapeOf(typical, s);
      shape[s] = (byte) code.numberOf(own);
      swept[s] = direct.test(s) ? shape[s] : 0;
      long entries = own == null ? 0 : CostModel.entries(own.rows(), own.pivots());
      lowerStart[s + 1] = Math.toIntExact(lowerStart[s] + entries);
      for (int k = 0; own != null && k < own.pivots(); k++) {
        diagonal[variable[s] + k] = (char) (runs.panel()[s] + own.at(k, k));
        pairGap[variable[s] + k] = (byte) (own.startsPair(k) ? own.rows() - k : 0);
      }
    }
    sweeps = lowerStart[fronts.count()] >= (long) LEAST_SWEPT_ENTRIES * fronts.count();
    lower = new double[sweeps ? lowerStart[fronts.count()] : 0];
  }

  /**
   * Factors fronts of a run, and returns the first that has no code, receives delays or fails a
   * test. That one is untouched. The others have their D in the places that {@link #diagonal}
   * names.
   */
  public int factor(int first, int end, double[] work, boolean[] delayed, PivotJudge judge) {
    return loops.factor(this, first, end, work, delayed, judge);
  }

  /** Notes that some fronts are about to be factored again. */
  public void forget(int first, int end) {
    if (sweeps) {
      Arrays.fill(copied, first, end, (byte) 0);
    }
  }

  /** Copies the part of L of fronts that a run has eliminated in the planned order. */
  public void remember(int first, int end, double[] work) {
    if (sweeps) {
      int count = lowerStart[end] - lowerStart[first];
      System.arraycopy(work, runs.panel()[first], lower, lowerStart[first], count);
      System.arraycopy(swept, first, copied, first, end - first);
    }
  }

  /**
   * Applies L⁻¹ from a front up, and returns the first front that the loops must take, or the end.
   */
  public int forward(int first, int end, double[] x) {
    return loops.forward(this, first, end, x);
  }

  /** Applies L⁻ᵀ from a front down, and returns the next front, which may be {@code first - 1}. */
  public int backward(int last, int first, double[] x) {
    return loops.backward(this, last, first, x);
  }
}
