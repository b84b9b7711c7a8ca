package dev.stirrup.capi;

import dev.stirrup.kernels.Arithmetic;
import dev.stirrup.lu.LuMethod;
import dev.stirrup.lu.LuScaling;
import dev.stirrup.matrix.ScalingMethod;
import dev.stirrup.matrix.Triangle;
import dev.stirrup.solve.MatrixKind;
import dev.stirrup.solve.PartialSolve;
import dev.stirrup.solve.PivotMethod;
import dev.stirrup.solve.ZeroPivotAction;
import dev.stirrup.symbolic.OrderingMethod;
import java.util.List;

/**
 * The numbers that {@code stirrup.h} gives to the constants of an enum. They are listed by name
 * here, so that they stay the same when the enum grows.
 *
 * @param member the argument or member, for messages
 * @param first the number of the first constant
 */
record Choice<E extends Enum<E>>(String member, int first, List<E> constants) {
  static final Choice<Triangle> TRIANGLE =
      of("triangle", Triangle.EITHER, Triangle.LOWER, Triangle.UPPER, Triangle.FULL);

  static final Choice<OrderingMethod> ORDERING =
      of(
          "ordering",
          OrderingMethod.AUTO,
          OrderingMethod.RACE,
          OrderingMethod.AMD,
          OrderingMethod.AMF,
          OrderingMethod.METIS,
          OrderingMethod.SCOTCH,
          OrderingMethod.KAHIP,
          OrderingMethod.MATCHING,
          OrderingMethod.NATURAL,
          OrderingMethod.USER);

  static final Choice<ScalingMethod> SCALING =
      of(
          "scaling",
          ScalingMethod.AUTO,
          ScalingMethod.NONE,
          ScalingMethod.RUIZ,
          ScalingMethod.MC64,
          ScalingMethod.AUCTION,
          ScalingMethod.MATCHING,
          ScalingMethod.USER);

  static final Choice<MatrixKind> KIND =
      of("kind", MatrixKind.INDEFINITE, MatrixKind.POSITIVE_DEFINITE, MatrixKind.QUASI_DEFINITE);

  static final Choice<PivotMethod> PIVOT =
      of(
          "pivot_method",
          PivotMethod.BLOCK_A_POSTERIORI,
          PivotMethod.AGGRESSIVE_A_POSTERIORI,
          PivotMethod.THRESHOLD_PARTIAL);

  static final Choice<ZeroPivotAction> ON_ZERO =
      of("on_zero_pivot", ZeroPivotAction.ACCEPT, ZeroPivotAction.FAIL, ZeroPivotAction.PERTURB);

  /** 0 leaves the choice to the library. */
  static final Choice<Arithmetic> ARITHMETIC =
      new Choice<>("arithmetic", 1, List.of(Arithmetic.FUSED, Arithmetic.UNFUSED));

  static final Choice<PartialSolve> PART =
      of(
          "part",
          PartialSolve.LOWER,
          PartialSolve.DIAGONAL,
          PartialSolve.UPPER,
          PartialSolve.DIAGONAL_UPPER);

  static final Choice<LuMethod> LU =
      of(
          "method",
          LuMethod.AUTOMATIC,
          LuMethod.DENSE,
          LuMethod.MARKOWITZ,
          LuMethod.GILBERT_PEIERLS);

  static final Choice<LuScaling> LU_SCALING =
      of("scaling", LuScaling.NONE, LuScaling.INFINITY_NORM, LuScaling.MATCHING);

  @SafeVarargs
  @SuppressWarnings("varargs") // List.of copies the array.
  private static <E extends Enum<E>> Choice<E> of(String member, E... constants) {
    return new Choice<>(member, 0, List.of(constants));
  }

  E decode(long code) {
    int last = first + constants.size() - 1;
    if (code < first || code > last) {
      throw new IllegalArgumentException(member + " is " + code + ", outside [0, " + last + "]");
    }
    return constants.get((int) code - first);
  }

  int encode(E constant) {
    return first + constants.indexOf(constant);
  }
}
