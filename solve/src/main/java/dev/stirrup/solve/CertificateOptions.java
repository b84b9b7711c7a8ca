package dev.stirrup.solve;

/** How hard an {@link InertiaCertificate} tries. No option can make it claim anything false. */
public final class CertificateOptions {
  private static final int MOST_RETRIES = 16;
  private static final CertificateOptions DEFAULTS = builder().build();

  private final int retries;
  private final long exactWork;

  private CertificateOptions(Builder builder) {
    retries = builder.retries;
    exactWork = builder.exactWork;
  }

  /** {@return the default options} */
  public static CertificateOptions defaults() {
    return DEFAULTS;
  }

  /** {@return a builder that starts from the defaults} */
  public static Builder builder() {
    return new Builder();
  }

  /** {@return how often each side may be factored again with other shifts} */
  public int retries() {
    return retries;
  }

  /** {@return the budget of exact elimination, in products of 64-bit words} */
  public long exactWork() {
    return exactWork;
  }

  /** Collects options. */
  public static final class Builder {
    private int retries = 3;
    private long exactWork = 2_000_000_000L;

    private Builder() {}

    /**
     * Sets how often each side may be factored again with other shifts.
     *
     * @param retries from 0 to 16; the default is 3
     * @return this builder
     */
    public Builder retries(int retries) {
      if (retries < 0 || retries > MOST_RETRIES) {
        throw new IllegalArgumentException(
            "retries must be from 0 to " + MOST_RETRIES + ", but is " + retries);
      }
      this.retries = retries;
      return this;
    }

    /**
     * Sets the budget of exact elimination, which runs where floating point cannot decide.
     *
     * @param exactWork products of 64-bit words; 0 turns it off, and the default is 2·10⁹
     * @return this builder
     */
    public Builder exactWork(long exactWork) {
      if (exactWork < 0) {
        throw new IllegalArgumentException("exactWork must not be negative, but is " + exactWork);
      }
      this.exactWork = exactWork;
      return this;
    }

    /** {@return the options} */
    public CertificateOptions build() {
      return new CertificateOptions(this);
    }
  }
}
