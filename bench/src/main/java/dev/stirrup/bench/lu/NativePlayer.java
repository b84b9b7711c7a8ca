package dev.stirrup.bench.lu;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_INT;

import dev.stirrup.bench.peer.Native;
import dev.stirrup.matrix.SparseMatrix;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;

/** A native basis factorization behind the functions of {@code driver.h}. */
public final class NativePlayer implements Player {
  private final Arena arena = Arena.ofConfined();
  private final Functions functions;
  private final MemorySegment driver;
  private final MemorySegment basicColumns;
  private final MemorySegment solution;
  private final MemorySegment row;

  /** {@code driver_create}. */
  public interface Create {
    MemorySegment call(int m, int n, MemorySegment start, MemorySegment row, MemorySegment value);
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
    void call(MemorySegment driver, int slot, int column);
  }

  /** {@code driver_update}. */
  public interface Update {
    int call(MemorySegment driver, int slot, int column);
  }

  /** {@code driver_results}. */
  public interface Results {
    void call(MemorySegment driver, MemorySegment x, MemorySegment y);
  }

  /** The functions of one driver. */
  record Functions(
      Create create, Delete delete, Factor factor, Solve solve, Update update, Results results) {
    static Functions of(SymbolLookup library) {
      return new Functions(
          Native.bind(library, "driver_create", Create.class),
          Native.bind(library, "driver_delete", Delete.class),
          Native.bind(library, "driver_factor", Factor.class),
          Native.bind(library, "driver_solve", Solve.class),
          Native.bind(library, "driver_update", Update.class),
          Native.bind(library, "driver_results", Results.class));
    }
  }

  NativePlayer(Functions functions, SparseMatrix matrix) {
    this.functions = functions;
    int size = matrix.rows();
    driver =
        functions
            .create()
            .call(
                size,
                matrix.columns(),
                arena.allocateFrom(JAVA_INT, matrix.columnStarts()),
                arena.allocateFrom(JAVA_INT, matrix.rowIndices()),
                arena.allocateFrom(JAVA_DOUBLE, matrix.values()));
    if (driver.address() == 0) {
      throw new OutOfMemoryError("no memory for a native driver");
    }
    basicColumns = arena.allocate(JAVA_INT, size);
    solution = arena.allocate(JAVA_DOUBLE, size);
    row = arena.allocate(JAVA_DOUBLE, size);
  }

  @Override
  public void factor(int[] basis) {
    MemorySegment.copy(basis, 0, basicColumns, JAVA_INT, 0, basis.length);
    int code = functions.factor().call(driver, basicColumns);
    if (code != 0) {
      throw new IllegalStateException("a native factorization returned " + code);
    }
  }

  @Override
  public void solve(int slot, int column) {
    functions.solve().call(driver, slot, column);
  }

  @Override
  public boolean update(int slot, int column) {
    return functions.update().call(driver, slot, column) == 0;
  }

  @Override
  public void results(double[] x, double[] y) {
    functions.results().call(driver, solution, row);
    MemorySegment.copy(solution, JAVA_DOUBLE, 0, x, 0, x.length);
    MemorySegment.copy(row, JAVA_DOUBLE, 0, y, 0, y.length);
  }

  @Override
  public void close() {
    functions.delete().call(driver);
    arena.close();
  }
}
