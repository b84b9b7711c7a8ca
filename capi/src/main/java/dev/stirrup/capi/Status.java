package dev.stirrup.capi;

import dev.stirrup.lu.LuStatus;
import dev.stirrup.lu.UpdateStatus;
import dev.stirrup.solve.ChangeStatus;
import dev.stirrup.solve.FactorStatus;

/** The results of {@code stirrup.h}. */
final class Status {
  static final int SUCCESS = 0;
  static final int SINGULAR = 1;
  static final int WRONG_INERTIA = 2;
  static final int ZERO_PIVOT = 3;
  static final int NOT_POSITIVE_DEFINITE = 4;
  static final int NOT_QUASI_DEFINITE = 5;
  static final int OVERFLOW = 6;
  static final int MEMORY_LIMIT = 7;
  static final int RESERVE_EXCEEDED = 8;
  static final int CANCELLED = 9;
  static final int DEADLINE_PASSED = 10;
  static final int NEEDS_REFACTOR = 11;
  static final int ERROR_ARGUMENT = -1;
  static final int ERROR_STATE = -2;
  static final int ERROR_HANDLE = -3;
  static final int ERROR_BUSY = -4;
  static final int ERROR_MEMORY = -5;
  static final int ERROR_INTERNAL = -8;

  private Status() {}

  static int of(FactorStatus status) {
    return switch (status) {
      case SUCCESS -> SUCCESS;
      case SINGULAR -> SINGULAR;
      case WRONG_INERTIA -> WRONG_INERTIA;
      case ZERO_PIVOT -> ZERO_PIVOT;
      case NOT_POSITIVE_DEFINITE -> NOT_POSITIVE_DEFINITE;
      case NOT_QUASI_DEFINITE -> NOT_QUASI_DEFINITE;
      case OVERFLOW -> OVERFLOW;
      case MEMORY_LIMIT -> MEMORY_LIMIT;
      case RESERVE_EXCEEDED -> RESERVE_EXCEEDED;
      case CANCELLED -> CANCELLED;
      case DEADLINE_PASSED -> DEADLINE_PASSED;
    };
  }

  static int of(LuStatus status) {
    return switch (status) {
      case OK -> SUCCESS;
      case SINGULAR -> SINGULAR;
      case OVERFLOW -> OVERFLOW;
      case OUT_OF_MEMORY -> MEMORY_LIMIT;
    };
  }

  static int of(UpdateStatus status) {
    return switch (status) {
      case OK -> SUCCESS;
      case NEEDS_REFACTOR -> NEEDS_REFACTOR;
      case SINGULAR_BASIS -> SINGULAR;
    };
  }

  static int of(ChangeStatus status) {
    return switch (status) {
      case APPLIED -> SUCCESS;
      case SINGULAR -> SINGULAR;
      case NO_ROOM -> NEEDS_REFACTOR;
      case OVERFLOW -> OVERFLOW;
    };
  }

  static int of(Throwable failure) {
    if (failure instanceof Refusal refusal) {
      return refusal.status;
    } else if (failure instanceof IllegalArgumentException) {
      return ERROR_ARGUMENT;
    } else if (failure instanceof IllegalStateException) {
      // A workspace and its solver have a handle each, so only the library sees them overlap.
      return String.valueOf(failure.getMessage()).contains("in use") ? ERROR_BUSY : ERROR_STATE;
    }
    return failure instanceof OutOfMemoryError ? ERROR_MEMORY : ERROR_INTERNAL;
  }

  /** An error for which no exception of the library stands. */
  static final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1;
    private final int status;

    Refusal(int status, String message) {
      super(message);
      this.status = status;
    }
  }
}
