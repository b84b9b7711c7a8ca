package dev.stirrup.numeric.generated;

import static java.lang.constant.ConstantDescs.CD_double;
import static java.lang.constant.ConstantDescs.CD_int;
import static java.lang.constant.ConstantDescs.CD_long;

import dev.stirrup.kernels.pivoting.PairInverse;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.Label;
import java.lang.classfile.TypeKind;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;

/**
 * Writes one shape's {@link ShapeMethods#factor}. It eliminates the fully summed columns in locals,
 * branches once on all their tests, and then subtracts every pivot from a target in one visit.
 */
final class FactorWriter extends MethodWriter {
  static final ClassDesc JUDGE = ClassDesc.of(PivotJudge.class.getName());

  private static final ClassDesc INVERSE = ClassDesc.of(PairInverse.class.getName());
  private static final ClassDesc MATH = ClassDesc.of(Math.class.getName());

  /** By offset: the locals of the fully summed columns, and of those times D⁻¹. */
  private final int[] entry;

  private final int[] weight;
  private final int failed;
  private final int limit;

  FactorWriter(CodeBuilder code, FrontShape shape) {
    super(code, shape);
    entry = new int[shape.at(shape.pivots(), shape.pivots())];
    weight = new int[entry.length];
    failed = code.allocateLocal(TypeKind.LONG);
    limit = code.allocateLocal(TypeKind.LONG);
  }

  void write() {
    code.lconst_0().lstore(failed).aload(EXTRA).getfield(JUDGE, "limit", CD_long).lstore(limit);
    for (int k = 0; k < entry.length; k++) {
      element(VALUES, AT, k).daload();
      entry[k] = keep();
    }
    for (int k = 0; k < shape.pivots(); k = shape.next(k)) {
      if (shape.startsPair(k)) {
        weighPair(k);
      } else {
        weigh(k);
      }
      for (int j = shape.next(k); j < shape.pivots(); j++) {
        for (int i = j; i < shape.rows(); i++) {
          load(i, j);
          subtractPivot(i, j, k);
          code.dstore(entry[shape.at(i, j)]);
        }
      }
    }
    Label passed = code.newLabel();
    code.lload(failed).lconst_0().lcmp().ifge(passed).iconst_0().ireturn().labelBinding(passed);
    storeColumns();
    updateTargets();
    code.iconst_1().ireturn();
  }

  private CodeBuilder load(int row, int column) {
    return code.dload(entry[shape.at(row, column)]);
  }

  private CodeBuilder loadWeight(int row, int column) {
    return code.dload(weight[shape.at(row, column)]);
  }

  private void weigh(int k) {
    code.lload(failed).aload(EXTRA);
    load(k, k);
    sum(VARIABLE, k).invokevirtual(JUDGE, "alone", MethodTypeDesc.of(CD_long, CD_double, CD_int));
    code.lor().dconst_1();
    load(k, k).ddiv();
    int reciprocal = keep();
    for (int j = k + 1; j < shape.rows(); j++) {
      load(j, k).dload(reciprocal).dmul().dup2();
      weight[shape.at(j, k)] = keep();
      code.lload(limit)
          .invokestatic(JUDGE, "entry", MethodTypeDesc.of(CD_long, CD_double, CD_long))
          .lor();
    }
    code.lstore(failed);
  }

  private void weighPair(int k) {
    code.lload(failed).aload(EXTRA);
    load(k, k);
    load(k + 1, k);
    load(k + 1, k + 1);
    largest(k + 2, k);
    largest(k + 2, k + 1);
    var signature =
        MethodTypeDesc.of(CD_long, CD_double, CD_double, CD_double, CD_double, CD_double);
    code.invokevirtual(JUDGE, "pair", signature).lor().lstore(failed);
    int[] inverse = {inverse("first"), inverse("coupling"), inverse("second")};
    for (int j = k + 2; j < shape.rows(); j++) {
      for (int side = 0; side < 2; side++) {
        load(j, k).dload(inverse[side]).dmul();
        load(j, k + 1).dload(inverse[side + 1]).dmul().dadd();
        weight[shape.at(j, k + side)] = keep();
      }
    }
  }

  private void largest(int firstRow, int column) {
    code.dconst_0();
    for (int i = firstRow; i < shape.rows(); i++) {
      load(i, column)
          .invokestatic(MATH, "abs", MethodTypeDesc.of(CD_double, CD_double))
          .invokestatic(MATH, "max", MethodTypeDesc.of(CD_double, CD_double, CD_double));
    }
  }

  private int inverse(String field) {
    code.aload(EXTRA).getfield(JUDGE, "inverse", INVERSE).getfield(INVERSE, field, CD_double);
    return keep();
  }

  /** Subtracts the share of the pivot at column k from entry (i, j), which is on the stack. */
  private void subtractPivot(int i, int j, int k) {
    load(i, k);
    loadWeight(j, k).dmul();
    if (shape.startsPair(k)) {
      load(i, k + 1);
      loadWeight(j, k + 1).dmul().dadd();
    }
    code.dsub();
  }

  private void storeColumns() {
    for (int j = 0; j < shape.pivots(); j++) {
      for (int i = j; i < shape.rows(); i++) {
        int offset = shape.at(i, j);
        element(VALUES, AT, offset).dload(i < shape.next(j) ? entry[offset] : weight[offset]);
        code.dastore();
      }
    }
  }

  private void updateTargets() {
    for (int j = shape.pivots(); j < shape.rows(); j++) {
      for (int i = j; i < shape.rows(); i++) {
        code.aload(VALUES);
        element(INDICES, FIRST_INDEX, shape.at(i, j) - shape.rows()).caload().dup2().daload();
        for (int k = 0; k < shape.pivots(); k = shape.next(k)) {
          subtractPivot(i, j, k);
        }
        code.dastore();
      }
    }
  }
}
