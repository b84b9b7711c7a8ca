package dev.stirrup.numeric.generated;

import static java.lang.constant.ConstantDescs.CD_Object;
import static java.lang.constant.ConstantDescs.CD_boolean;
import static java.lang.constant.ConstantDescs.CD_char;
import static java.lang.constant.ConstantDescs.CD_double;
import static java.lang.constant.ConstantDescs.CD_int;
import static java.lang.constant.ConstantDescs.INIT_NAME;
import static java.lang.constant.ConstantDescs.MTD_void;

import dev.stirrup.kernels.micro.Templates;
import dev.stirrup.kernels.pivoting.PivotRule;
import dev.stirrup.numeric.Factors;
import dev.stirrup.symbolic.assembly.CostModel;
import dev.stirrup.symbolic.assembly.FrontRuns;
import java.lang.classfile.ClassBuilder;
import java.lang.classfile.ClassFile;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.Label;
import java.lang.classfile.TypeKind;
import java.lang.classfile.instruction.SwitchCase;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The generated methods for some shapes of front. They are in hidden classes that only this object
 * refers to, so they are unloaded with it. It is immutable.
 */
public final class ShapeCode {
  /** More shapes crowd the instruction cache and the compiler, and serve few fronts each. */
  private static final int MOST_SHAPES = 48;

  private static final ClassDesc CLASS = ClassDesc.of(ShapeCode.class.getPackageName(), "Shapes");
  private static final ClassDesc DOUBLES = CD_double.arrayType();
  private static final MethodTypeDesc FACTOR =
      MethodTypeDesc.of(
          CD_boolean, DOUBLES, CD_int, CD_char.arrayType(), CD_int, FactorWriter.JUDGE, CD_int);
  private static final MethodTypeDesc SWEEP =
      MethodTypeDesc.of(CD_boolean, DOUBLES, CD_int, CD_int.arrayType(), CD_int, DOUBLES, CD_int);

  final FrontLoops loops;

  private final List<FrontShape> shapes;
  private final ShapeMethods methods;

  private ShapeCode(List<FrontShape> shapes) {
    this.shapes = shapes;
    MethodHandles.Lookup home = MethodHandles.lookup();
    try {
      Class<?> generated = home.defineHiddenClass(classFile(shapes), true).lookupClass();
      methods = (ShapeMethods) generated.getConstructor().newInstance();
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("cannot load the generated code", e);
    }
    loops = (FrontLoops) Templates.instantiate(home, "ShapeLoops", methods);
  }

  /** Generates code for the commonest shapes of a whole factorization, or null if none suits. */
  public static @Nullable ShapeCode of(Factors typical) {
    Map<FrontShape, Integer> columns = new LinkedHashMap<>();
    for (int s = 0; s < typical.rows.length; s++) {
      FrontShape shape = shapeOf(typical, s);
      if (shape != null) {
        columns.merge(shape, shape.pivots(), Integer::sum);
      }
    }
    List<FrontShape> shapes =
        columns.entrySet().stream()
            .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
            .map(Map.Entry::getKey)
            .filter(FrontShape::fits)
            .limit(MOST_SHAPES)
            .toList();
    return shapes.isEmpty() ? null : new ShapeCode(shapes);
  }

  /** Returns a front's planned size with the pairs that it took, or null if no run can have it. */
  static @Nullable FrontShape shapeOf(Factors typical, int front) {
    if (!typical.plan.flatMaps().mapped()[front]) {
      return null;
    }
    int first = typical.plan.fronts().first()[front];
    int pivots = typical.plan.fronts().pivots(front);
    int pairs = 0;
    for (int k = 0; k + 1 < pivots; k++) {
      pairs |= typical.mate(first + k) == first + k + 1 ? 1 << k : 0;
    }
    return new FrontShape(typical.plan.fronts().rows()[front], pivots, pairs);
  }

  /** Returns the number of a shape, or 0 if it has no code. */
  int numberOf(@Nullable FrontShape shape) {
    return shape == null ? 0 : shapes.indexOf(shape) + 1;
  }

  /**
   * Returns a drill that lets every shape fail once, and allocates nothing. C2 would compile a
   * failure that it has never seen as a trap.
   */
  public Runnable failures() {
    double[] zeros = new double[FrontRuns.CAPACITY];
    char[] target = new char[CostModel.TINY * CostModel.TINY];
    var judge = new PivotJudge(PivotRule.plain(PivotRule.USUAL_THRESHOLD));
    return () -> {
      judge.prepare(null);
      for (int shape = 0; shape <= shapes.size(); shape++) {
        methods.factor(shape, zeros, 0, target, 0, judge, 0);
      }
    };
  }

  static byte[] classFile(List<FrontShape> shapes) {
    return ClassFile.of()
        .build(
            CLASS,
            builder -> {
              builder.withFlags(ClassFile.ACC_PUBLIC | ClassFile.ACC_FINAL);
              builder.withInterfaceSymbols(ClassDesc.of(ShapeMethods.class.getName()));
              builder.withMethodBody(
                  INIT_NAME,
                  MTD_void,
                  ClassFile.ACC_PUBLIC,
                  code -> code.aload(0).invokespecial(CD_Object, INIT_NAME, MTD_void).return_());
              add(builder, shapes, "factor", FACTOR, (c, s) -> new FactorWriter(c, s).write());
              add(
                  builder,
                  shapes,
                  "forward",
                  SWEEP,
                  (c, s) -> new SweepWriter(c, s).writeForward());
              add(
                  builder,
                  shapes,
                  "backward",
                  SWEEP,
                  (c, s) -> new SweepWriter(c, s).writeBackward());
            });
  }

  /** Adds a static method for each shape, and the interface's method that chooses among them. */
  private static void add(
      ClassBuilder builder,
      List<FrontShape> shapes,
      String name,
      MethodTypeDesc type,
      BiConsumer<CodeBuilder, FrontShape> writer) {
    for (int k = 0; k < shapes.size(); k++) {
      FrontShape shape = shapes.get(k);
      builder.withMethodBody(
          name + (k + 1), type, ClassFile.ACC_STATIC, code -> writer.accept(code, shape));
    }
    builder.withMethodBody(
        name,
        type.insertParameterTypes(0, CD_int),
        ClassFile.ACC_PUBLIC,
        code -> choose(code, shapes.size(), name, type));
  }

  private static void choose(CodeBuilder code, int count, String name, MethodTypeDesc type) {
    List<SwitchCase> cases = new ArrayList<>();
    for (int shape = 1; shape <= count; shape++) {
      cases.add(SwitchCase.of(shape, code.newLabel()));
    }
    Label none = code.newLabel();
    // The arguments are pushed before the switch, which keeps it short enough to be inlined.
    for (int k = 0; k < type.parameterCount(); k++) {
      code.loadLocal(TypeKind.from(type.parameterType(k)), code.parameterSlot(k + 1));
    }
    code.iload(code.parameterSlot(0)).tableswitch(none, cases);
    for (SwitchCase each : cases) {
      code.labelBinding(each.target()).invokestatic(CLASS, name + each.caseValue(), type).ireturn();
    }
    code.labelBinding(none).iconst_0().ireturn();
  }
}
