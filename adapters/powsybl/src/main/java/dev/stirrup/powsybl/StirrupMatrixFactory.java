package dev.stirrup.powsybl;

import com.powsybl.math.matrix.Matrix;
import com.powsybl.math.matrix.MatrixFactory;
import com.powsybl.math.matrix.SparseMatrixFactory;
import dev.stirrup.lu.LuOptions;
import java.util.Objects;

/**
 * Makes sparse matrices that Stirrup decomposes, in place of PowSyBl's {@code SparseMatrixFactory}.
 * It is thread-safe; each matrix and decomposition is for one thread at a time.
 *
 * <p>A factory remembers the pivots of the patterns that it met last, so that another load flow on
 * the same topology need not search for them. They are tested on the new values as in any update.
 */
public final class StirrupMatrixFactory implements MatrixFactory {
  /** Enough for the DC start and the outer loops of a few load flows. */
  private static final int PATTERNS = 16;

  private final SparseMatrixFactory storage = new SparseMatrixFactory();
  private final Reuse reuse;

  /** Makes a factory with the default options, which remembers 16 patterns. */
  public StirrupMatrixFactory() {
    this(LuOptions.defaults(), PATTERNS);
  }

  /**
   * Makes a factory.
   *
   * @param options the settings of each decomposition
   * @param patterns how many patterns to remember; with 0, the rounding errors of a decomposition
   *     do not depend on those before it
   */
  public StirrupMatrixFactory(LuOptions options, int patterns) {
    if (patterns < 0) {
      throw new IllegalArgumentException("patterns is " + patterns + ", but must be at least 0");
    }
    reuse = new Reuse(Objects.requireNonNull(options, "options"), patterns);
  }

  @Override
  public Matrix create(int rowCount, int columnCount, int estimatedValueCount) {
    return new StirrupMatrix(storage.create(rowCount, columnCount, estimatedValueCount), reuse);
  }
}
