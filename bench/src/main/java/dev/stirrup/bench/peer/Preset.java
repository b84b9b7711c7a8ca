package dev.stirrup.bench.peer;

import dev.stirrup.solve.SolverOptions;

/** Stirrup's options in a comparison. The peers that have a pivot threshold get the same one. */
public enum Preset {
  INTERIOR_POINT("interiorPoint()"),
  DEFAULTS("defaults");

  private final String label;

  Preset(String label) {
    this.label = label;
  }

  /** Returns the name for tables. */
  public String label() {
    return label;
  }

  /** Returns the pivot threshold u. */
  public double threshold() {
    return options().build().pivoting().threshold();
  }

  SolverOptions.Builder options() {
    return this == DEFAULTS ? SolverOptions.builder() : SolverOptions.interiorPoint();
  }
}
