package dev.stirrup.symbolic;

import dev.stirrup.matrix.SymmetricMatrix;
import dev.stirrup.matrix.internal.MatrixAccess;
import dev.stirrup.symbolic.ordering.OrderedPattern;
import dev.stirrup.symbolic.pairing.PairedOrderer;
import dev.stirrup.symbolic.tree.Permutations;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A fill-reducing ordering on its own, computed on the caller's thread. Immutable.
 *
 * <p>Whatever the method, the result is a postorder of its elimination tree, followed by the held
 * variables. So NATURAL and USER give the fill of the order asked for, but not always that order.
 */
public final class Ordering {
  private final int[] permutation;
  private final OrderingMethod method;
  private final OrderingStatistics statistics;

  private Ordering(OrderedPattern pattern) {
    permutation = pattern.permutation();
    method = pattern.method();
    statistics = pattern.statistics();
  }

  /**
   * Orders a matrix as the solver would. AUTO, RACE and MATCHING read the values, to keep together
   * the variables that need each other as 2×2 pivots.
   *
   * @param matrix the matrix
   * @param options the method and its settings
   * @return the ordering
   * @throws IllegalArgumentException if a permutation or held variable does not fit the matrix
   */
  public static Ordering of(SymmetricMatrix matrix, OrderingOptions options) {
    return order(matrix, MatrixAccess.values(Objects.requireNonNull(matrix, "matrix")), options);
  }

  /**
   * Orders a matrix by its pattern alone. Nothing is paired, so MATCHING is the same as AUTO.
   *
   * @param matrix the matrix, whose values are ignored
   * @param options the method and its settings
   * @return the ordering
   * @throws IllegalArgumentException if a permutation or held variable does not fit the matrix
   */
  public static Ordering ofPattern(SymmetricMatrix matrix, OrderingOptions options) {
    return order(Objects.requireNonNull(matrix, "matrix"), null, options);
  }

  private static Ordering order(
      SymmetricMatrix matrix, double @Nullable [] values, OrderingOptions options) {
    Objects.requireNonNull(options, "options");
    return new Ordering(
        PairedOrderer.order(MatrixAccess.pattern(matrix), values, options, null).pattern());
  }

  /** {@return a new array whose entry k is the variable eliminated k-th, counted from 0} */
  public int[] permutation() {
    return permutation.clone();
  }

  /** {@return a new array whose entry v is the position of variable v} */
  public int[] inverse() {
    return Permutations.inverse(permutation);
  }

  /** {@return the algorithm that gave the permutation} */
  public OrderingMethod method() {
    return method;
  }

  /** {@return the fill, and what it took to get it} */
  public OrderingStatistics statistics() {
    return statistics;
  }

  @Override
  public String toString() {
    return "Ordering[n=%s, method=%s, entries=%s]"
        .formatted(permutation.length, method, statistics.entries());
  }
}
