package dev.stirrup.bench.peer;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;

/** BLASFEO's Cholesky factorization, on a matrix that is already in its own panel-major format. */
public final class Blasfeo implements AutoCloseable {
  /** A {@code struct blasfeo_dmat} has three pointers and at most six ints. */
  private static final int STRUCT_BYTES = 48;

  private static final SymbolLookup LIBRARY = ControlPeers.library("libblasfeo.so");
  private static final Allocate ALLOCATE =
      Native.bind(LIBRARY, "blasfeo_allocate_dmat", Allocate.class);
  private static final Free FREE = Native.bind(LIBRARY, "blasfeo_free_dmat", Free.class);
  private static final Pack PACK = Native.bind(LIBRARY, "blasfeo_pack_dmat", Pack.class);
  private static final Unpack UNPACK = Native.bind(LIBRARY, "blasfeo_unpack_dmat", Unpack.class);
  private static final Cholesky CHOLESKY = Native.bind(LIBRARY, "blasfeo_dpotrf_l", Cholesky.class);

  /** {@code blasfeo_allocate_dmat}. */
  public interface Allocate {
    void call(int rows, int columns, MemorySegment matrix);
  }

  /** {@code blasfeo_free_dmat}. */
  public interface Free {
    void call(MemorySegment matrix);
  }

  /** {@code blasfeo_pack_dmat}. */
  public interface Pack {
    void call(
        int rows, int columns, MemorySegment from, int stride, MemorySegment to, int i, int j);
  }

  /** {@code blasfeo_unpack_dmat}. */
  public interface Unpack {
    void call(
        int rows, int columns, MemorySegment from, int i, int j, MemorySegment to, int stride);
  }

  /** {@code blasfeo_dpotrf_l}. */
  public interface Cholesky {
    void call(int order, MemorySegment a, int ai, int aj, MemorySegment l, int li, int lj);
  }

  private final Arena arena = Arena.ofConfined();
  private final MemorySegment matrix = arena.allocate(STRUCT_BYTES, Long.BYTES);
  private final MemorySegment factor = arena.allocate(STRUCT_BYTES, Long.BYTES);
  private final int n;

  /** Copies a positive definite matrix, given by columns. */
  public Blasfeo(int n, double[] values) {
    this.n = n;
    ALLOCATE.call(n, n, matrix);
    ALLOCATE.call(n, n, factor);
    PACK.call(n, n, arena.allocateFrom(JAVA_DOUBLE, values), n, matrix, 0, 0);
  }

  /** Factors the matrix. */
  public void factor() {
    CHOLESKY.call(n, matrix, 0, 0, factor, 0, 0);
  }

  /** Returns the logarithm of the determinant, from the last factor. */
  public double logDeterminant() {
    MemorySegment lower = arena.allocate(JAVA_DOUBLE, (long) n * n);
    UNPACK.call(n, n, factor, 0, 0, lower, n);
    double sum = 0;
    for (long k = 0; k < n; k++) {
      sum += 2 * Math.log(lower.getAtIndex(JAVA_DOUBLE, k * (n + 1)));
    }
    return sum;
  }

  @Override
  public void close() {
    FREE.call(matrix);
    FREE.call(factor);
    arena.close();
  }
}
