package dev.stirrup.powsybl;

import com.powsybl.math.matrix.AbstractMatrix;
import com.powsybl.math.matrix.DenseMatrix;
import com.powsybl.math.matrix.LUDecomposition;
import com.powsybl.math.matrix.Matrix;
import com.powsybl.math.matrix.MatrixFactory;
import com.powsybl.math.matrix.SparseMatrix;
import java.io.PrintStream;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * PowSyBl's sparse matrix with another decomposition. It wraps one, because a subclass could not be
 * filled: the constructor for an empty matrix is not public.
 */
final class StirrupMatrix extends AbstractMatrix {
  private final SparseMatrix storage;
  private final Reuse reuse;

  StirrupMatrix(SparseMatrix storage, Reuse reuse) {
    this.storage = storage;
    this.reuse = reuse;
  }

  @Override
  public LUDecomposition decomposeLU() {
    return StirrupDecomposition.of(storage, reuse);
  }

  @Override
  public Matrix times(Matrix other, double scalar) {
    return new StirrupMatrix(storage.times(other.toSparse(), scalar), reuse);
  }

  @Override
  public Matrix add(Matrix other, double alpha, double beta) {
    return new StirrupMatrix(storage.add(other.toSparse(), alpha, beta), reuse);
  }

  @Override
  public Matrix transpose() {
    return new StirrupMatrix(storage.transpose(), reuse);
  }

  @Override
  public SparseMatrix toSparse() {
    return storage;
  }

  @Override
  public Matrix to(MatrixFactory factory) {
    return factory instanceof StirrupMatrixFactory ? this : storage.to(factory);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof StirrupMatrix matrix && storage.equals(matrix.storage);
  }

  @Override
  public int hashCode() {
    return storage.hashCode();
  }

  @Override
  public int getValueCount() {
    return storage.getValueCount();
  }

  @Override
  public int getRowCount() {
    return storage.getRowCount();
  }

  @Override
  public int getColumnCount() {
    return storage.getColumnCount();
  }

  @Override
  public void set(int i, int j, double value) {
    storage.set(i, j, value);
  }

  @Override
  public void add(int i, int j, double value) {
    storage.add(i, j, value);
  }

  @Override
  public Element addAndGetElement(int i, int j, double value) {
    return storage.addAndGetElement(i, j, value);
  }

  @Override
  public int addAndGetIndex(int i, int j, double value) {
    return storage.addAndGetIndex(i, j, value);
  }

  @Override
  public void setAtIndex(int index, double value) {
    storage.setAtIndex(index, value);
  }

  @Override
  public void setQuickAtIndex(int index, double value) {
    storage.setQuickAtIndex(index, value);
  }

  @Override
  public void addAtIndex(int index, double value) {
    storage.addAtIndex(index, value);
  }

  @Override
  public void addQuickAtIndex(int index, double value) {
    storage.addQuickAtIndex(index, value);
  }

  @Override
  public void reset() {
    storage.reset();
  }

  @Override
  public void iterateNonZeroValue(ElementHandler handler) {
    storage.iterateNonZeroValue(handler);
  }

  @Override
  public void iterateNonZeroValueOfColumn(int j, ElementHandler handler) {
    storage.iterateNonZeroValueOfColumn(j, handler);
  }

  @Override
  public DenseMatrix toDense() {
    return storage.toDense();
  }

  @Override
  public void print(PrintStream out) {
    storage.print(out);
  }

  @Override
  public void print(PrintStream out, List<String> rowNames, List<String> columnNames) {
    storage.print(out, rowNames, columnNames);
  }
}
