package dev.stirrup.numeric.generated;

import java.lang.classfile.CodeBuilder;
import java.lang.classfile.TypeKind;

/**
 * Writes one shape's method, whose parameters are those of {@link ShapeMethods} after the first.
 */
abstract class MethodWriter {
  static final int VALUES = 0;
  static final int AT = 1;
  static final int INDICES = 2;
  static final int FIRST_INDEX = 3;

  /** The judge in a factorization, and the vector in a sweep. */
  static final int EXTRA = 4;

  static final int VARIABLE = 5;

  final CodeBuilder code;
  final FrontShape shape;

  MethodWriter(CodeBuilder code, FrontShape shape) {
    this.code = code;
    this.shape = shape;
  }

  /** Pushes a parameter plus a constant. */
  final CodeBuilder sum(int parameter, int constant) {
    code.iload(parameter);
    return constant == 0 ? code : code.loadConstant(constant).iadd();
  }

  /** Pushes an array and an index into it. */
  final CodeBuilder element(int array, int start, int offset) {
    code.aload(array);
    return sum(start, offset);
  }

  /** Moves the double on top of the stack to a new local, and returns that. */
  final int keep() {
    int local = code.allocateLocal(TypeKind.DOUBLE);
    code.dstore(local);
    return local;
  }
}
