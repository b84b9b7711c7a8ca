package dev.stirrup.kernels.internal;

/**
 * One thread's seat in a computation: its kernels, its private scratch, and the way to share a loop
 * with other threads. This base class runs every loop itself.
 */
public class Lane {
  /** Bytes of private scratch: a tile, and room for a block of rows of a narrow panel. */
  public static final long SCRATCH_BYTES = Tiles.TILE_BYTES + 8L * Gemm.ROW_BLOCK * 64;

  private Kernels kernels;
  private long scratch;

  /** Makes a lane; give it scratch before use. */
  public Lane(Kernels kernels) {
    this.kernels = kernels;
  }

  /** A loop whose pieces are independent and give the same bits on any lane, in any order. */
  public interface Job {
    /** Runs one piece with the given lane's scratch. */
    void run(int piece, Lane lane);
  }

  /** Returns the kernels to use. */
  public final Kernels kernels() {
    return kernels;
  }

  /** Sets the kernels, and the address of up to {@link #SCRATCH_BYTES} aligned bytes. */
  public final void equip(Kernels chosen, long address) {
    kernels = chosen;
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

  /** Returns how many threads may share this lane's loops. */
  public int threads() {
    return 1;
  }

  /** Runs every piece of a job of about the given flops, and returns when all are done. */
  public void forEach(int pieces, long flops, Job job) {
    for (int piece = 0; piece < pieces; piece++) {
      job.run(piece, this);
    }
  }

  /** Called between panels; a subclass throws here to abandon the computation. */
  public void poll() {}
}
