package dev.stirrup.bench.adapters;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;

/** Adds up the time that a client spends inside its solvers. */
final class Stopwatch {
  private long nanos;

  /** Returns the solver behind an interface whose every call is timed. */
  @SuppressWarnings("unchecked")
  <T> T around(Class<?> contract, T solver) {
    return (T)
        Proxy.newProxyInstance(
            contract.getClassLoader(),
            new Class<?>[] {contract},
            (_, method, arguments) -> {
              long begun = System.nanoTime();
              try {
                return method.invoke(solver, arguments);
              } catch (InvocationTargetException e) {
                throw new IllegalStateException("the solver failed", e);
              } finally {
                nanos += System.nanoTime() - begun;
              }
            });
  }

  double millis() {
    return nanos / 1e6;
  }
}
