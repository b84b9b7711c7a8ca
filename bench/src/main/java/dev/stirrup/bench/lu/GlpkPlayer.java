package dev.stirrup.bench.lu;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_INT;

import dev.stirrup.bench.peer.Native;
import dev.stirrup.matrix.SparseMatrix;
import java.io.IOException;
import java.io.InputStream;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;

/**
 * GLPK's default basis factorization: LU with Forrest-Tomlin updates, refactored when it says so.
 * Loading this class compiles a small C driver, and throws a {@link LinkageError} if that fails.
 */
public final class GlpkPlayer implements Player {
  private static final SymbolLookup DRIVER = build();
  private static final Create CREATE = Native.bind(DRIVER, "driver_create", Create.class);
  private static final Delete DELETE = Native.bind(DRIVER, "driver_delete", Delete.class);
  private static final Factor FACTOR = Native.bind(DRIVER, "driver_factor", Factor.class);
  private static final Solve SOLVE = Native.bind(DRIVER, "driver_solve", Solve.class);
  private static final Update UPDATE = Native.bind(DRIVER, "driver_update", Update.class);

  private final Arena arena = Arena.ofConfined();
  private final MemorySegment driver;
  private final MemorySegment basicColumns;
  private final MemorySegment solution;
  private final MemorySegment row;

  /** {@code driver_create}. */
  public interface Create {
    MemorySegment call(int m, MemorySegment start, MemorySegment row, MemorySegment value);
  }

  /** {@code driver_delete}. */
  public interface Delete {
    void call(MemorySegment driver);
  }

  /** {@code driver_factor}. */
  public interface Factor {
    int call(MemorySegment driver, MemorySegment basis);
  }

  /** {@code driver_solve}. */
  public interface Solve {
    void call(MemorySegment driver, int slot, int column, MemorySegment x, MemorySegment y);
  }

  /** {@code driver_update}. */
  public interface Update {
    int call(MemorySegment driver, int slot, int column);
  }

  GlpkPlayer(SparseMatrix matrix) {
    int size = matrix.rows();
    int[] rows = matrix.rowIndices();
    MemorySegment nativeRows = arena.allocate(JAVA_INT, rows.length + 1L);
    for (int p = 0; p < rows.length; p++) {
      nativeRows.setAtIndex(JAVA_INT, p + 1L, rows[p] + 1);
    }
    MemorySegment values = arena.allocate(JAVA_DOUBLE, rows.length + 1L);
    MemorySegment.copy(matrix.values(), 0, values, JAVA_DOUBLE, 8, rows.length);
    MemorySegment start = arena.allocateFrom(JAVA_INT, matrix.columnStarts());
    driver = CREATE.call(size, start, nativeRows, values);
    if (driver.address() == 0) {
      throw new OutOfMemoryError("no memory for the GLPK driver");
    }
    basicColumns = arena.allocate(JAVA_INT, size);
    solution = arena.allocate(JAVA_DOUBLE, size + 1L);
    row = arena.allocate(JAVA_DOUBLE, size + 1L);
  }

  @Override
  public void factor(int[] basis) {
    MemorySegment.copy(basis, 0, basicColumns, JAVA_INT, 0, basis.length);
    int code = FACTOR.call(driver, basicColumns);
    if (code != 0) {
      throw new IllegalStateException("GLPK returned " + code);
    }
  }

  @Override
  public void solve(int slot, int column) {
    SOLVE.call(driver, slot, column, solution, row);
  }

  @Override
  public boolean update(int slot, int column) {
    return UPDATE.call(driver, slot, column) == 0;
  }

  @Override
  public void results(double[] x, double[] y) {
    MemorySegment.copy(solution, JAVA_DOUBLE, 8, x, 0, x.length);
    MemorySegment.copy(row, JAVA_DOUBLE, 8, y, 0, y.length);
  }

  @Override
  public void close() {
    DELETE.call(driver);
    arena.close();
  }

  private static SymbolLookup build() {
    try (InputStream source = GlpkPlayer.class.getResourceAsStream("glpk_driver.c")) {
      Path library = Files.createTempFile("glpk-driver", ".so");
      try {
        compile(Objects.requireNonNull(source), library);
        return Native.library(library.toString());
      } finally {
        Files.deleteIfExists(library);
      }
    } catch (IOException | InterruptedException e) {
      throw new UnsatisfiedLinkError("cannot build the GLPK driver: " + e.getMessage());
    }
  }

  /**
   * The shared library comes first and supplies GLPK's allocator and error handling, whose static
   * objects cannot be linked into a shared library.
   */
  private static void compile(InputStream source, Path library)
      throws IOException, InterruptedException {
    Process compiler =
        new ProcessBuilder(
                "cc",
                "-O2",
                "-shared",
                "-fPIC",
                "-o",
                library.toString(),
                "-xc",
                "-",
                "-Wl,--no-as-needed,-Bsymbolic",
                "-lglpk",
                "-l:libglpk.a",
                "-lm")
            .redirectErrorStream(true)
            .start();
    try (var input = compiler.getOutputStream()) {
      source.transferTo(input);
    }
    String messages = new String(compiler.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    if (compiler.waitFor() != 0) {
      throw new IOException(messages);
    }
  }
}
