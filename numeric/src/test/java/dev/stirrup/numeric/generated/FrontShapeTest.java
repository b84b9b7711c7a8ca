package dev.stirrup.numeric.generated;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.stirrup.symbolic.assembly.CostModel;
import java.lang.classfile.Attributes;
import java.lang.classfile.ClassFile;
import java.lang.classfile.MethodModel;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A method that is too long for the JIT would be interpreted for ever. */
class FrontShapeTest {
  @Test
  void theLargestShapesThatFitCanBeCompiled() {
    int longest = 0;
    for (int rows = 1; rows <= CostModel.TINY; rows++) {
      for (int pivots = 1; pivots <= rows; pivots++) {
        for (int pairs : new int[] {0, 0x555555, 0x492492}) {
          var shape = new FrontShape(rows, pivots, pairs & ((1 << (pivots - 1)) - 1));
          if (shape.fits()) {
            longest = Math.max(longest, longestMethod(shape));
          }
        }
      }
    }
    assertTrue(longest < FrontShape.HUGE_METHOD, longest + " bytes");
    assertTrue(longest > FrontShape.HUGE_METHOD / 2, longest + " bytes");
  }

  private static int longestMethod(FrontShape shape) {
    int longest = 0;
    for (MethodModel method : ClassFile.of().parse(ShapeCode.classFile(List.of(shape))).methods()) {
      longest =
          Math.max(longest, method.findAttribute(Attributes.code()).orElseThrow().codeLength());
    }
    return longest;
  }
}
