package dev.stirrup.bench.lu;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_INT;

import dev.stirrup.bench.peer.Native;
import dev.stirrup.matrix.SparseMatrix;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;

/** SuiteSparse's KLU with its defaults: block triangular form, AMD and row scaling. */
@SuppressWarnings("restricted")
public final class Klu implements AutoCloseable {
  private static final SymbolLookup LIBRARY = Native.library("libklu.so");
  private static final Defaults DEFAULTS = Native.bind(LIBRARY, "klu_defaults", Defaults.class);
  private static final Analyze ANALYZE = Native.bind(LIBRARY, "klu_analyze", Analyze.class);
  private static final Factor FACTOR = Native.bind(LIBRARY, "klu_factor", Factor.class);
  private static final Refactor REFACTOR = Native.bind(LIBRARY, "klu_refactor", Refactor.class);
  private static final Solve SOLVE = Native.bind(LIBRARY, "klu_solve", Solve.class);
  private static final Free FREE_SYMBOLIC = Native.bind(LIBRARY, "klu_free_symbolic", Free.class);
  private static final Free FREE_NUMERIC = Native.bind(LIBRARY, "klu_free_numeric", Free.class);

  /** More than klu_common takes. */
  private static final int COMMON_BYTES = 512;

  /** Offsets of lnz, unz and nzoff in klu_numeric, on 64-bit systems. */
  private static final int LOWER = 8;

  private static final int UPPER = 12;
  private static final int OFF_DIAGONAL = 160;

  private final Arena arena = Arena.ofConfined();
  private final MemorySegment common = arena.allocate(COMMON_BYTES, 8);
  private final MemorySegment start;
  private final MemorySegment rows;
  private final MemorySegment values;
  private final int size;
  private MemorySegment symbolic = MemorySegment.NULL;
  private MemorySegment numeric = MemorySegment.NULL;

  /** {@code klu_defaults}. */
  public interface Defaults {
    int call(MemorySegment common);
  }

  /** {@code klu_analyze}. */
  public interface Analyze {
    MemorySegment call(int n, MemorySegment start, MemorySegment rows, MemorySegment common);
  }

  /** {@code klu_factor}. */
  public interface Factor {
    MemorySegment call(
        MemorySegment start,
        MemorySegment rows,
        MemorySegment values,
        MemorySegment symbolic,
        MemorySegment common);
  }

  /** {@code klu_refactor}. */
  public interface Refactor {
    int call(
        MemorySegment start,
        MemorySegment rows,
        MemorySegment values,
        MemorySegment symbolic,
        MemorySegment numeric,
        MemorySegment common);
  }

  /** {@code klu_solve}. */
  public interface Solve {
    int call(
        MemorySegment symbolic,
        MemorySegment numeric,
        int n,
        int count,
        MemorySegment x,
        MemorySegment common);
  }

  /** {@code klu_free_symbolic} and {@code klu_free_numeric}. */
  public interface Free {
    int call(MemorySegment pointer, MemorySegment common);
  }

  Klu(SparseMatrix matrix) {
    size = matrix.rows();
    start = arena.allocateFrom(JAVA_INT, matrix.columnStarts());
    rows = arena.allocateFrom(JAVA_INT, matrix.rowIndices());
    values = arena.allocateFrom(JAVA_DOUBLE, matrix.values());
    DEFAULTS.call(common);
  }

  /** Analyses and factors. Earlier factors must have been freed. */
  void factor() {
    symbolic = ANALYZE.call(size, start, rows, common);
    numeric = FACTOR.call(start, rows, values, symbolic, common);
    if (numeric.address() == 0) {
      throw new IllegalStateException("KLU found no factors");
    }
  }

  /** Factors other values with the same pivots. */
  void refactor(MemorySegment newValues) {
    if (REFACTOR.call(start, rows, newValues, symbolic, numeric, common) == 0) {
      throw new IllegalStateException("KLU could not refactor");
    }
  }

  void solveInPlace(MemorySegment x) {
    SOLVE.call(symbolic, numeric, size, 1, x, common);
  }

  /** Returns the entries of L, U and the off-diagonal blocks, counting one diagonal. */
  long entries() {
    MemorySegment fields = numeric.reinterpret(OFF_DIAGONAL + 4);
    return (long) fields.get(JAVA_INT, LOWER)
        + fields.get(JAVA_INT, UPPER)
        + fields.get(JAVA_INT, OFF_DIAGONAL)
        - size;
  }

  double[] solve(double[] b) {
    MemorySegment x = arena.allocateFrom(JAVA_DOUBLE, b);
    solveInPlace(x);
    return x.toArray(JAVA_DOUBLE);
  }

  void free() {
    FREE_NUMERIC.call(arena.allocateFrom(ADDRESS, numeric), common);
    FREE_SYMBOLIC.call(arena.allocateFrom(ADDRESS, symbolic), common);
    numeric = MemorySegment.NULL;
    symbolic = MemorySegment.NULL;
  }

  @Override
  public void close() {
    free();
    arena.close();
  }
}
