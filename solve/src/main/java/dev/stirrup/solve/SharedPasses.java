package dev.stirrup.solve;

import dev.stirrup.kernels.blocked.KernelContext;
import dev.stirrup.matrix.internal.Passes;
import dev.stirrup.numeric.parallel.TreeExecutor;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Runs the scaling's passes over the matrix on a factorization's threads. */
final class SharedPasses extends Passes implements KernelContext.Loop {
  /** The fewest entries in a piece: about as long as it takes to wake a thread. */
  private static final int LEAST_ENTRIES = 1 << 16;

  /** An entry takes as long as this many flops. */
  private static final long ENTRY_FLOPS = 40;

  private final TreeExecutor executor;
  private final int pieces;
  private @Nullable Pass running;
  private long length;

  private SharedPasses(TreeExecutor executor, int pieces) {
    this.executor = executor;
    this.pieces = pieces;
  }

  /** Returns the passes for a pattern. Each piece has a result for every row, so they stay few. */
  static Passes of(TreeExecutor executor, int rows, int entries) {
    int pieces = Math.min(executor.seats(), entries / Math.max(rows, LEAST_ENTRIES));
    return pieces < 2 ? Passes.ALONE : new SharedPasses(executor, pieces);
  }

  @Override
  public int pieces() {
    return pieces;
  }

  @Override
  public void run(int entries, Pass pass) {
    running = pass;
    length = entries;
    executor.forEachWithoutScratch(pieces, ENTRY_FLOPS * entries, this);
  }

  @Override
  public void run(int piece, KernelContext context) {
    int from = (int) (length * piece / pieces);
    Objects.requireNonNull(running).run(piece, from, (int) (length * (piece + 1) / pieces));
  }
}
