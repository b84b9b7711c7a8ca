package dev.stirrup.symbolic.ordering;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.stirrup.matrix.internal.Csc;
import dev.stirrup.symbolic.OrderingMethod;
import dev.stirrup.symbolic.OrderingOptions;
import dev.stirrup.symbolic.OrderingStatistics;
import dev.stirrup.symbolic.tree.Shapes;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Ten times the size takes ten times the work on the shapes that tend to hide quadratic steps. */
class LinearWorkTest {
  enum Shape {
    STAR(n -> Shapes.stars(n, n)),
    STARS_JUST_SHORT_OF_DENSE(n -> Shapes.stars(n, (int) (9 * Math.sqrt(n)))),
    CHAIN(Shapes::chain),
    ARROW(n -> Shapes.arrow(n, 1)),
    WIDE_ARROW(n -> Shapes.arrow(n, 18)),
    ISOLATED_VERTICES(n -> Shapes.stars(n, 1)),
    DISCONNECTED_RINGS(Shape::rings);

    private final IntFunction<Csc> ofSize;

    Shape(IntFunction<Csc> ofSize) {
      this.ofSize = ofSize;
    }

    private static Csc rings(int n) {
      var shape = new Shapes(n);
      for (int v = 0; v < n; v++) {
        shape.join(v, v - v % 10 + (v + 1) % 10);
      }
      return shape.lower();
    }
  }

  @ParameterizedTest
  @EnumSource
  void workGrowsInStepWithSize(Shape shape) {
    Csc small = shape.ofSize.apply(5_000);
    Csc large = shape.ofSize.apply(50_000);
    for (var method :
        new OrderingMethod[] {OrderingMethod.AMD, OrderingMethod.AMF, OrderingMethod.AUTO}) {
      long before = statistics(small, method).work();
      long after = statistics(large, method).work();
      assertTrue(before >= 5_000 && after <= 11 * before, method + ": " + before + " to " + after);
    }
  }

  @Test
  void aChainOfAMillionFillsNothing() {
    int n = 1_000_000;
    Csc chain = Shapes.chain(n);
    assertEquals(2L * n - 1, statistics(chain, OrderingMethod.AUTO).entries());
    assertEquals(2L * n - 1, statistics(chain, OrderingMethod.NATURAL).entries());
  }

  private static OrderingStatistics statistics(Csc lower, OrderingMethod method) {
    var options = OrderingOptions.builder().method(method).build();
    return Orderer.order(lower, null, options, null).statistics();
  }
}
