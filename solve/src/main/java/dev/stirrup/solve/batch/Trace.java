package dev.stirrup.solve.batch;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * Records arithmetic instead of doing it. Each operation returns the number of a new value, and
 * values never change. {@link Scheduler} turns the record into a {@link LaneProgram}.
 */
final class Trace {
  /** The operations, which are those of {@link dev.stirrup.kernels.micro.Lanes}. */
  static final int MULTIPLY = 0;

  static final int DIVIDE = 1;
  static final int SUBTRACT_PRODUCT = 2;
  static final int MULTIPLY_ADD = 3;
  static final int LARGEST = 4;

  /** The number of operations, and the kind of a value that is in its slot from the start. */
  static final int INPUT = 5;

  /** The slot of a value that may be put anywhere. */
  static final int ANYWHERE = -1;

  /** Values that every trace starts with, in the slots of the same numbers. */
  static final int ZERO = 0;

  static final int ONE = 1;
  static final int MINUS_ONE = 2;
  static final int CONSTANTS = 3;

  int count;
  byte[] kind = new byte[64];
  int[] slot = new int[64];

  /** Three operands for each value. */
  int[] operands = new int[3 * 64];

  private final Map<Integer, Integer> negated = new HashMap<>();

  Trace() {
    for (int constant = 0; constant < CONSTANTS; constant++) {
      input(constant);
    }
  }

  private int record(int operation, int a, int b, int c) {
    if (count == kind.length) {
      kind = Arrays.copyOf(kind, 2 * count);
      slot = Arrays.copyOf(slot, 2 * count);
      operands = Arrays.copyOf(operands, 6 * count);
    }
    kind[count] = (byte) operation;
    slot[count] = ANYWHERE;
    operands[3 * count] = a;
    operands[3 * count + 1] = b;
    operands[3 * count + 2] = c;
    return count++;
  }

  /** Returns the value that a slot holds at the start. Each slot is named once. */
  int input(int from) {
    int value = record(INPUT, ZERO, ZERO, ZERO);
    slot[value] = from;
    return value;
  }

  /** Has a value left in a slot that no other uses. */
  void output(int value, int to) {
    int own = slot[value] == ANYWHERE ? value : multiply(value, ONE);
    slot[own] = to;
  }

  int multiply(int a, int b) {
    return record(MULTIPLY, a, b, ZERO);
  }

  int divide(int a, int b) {
    return record(DIVIDE, a, b, ZERO);
  }

  /** Returns c - a·b, with the product rounded. */
  int subtractProduct(int c, int a, int b) {
    return record(SUBTRACT_PRODUCT, a, b, c);
  }

  /** Returns c + a·b as the kernels compute it, which is fused if the arithmetic is. */
  int multiplyAdd(int a, int b, int c) {
    return record(MULTIPLY_ADD, a, b, c);
  }

  /** Returns the largest of three magnitudes. */
  int largest(int a, int b, int c) {
    return record(LARGEST, a, b, c);
  }

  int magnitude(int a) {
    return largest(a, ZERO, ZERO);
  }

  int negate(int a) {
    return negated.computeIfAbsent(a, value -> multiply(value, MINUS_ONE));
  }

  int add(int a, int b) {
    return subtractProduct(a, b, MINUS_ONE);
  }

  int subtract(int a, int b) {
    return subtractProduct(a, b, ONE);
  }

  /** Returns x·a + y·b, with both products rounded. */
  int combine(int x, int a, int y, int b) {
    return subtractProduct(multiply(x, a), y, negate(b));
  }

  /** Returns the largest magnitude of many values, as a tree so that no step waits for the last. */
  int largest(int[] values, int from, int to) {
    int[] level = Arrays.copyOfRange(values, from, to + 2);
    int length = to - from;
    if (length == 0) {
      return ZERO;
    }
    do {
      level[length] = ZERO;
      level[length + 1] = ZERO;
      length = Math.ceilDiv(length, 3);
      for (int k = 0; k < length; k++) {
        level[k] = largest(level[3 * k], level[3 * k + 1], level[3 * k + 2]);
      }
    } while (length > 1);
    return level[0];
  }
}
