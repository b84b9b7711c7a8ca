package dev.stirrup.numeric.generated;

/** Loops over consecutive fronts. Each returns the first front that it has not done. */
interface FrontLoops {
  int factor(
      PatternCode pattern, int first, int end, double[] work, boolean[] delayed, PivotJudge judge);

  int forward(PatternCode pattern, int first, int end, double[] x);

  /** Goes down from {@code last} to {@code first}. */
  int backward(PatternCode pattern, int last, int first, double[] x);
}
