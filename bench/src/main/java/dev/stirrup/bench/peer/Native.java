package dev.stirrup.bench.peer;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodHandleProxies;
import java.lang.reflect.Method;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;

/** Binds C functions to Java interfaces that spell out their signatures. */
@SuppressWarnings("restricted")
public final class Native {
  private static final Map<Class<?>, MemoryLayout> LAYOUTS =
      Map.of(
          boolean.class, ValueLayout.JAVA_BOOLEAN,
          int.class, ValueLayout.JAVA_INT,
          long.class, ValueLayout.JAVA_LONG,
          double.class, ValueLayout.JAVA_DOUBLE,
          MemorySegment.class, ValueLayout.ADDRESS);

  /** {@code void f(int)}. */
  public interface IntSetter {
    void call(int value);
  }

  private Native() {}

  /**
   * Opens a shared library by its file name, on the system's search path.
   *
   * @throws UnsatisfiedLinkError if it cannot be loaded
   */
  public static SymbolLookup library(String name) {
    try {
      return SymbolLookup.libraryLookup(name, Arena.global());
    } catch (IllegalArgumentException e) {
      throw new UnsatisfiedLinkError("cannot load " + name);
    }
  }

  /** Opens a shared library of the conda-forge environment that {@code bench/run} installs. */
  static SymbolLookup condaLibrary(String name) {
    String environment = System.getenv().getOrDefault("STIRRUP_CONDA_PEERS", "");
    if (environment.isEmpty()) {
      throw new UnsatisfiedLinkError("STIRRUP_CONDA_PEERS names no environment with " + name);
    }
    return library(Path.of(environment, "lib", name).toString());
  }

  /** Sets the threads of a library's OpenMP loops, which conda-forge's OpenBLAS follows too. */
  static void openMpThreads(SymbolLookup library, int threads) {
    bind(library, "omp_set_num_threads", IntSetter.class).call(threads);
  }

  /**
   * Returns the function {@code name} as an instance of a public interface with one method. Kept in
   * a {@code static final} field, it is inlined like a constant method handle.
   */
  public static <T> T bind(SymbolLookup library, String name, Class<T> signature) {
    Method method = signature.getMethods()[0];
    MemoryLayout[] arguments =
        Arrays.stream(method.getParameterTypes()).map(Native::layout).toArray(MemoryLayout[]::new);
    FunctionDescriptor descriptor =
        method.getReturnType() == void.class
            ? FunctionDescriptor.ofVoid(arguments)
            : FunctionDescriptor.of(layout(method.getReturnType()), arguments);
    MemorySegment symbol =
        library.find(name).orElseThrow(() -> new UnsatisfiedLinkError("no symbol " + name));
    return MethodHandleProxies.asInterfaceInstance(
        signature, Linker.nativeLinker().downcallHandle(symbol, descriptor));
  }

  /** Reads the C string at a pointer that a library returned. */
  static String string(MemorySegment pointer) {
    return pointer.reinterpret(Integer.MAX_VALUE).getString(0);
  }

  /** Copies each array into the arena. */
  static MemorySegment[] copies(Arena arena, double[][] arrays) {
    return Arrays.stream(arrays)
        .map(array -> arena.allocateFrom(ValueLayout.JAVA_DOUBLE, array))
        .toArray(MemorySegment[]::new);
  }

  /** Copies indices into the arena, as Fortran counts them. */
  static MemorySegment countedFromOne(Arena arena, int[] indices) {
    return arena.allocateFrom(
        ValueLayout.JAVA_INT, Arrays.stream(indices).map(i -> i + 1).toArray());
  }

  private static MemoryLayout layout(Class<?> type) {
    return Objects.requireNonNull(LAYOUTS.get(type), () -> "no C type for " + type);
  }
}
