package dev.stirrup.matrix;

import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** How a matrix is scaled before it is factored. Immutable. */
public final class ScalingOptions {
  private static final ScalingOptions DEFAULTS = builder().build();

  private final ScalingMethod method;
  private final double @Nullable [] userScaling;
  private final boolean reuse;
  private final boolean warnOnPartialMatching;

  private ScalingOptions(Builder builder) {
    method = builder.method;
    userScaling = method == ScalingMethod.USER ? builder.userScaling : null;
    reuse = builder.reuse;
    warnOnPartialMatching = builder.warnOnPartialMatching;
  }

  /**
   * Returns the defaults: {@link ScalingMethod#AUTO}, no reuse and no warning.
   *
   * @return the default options
   */
  public static ScalingOptions defaults() {
    return DEFAULTS;
  }

  /**
   * Starts from the defaults.
   *
   * @return a new builder
   */
  public static Builder builder() {
    return new Builder();
  }

  /**
   * Starts from these options.
   *
   * @return a new builder
   */
  public Builder toBuilder() {
    var builder = new Builder();
    builder.method = method;
    builder.userScaling = userScaling;
    builder.reuse = reuse;
    builder.warnOnPartialMatching = warnOnPartialMatching;
    return builder;
  }

  /**
   * Returns the method asked for.
   *
   * @return the method
   */
  public ScalingMethod method() {
    return method;
  }

  /**
   * Returns the caller's factors.
   *
   * @return a copy, present exactly when the method is {@link ScalingMethod#USER}
   */
  public Optional<double[]> userScaling() {
    return userScaling == null ? Optional.empty() : Optional.of(userScaling.clone());
  }

  /**
   * Tells whether a scaling is kept for later factorizations.
   *
   * @return true if it is
   */
  public boolean reuse() {
    return reuse;
  }

  /**
   * Tells whether a partial matching is logged.
   *
   * @return true if it is
   */
  public boolean warnOnPartialMatching() {
    return warnOnPartialMatching;
  }

  @Override
  public String toString() {
    return "ScalingOptions[method=%s, reuse=%s, warnOnPartialMatching=%s]"
        .formatted(method, reuse, warnOnPartialMatching);
  }

  /** Collects scaling options. Not thread-safe. */
  public static final class Builder {
    private ScalingMethod method = ScalingMethod.AUTO;
    private double @Nullable [] userScaling;
    private boolean reuse;
    private boolean warnOnPartialMatching;

    private Builder() {}

    /**
     * Sets the method.
     *
     * @param method the method; {@link ScalingMethod#USER} also needs {@link #userScaling}
     * @return this builder
     */
    public Builder method(ScalingMethod method) {
      this.method = Objects.requireNonNull(method, "method");
      return this;
    }

    /**
     * Supplies the diagonal of S and selects {@link ScalingMethod#USER}.
     *
     * @param factors one finite, positive factor for each row; copied
     * @return this builder
     * @throws IllegalArgumentException if a factor is not finite and positive
     */
    public Builder userScaling(double[] factors) {
      double[] copy = Objects.requireNonNull(factors, "factors").clone();
      for (int i = 0; i < copy.length; i++) {
        if (!(copy[i] > 0 && copy[i] < Double.POSITIVE_INFINITY)) {
          throw new IllegalArgumentException(
              "factors[" + i + "] is " + copy[i] + ", but a scaling must be finite and positive");
        }
      }
      userScaling = copy;
      method = ScalingMethod.USER;
      return this;
    }

    /**
     * Keeps a computed scaling for later factorizations of the same pattern. It is replaced only
     * when it has gone badly stale, so results then depend on earlier calls. Off by default.
     *
     * @param reuse whether to keep it
     * @return this builder
     */
    public Builder reuse(boolean reuse) {
      this.reuse = reuse;
      return this;
    }

    /**
     * Logs a warning to the {@link System.Logger} named {@code dev.stirrup.matrix.scaling} when a
     * matching shows the matrix to be structurally singular. Off by default.
     *
     * @param warn whether to log
     * @return this builder
     */
    public Builder warnOnPartialMatching(boolean warn) {
      this.warnOnPartialMatching = warn;
      return this;
    }

    /**
     * Builds the options.
     *
     * @return the options
     * @throws IllegalStateException if the method is {@link ScalingMethod#USER} with no vector
     */
    public ScalingOptions build() {
      if (method == ScalingMethod.USER && userScaling == null) {
        throw new IllegalStateException("method USER needs a vector: call userScaling");
      }
      return new ScalingOptions(this);
    }
  }
}
