package dev.stirrup.numeric.generated;

import dev.stirrup.kernels.micro.Templates;
import java.lang.invoke.MethodHandles;

/**
 * A template that is defined again for each generated class. That class is then a constant in the
 * loops, and is called directly however many patterns the JVM has seen.
 */
final class ShapeLoops implements FrontLoops {
  private static final ShapeMethods METHODS =
      Templates.data(MethodHandles.lookup(), ShapeMethods.class);

  @Override
  public int factor(
      PatternCode pattern, int first, int end, double[] work, boolean[] delayed, PivotJudge judge) {
    byte[] shape = pattern.shape;
    char[] panel = pattern.runs.panel();
    char[] target = pattern.runs.target();
    int[] targetStart = pattern.runs.targetStart();
    int[] variable = pattern.variable;
    int s = first;
    while (s < end
        && !delayed[s]
        && METHODS.factor(shape[s], work, panel[s], target, targetStart[s], judge, variable[s])) {
      s++;
    }
    return s;
  }

  @Override
  public int forward(PatternCode pattern, int first, int end, double[] x) {
    int s = first;
    while (s < end
        && METHODS.forward(
            pattern.copied[s],
            pattern.lower,
            pattern.lowerStart[s],
            pattern.index,
            pattern.indexStart[s],
            x,
            pattern.variable[s])) {
      s++;
    }
    return s;
  }

  @Override
  public int backward(PatternCode pattern, int last, int first, double[] x) {
    int s = last;
    while (s >= first
        && METHODS.backward(
            pattern.copied[s],
            pattern.lower,
            pattern.lowerStart[s],
            pattern.index,
            pattern.indexStart[s],
            x,
            pattern.variable[s])) {
      s--;
    }
    return s;
  }
}
