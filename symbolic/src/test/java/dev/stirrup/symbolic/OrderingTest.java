package dev.stirrup.symbolic;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.stirrup.matrix.SymmetricMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

class OrderingTest {
  /** Variable 0 is joined to the three others, and the diagonal is zero. */
  private static final SymmetricMatrix STAR =
      SymmetricMatrix.fromTriplets(4, new int[] {1, 2, 3}, new int[3], new double[] {1, 2, 3});

  private static OrderingOptions.Builder options() {
    return OrderingOptions.builder();
  }

  @Test
  void aGivenPermutationMapsNewToOld() {
    int[] given = {2, 0, 3, 1};
    Ordering ordering = Ordering.of(STAR, options().permutation(given).build());
    assertEquals(OrderingMethod.USER, ordering.method());
    assertArrayEquals(given, ordering.permutation());
    assertArrayEquals(new int[] {1, 3, 0, 2}, ordering.inverse());
    assertEquals(2 + 3 + 2 + 1, ordering.statistics().entries());
  }

  @Test
  void heldVariablesOverrideAGivenPermutation() {
    var options = options().permutation(new int[] {2, 0, 3, 1}).heldToEnd(3, 2).build();
    assertArrayEquals(new int[] {0, 1, 3, 2}, Ordering.of(STAR, options).permutation());
  }

  @Test
  void naturalKeepsTheFillThatOthersAvoid() {
    var natural = options().method(OrderingMethod.NATURAL).build();
    assertEquals(10, Ordering.of(STAR, natural).statistics().entries());
    assertEquals(7, Ordering.ofPattern(STAR, OrderingOptions.defaults()).statistics().entries());
  }

  @Test
  void onlyValuesMakePairs() {
    var matching = options().method(OrderingMethod.MATCHING).build();
    assertEquals(1, Ordering.of(STAR, matching).statistics().pairs());
    assertEquals(0, Ordering.ofPattern(STAR, matching).statistics().pairs());
  }

  @Test
  void arraysAreCopied() {
    int[] given = {2, 0, 3, 1};
    var options = options().permutation(given).heldToEnd(1).build();
    given[0] = 9;
    options.permutation().orElseThrow()[1] = 9;
    options.heldToEnd()[0] = 9;
    Ordering ordering = Ordering.of(STAR, options);
    ordering.permutation()[2] = 9;
    assertArrayEquals(new int[] {2, 0, 3, 1}, ordering.permutation());
  }

  @Test
  void toBuilderKeepsEverySetting() {
    var options =
        options().method(OrderingMethod.AMD).aggressive(false).denseFactor(3).heldToEnd(2).build();
    assertEquals(options, options.toBuilder().build());
    assertEquals(options.hashCode(), options.toBuilder().build().hashCode());
    assertNotEquals(options, options.toBuilder().heldToEnd(1).build());
    var user = OrderingOptions.defaults().toBuilder().permutation(new int[] {1, 0}).build();
    assertEquals(user, user.toBuilder().build());
  }

  @Test
  void mistakesAreNamed() {
    int[] swap = {1, 0};
    refused("permutation[2] = 3", () -> options().permutation(new int[] {0, 1, 3}));
    refused(
        "permutation[2] = 1 repeats permutation[0]",
        () -> options().permutation(new int[] {1, 0, 1}));
    refused("heldToEnd[1] = -1", () -> options().heldToEnd(0, -1));
    refused("heldToEnd[1] = 5 repeats", () -> options().heldToEnd(5, 5));
    refused("denseFactor", () -> options().denseFactor(Double.NaN));
    refused("denseFactor", () -> options().denseFactor(-1));
    refused("needs a permutation", () -> options().method(OrderingMethod.USER).build());
    refused("method is AMD", () -> options().permutation(swap).method(OrderingMethod.AMD).build());
    refused("heldToEnd[0] = 2", () -> options().permutation(swap).heldToEnd(2).build());
    refused("has 2 entries", () -> Ordering.of(STAR, options().permutation(swap).build()));
    refused("heldToEnd[0] = 4", () -> Ordering.of(STAR, options().heldToEnd(4).build()));
  }

  private static void refused(String words, Executable mistake) {
    String message = assertThrows(IllegalArgumentException.class, mistake).getMessage();
    assertTrue(message.contains(words), message);
  }
}
