package dev.stirrup.numeric.generated;

import java.lang.classfile.CodeBuilder;

/** Writes one shape's sweeps, which visit each entry of the vector once. */
final class SweepWriter extends MethodWriter {
  /** The local of each row's unknown. */
  private final int[] known;

  SweepWriter(CodeBuilder code, FrontShape shape) {
    super(code, shape);
    known = new int[shape.rows()];
  }

  void writeForward() {
    for (int i = 0; i < shape.rows(); i++) {
      place(i).dup2().daload();
      for (int j = 0; j < Math.min(i, shape.pivots()); j++) {
        subtract(i, j, known[j]);
      }
      store(i);
    }
    code.iconst_1().ireturn();
  }

  void writeBackward() {
    for (int i = shape.pivots(); i < shape.rows(); i++) {
      place(i).daload();
      known[i] = keep();
    }
    for (int j = shape.pivots() - 1; j >= 0; j--) {
      place(j).dup2().daload();
      for (int i = shape.rows() - 1; i > j; i--) {
        subtract(i, j, known[i]);
      }
      store(j);
    }
    code.iconst_1().ireturn();
  }

  /** Pushes the vector, and a row's index into it. */
  private CodeBuilder place(int row) {
    code.aload(EXTRA);
    return row < shape.pivots() ? sum(VARIABLE, row) : element(INDICES, FIRST_INDEX, row).iaload();
  }

  private void subtract(int row, int column, int unknown) {
    element(VALUES, AT, shape.at(row, column)).daload().dload(unknown).dmul().dsub();
  }

  private void store(int row) {
    if (row < shape.pivots()) {
      code.dup2();
      known[row] = keep();
    }
    code.dastore();
  }
}
