package dev.stirrup.capi;

import dev.stirrup.solve.Analysis;
import dev.stirrup.solve.ChangedSystem;
import dev.stirrup.solve.FactorStatus;
import dev.stirrup.solve.KktSolver;
import dev.stirrup.solve.LinearSolves;
import dev.stirrup.solve.Refinement;
import dev.stirrup.solve.SolveWorkspace;
import dev.stirrup.solve.Solver;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A {@code stirrup_solver}: a solver, a KKT solver, a workspace or a changed system, with the
 * copies of its input.
 */
final class SolverHandle extends Handle {
  final LinearSolves solves;

  /** Right-hand sides, which become the solutions. */
  final Columns whole = new Columns();

  /** Columns with a row for each held variable. */
  final Columns held = new Columns();

  /** A sparse argument, and a sparse result. */
  final Entries given = new Entries();

  final Entries wanted = new Entries();

  /** The solver that a changed system started from. */
  @Nullable Solver base;

  private final IntSupplier size;
  private @Nullable Analysis counted;
  private int heldCount;
  private double[] values = {};
  private @Nullable FactorStatus status;
  private @Nullable Refinement refinement;
  private int maxSteps;
  private double target;

  SolverHandle(LinearSolves solves, IntSupplier size) {
    this.solves = solves;
    this.size = size;
  }

  /** Takes a solver as the call's next argument. */
  static SolverHandle own(Call call) {
    return call.own("solver", SolverHandle.class);
  }

  /** Returns the order of the matrix. */
  int size() {
    return size.getAsInt();
  }

  /** Returns how many variables are held. Asking the solver allocates, so the answer is kept. */
  @SuppressWarnings("ReferenceEquality")
  int heldCount() {
    Analysis current = plain().analysis();
    if (current != counted) {
      heldCount = plain().schur().variables().length;
      counted = current;
    }
    return heldCount;
  }

  Solver plain() {
    if (solves instanceof Solver solver) {
      return solver;
    }
    String kind =
        switch (solves) {
          case KktSolver _ -> "a KKT solver";
          case ChangedSystem _ -> "a changed system";
          default -> "a workspace";
        };
    throw new IllegalStateException(kind + " does not serve this function");
  }

  KktSolver kkt() {
    if (solves instanceof KktSolver solver) {
      return solver;
    }
    throw new IllegalStateException("the solver was not made by stirrup_kkt_create");
  }

  ChangedSystem changed() {
    if (solves instanceof ChangedSystem system) {
      return system;
    }
    throw new IllegalStateException("the system was not made by stirrup_changed_create");
  }

  /** Takes a count and a pointer, and returns a copy of the values. */
  double[] readValues(Call call) {
    int entries = call.length("entries");
    long address = call.array("value", entries);
    if (values.length != entries) {
      values = new double[entries];
    }
    Native.read(address, values, 0, entries);
    return values;
  }

  /** Notes how a factorization ended, and returns its code. */
  int ended(FactorStatus outcome) {
    status = outcome;
    return Status.of(outcome);
  }

  /** Returns whether the latest factorization was whole. */
  boolean isWhole() {
    if (status == null) {
      throw new IllegalStateException("there is no factorization: call factor first");
    }
    return status.factored();
  }

  /** Returns the last refinement again if it asked for the same. */
  Refinement refinement(int steps, double error) {
    if (refinement == null || steps != maxSteps || error != target) {
      refinement = new Refinement(steps, error);
      maxSteps = steps;
      target = error;
    }
    return refinement;
  }

  void cancel() {
    if (solves instanceof KktSolver solver) {
      solver.cancel();
    } else {
      plain().cancel();
    }
  }

  @Override
  void close() {
    if (solves instanceof KktSolver solver) {
      solver.close();
    } else if (solves instanceof SolveWorkspace workspace) {
      workspace.close();
    } else if (solves instanceof ChangedSystem system) {
      system.close();
    } else {
      plain().close();
    }
  }
}
