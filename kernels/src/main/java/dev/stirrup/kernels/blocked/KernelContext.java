package dev.stirrup.kernels.blocked;

import dev.stirrup.kernels.micro.Kernels;
import dev.stirrup.kernels.micro.Tiles;
import org.jspecify.annotations.Nullable;

/**
 * What one thread needs to run the blocked routines: the kernels, its private scratch, and the way
 * to share a loop with other threads. This base class runs every loop itself.
 */
public class KernelContext {
  /** Bytes of private scratch: a tile, and room for a block of rows of a narrow panel. */
  public static final long SCRATCH_BYTES = Tiles.TILE_BYTES + 8L * Gemm.ROW_BLOCK * 64;

  private final Kernels kernels;
  private final Joined joined = new Joined();
  private long scratch;

  /** Makes a context; give it scratch before use. */
  public KernelContext(Kernels kernels) {
    this.kernels = kernels;
  }

  /** A loop whose pieces are independent and give the same bits on any context, in any order. */
  public interface Loop {
    /** Runs one piece with the given context's scratch. */
    void run(int piece, KernelContext context);
  }

  /** Returns the kernels to use. */
  public final Kernels kernels() {
    return kernels;
  }

  /** Sets the address of up to {@link #SCRATCH_BYTES} aligned bytes. */
  public final void useScratch(long address) {
    scratch = address;
  }

  /** Returns room for one tile. */
  public final long tile() {
    return scratch;
  }

  /** Returns the scratch after the tile. Its contents last for one piece of a job. */
  public final long scratch() {
    return scratch + Tiles.TILE_BYTES;
  }

  /** Returns how many threads may share this context's loops. */
  public int threads() {
    return 1;
  }

  /** Runs every piece of a job of about the given flops, and returns when all are done. */
  public void forEach(int pieces, long flops, Loop loop) {
    for (int piece = 0; piece < pieces; piece++) {
      loop.run(piece, this);
    }
  }

  /**
   * As {@link #forEach(int, long, Loop)}, with the one piece of another loop, if there is any,
   * started first. That piece may run loops of its own, but not this method.
   */
  public final void forEach(int pieces, long flops, Loop loop, @Nullable Loop ahead) {
    if (ahead == null) {
      forEach(pieces, flops, loop);
    } else {
      joined.first = ahead;
      joined.rest = loop;
      forEach(pieces + 1, flops, joined);
    }
  }

  private static final class Joined implements Loop {
    Loop first = this;
    Loop rest = this;

    @Override
    public void run(int piece, KernelContext context) {
      (piece == 0 ? first : rest).run(Math.max(0, piece - 1), context);
    }
  }

  /** Called between panels; a subclass throws here to abandon the computation. */
  public void poll() {}
}
