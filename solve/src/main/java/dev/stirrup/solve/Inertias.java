package dev.stirrup.solve;

import org.jspecify.annotations.Nullable;

/**
 * Remembers recent inertias of regular matrices, so that a loop that asks for them allocates none.
 */
final class Inertias {
  private final @Nullable Inertia[] known = new Inertia[512];

  Inertia of(int positive, int negative) {
    int slot = (positive + 24 * negative) & (known.length - 1);
    Inertia inertia = known[slot];
    if (inertia == null || inertia.positive() != positive || inertia.negative() != negative) {
      inertia = new Inertia(positive, negative, 0);
      known[slot] = inertia;
    }
    return inertia;
  }
}
