package dev.stirrup.symbolic;

import dev.stirrup.symbolic.mindegree.MinimumDegree;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** How to order a pattern. Immutable; arrays are copied on the way in and out. */
public final class OrderingOptions {
  private static final OrderingOptions DEFAULTS = builder().build();

  private final OrderingMethod method;
  private final boolean aggressive;
  private final double denseFactor;
  private final int @Nullable [] permutation;
  private final int[] heldToEnd;

  private OrderingOptions(Builder builder, OrderingMethod method) {
    this.method = method;
    aggressive = builder.aggressive;
    denseFactor = builder.denseFactor;
    permutation = builder.permutation;
    heldToEnd = builder.heldToEnd;
  }

  /** {@return the default options} */
  public static OrderingOptions defaults() {
    return DEFAULTS;
  }

  /** {@return a builder that starts from the defaults} */
  public static Builder builder() {
    return new Builder();
  }

  /** {@return a builder that starts from these options} */
  public Builder toBuilder() {
    Builder builder = new Builder();
    builder.method = method == implied(permutation) ? null : method;
    builder.aggressive = aggressive;
    builder.denseFactor = denseFactor;
    builder.permutation = permutation;
    builder.heldToEnd = heldToEnd;
    return builder;
  }

  private static OrderingMethod implied(int @Nullable [] permutation) {
    return permutation == null ? OrderingMethod.AUTO : OrderingMethod.USER;
  }

  /** {@return the method asked for} */
  public OrderingMethod method() {
    return method;
  }

  /** {@return whether AMD and AMF absorb aggressively} */
  public boolean aggressive() {
    return aggressive;
  }

  /** {@return α, where AMD and AMF defer rows of more than max(16, α√n) entries} */
  public double denseFactor() {
    return denseFactor;
  }

  /** {@return a copy of the caller's permutation, present exactly when the method is USER} */
  public Optional<int[]> permutation() {
    return permutation == null ? Optional.empty() : Optional.of(permutation.clone());
  }

  /** {@return a copy of the variables that are ordered last} */
  public int[] heldToEnd() {
    return heldToEnd.clone();
  }

  @Override
  @SuppressWarnings("exports") // Callers need not have the annotation.
  public boolean equals(@Nullable Object other) {
    return other instanceof OrderingOptions that
        && method == that.method
        && aggressive == that.aggressive
        && Double.compare(denseFactor, that.denseFactor) == 0
        && Arrays.equals(permutation, that.permutation)
        && Arrays.equals(heldToEnd, that.heldToEnd);
  }

  @Override
  public int hashCode() {
    return Objects.hash(
        method, aggressive, denseFactor, Arrays.hashCode(permutation), Arrays.hashCode(heldToEnd));
  }

  @Override
  public String toString() {
    return "OrderingOptions[method=%s, aggressive=%s, denseFactor=%s, held=%s]"
        .formatted(method, aggressive, denseFactor, heldToEnd.length);
  }

  /** Collects options. A refused value leaves the builder as it was. */
  public static final class Builder {
    private @Nullable OrderingMethod method;
    private boolean aggressive = MinimumDegree.Options.AMD.aggressive();
    private double denseFactor = MinimumDegree.Options.AMD.denseFactor();
    private int @Nullable [] permutation;
    private int[] heldToEnd = new int[0];

    private Builder() {}

    /**
     * Sets the method. The default is AUTO, or USER when a permutation is given.
     *
     * @param method how to order
     * @return this builder
     */
    public Builder method(OrderingMethod method) {
      this.method = Objects.requireNonNull(method, "method");
      return this;
    }

    /**
     * Sets whether AMD and AMF absorb every element that a new one covers. The default is true.
     *
     * @param aggressive false to absorb only the elements that touch the pivot
     * @return this builder
     */
    public Builder aggressive(boolean aggressive) {
      this.aggressive = aggressive;
      return this;
    }

    /**
     * Sets α: AMD and AMF put rows of more than max(16, α√n) off-diagonal entries last without
     * looking at them. The default is 10.
     *
     * @param denseFactor α, at least 0; infinity defers no row, and a dense row then takes time
     *     quadratic in its length
     * @return this builder
     * @throws IllegalArgumentException if it is negative or NaN
     */
    public Builder denseFactor(double denseFactor) {
      if (!(denseFactor >= 0)) {
        throw new IllegalArgumentException("denseFactor is " + denseFactor + ", not at least 0");
      }
      this.denseFactor = denseFactor;
      return this;
    }

    /**
     * Gives the elimination order. It is rearranged into a postorder of its elimination tree, which
     * changes neither fill nor flops.
     *
     * @param permutation entry k is the variable to eliminate k-th, counted from 0
     * @return this builder
     * @throws IllegalArgumentException if an entry is out of range or repeated
     */
    public Builder permutation(int[] permutation) {
      int[] copy = Objects.requireNonNull(permutation, "permutation").clone();
      requireBelow("permutation", copy, copy.length);
      requireDistinct("permutation", copy);
      this.permutation = copy;
      return this;
    }

    /**
     * Holds variables to the end, as a Schur complement needs. This overrides their places in a
     * given permutation. The default is none.
     *
     * @param variables the last variables of the ordering, in this order, counted from 0
     * @return this builder
     * @throws IllegalArgumentException if an entry is negative or repeated
     */
    public Builder heldToEnd(int... variables) {
      int[] copy = Objects.requireNonNull(variables, "heldToEnd").clone();
      requireBelow("heldToEnd", copy, Integer.MAX_VALUE);
      requireDistinct("heldToEnd", copy);
      heldToEnd = copy;
      return this;
    }

    /**
     * Checks that the options agree with each other.
     *
     * @return the options
     * @throws IllegalArgumentException if USER has no permutation, another method has one, or a
     *     held variable lies outside the permutation
     */
    public OrderingOptions build() {
      OrderingMethod chosen = method == null ? implied(permutation) : method;
      if (permutation == null) {
        if (chosen == OrderingMethod.USER) {
          throw new IllegalArgumentException("method USER needs a permutation");
        }
      } else if (chosen != OrderingMethod.USER) {
        throw new IllegalArgumentException("a permutation is given, but the method is " + chosen);
      } else {
        requireBelow("heldToEnd", heldToEnd, permutation.length);
      }
      return new OrderingOptions(this, chosen);
    }

    private static void requireBelow(String name, int[] variables, int bound) {
      for (int k = 0; k < variables.length; k++) {
        if (variables[k] < 0 || variables[k] >= bound) {
          String fault = variables[k] < 0 ? "negative" : "not below " + bound;
          throw new IllegalArgumentException(
              name + "[" + k + "] = " + variables[k] + " is " + fault);
        }
      }
    }

    private static void requireDistinct(String name, int[] variables) {
      long[] keyed = new long[variables.length];
      Arrays.setAll(keyed, k -> (long) variables[k] << Integer.SIZE | k);
      Arrays.sort(keyed);
      for (int k = 1; k < keyed.length; k++) {
        int first = (int) keyed[k - 1];
        int second = (int) keyed[k];
        if (variables[first] == variables[second]) {
          throw new IllegalArgumentException(
              "%s[%s] = %s repeats %s[%s]".formatted(name, second, variables[second], name, first));
        }
      }
    }
  }
}
