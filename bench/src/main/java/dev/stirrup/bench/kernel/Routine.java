package dev.stirrup.bench.kernel;

/** A library's dense operations on its own copy of some {@link Operands}, on one thread. */
interface Routine extends AutoCloseable {
  void call(Operation operation);

  /** Returns an entry of C. */
  double entry(int row, int column);

  @Override
  void close();
}
