package dev.stirrup.matrix.internal;

import dev.stirrup.matrix.DenseMatrix;
import dev.stirrup.matrix.SparseMatrix;
import dev.stirrup.matrix.SymmetricMatrix;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.VarHandle;

/**
 * Reaches the arrays inside the public matrix types without copying or checking. Nobody may write
 * to an array that passes through here.
 *
 * <p>The handles are constants, so each access compiles to a field load.
 */
public final class MatrixAccess {
  private static final VarHandle SYMMETRIC_MAP =
      field(SymmetricMatrix.class, "map", EntryMap.class);
  private static final VarHandle SPARSE_MAP = field(SparseMatrix.class, "map", EntryMap.class);
  private static final VarHandle SYMMETRIC_VALUES =
      field(SymmetricMatrix.class, "values", double[].class);
  private static final VarHandle SPARSE_VALUES =
      field(SparseMatrix.class, "values", double[].class);
  private static final VarHandle DENSE_VALUES = field(DenseMatrix.class, "values", double[].class);
  private static final MethodHandle NEW_SYMMETRIC =
      constructor(SymmetricMatrix.class, EntryMap.class, double[].class);
  private static final MethodHandle NEW_SPARSE =
      constructor(SparseMatrix.class, EntryMap.class, double[].class);
  private static final MethodHandle NEW_DENSE =
      constructor(DenseMatrix.class, int.class, int.class, double[].class);

  private MatrixAccess() {}

  /** Returns the pattern of the lower triangle. */
  public static Csc pattern(SymmetricMatrix a) {
    return entryMap(a).pattern();
  }

  /** Returns the pattern. */
  public static Csc pattern(SparseMatrix a) {
    return ((EntryMap) SPARSE_MAP.get(a)).pattern();
  }

  /** Returns the values in the order of the pattern. */
  public static double[] values(SymmetricMatrix a) {
    return (double[]) SYMMETRIC_VALUES.get(a);
  }

  /** Returns the values in the order of the pattern. */
  public static double[] values(SparseMatrix a) {
    return (double[]) SPARSE_VALUES.get(a);
  }

  /** Returns the values by columns. */
  public static double[] values(DenseMatrix a) {
    return (double[]) DENSE_VALUES.get(a);
  }

  /** Returns the map from the caller's entry order, which {@code withValues} shares. */
  public static EntryMap entryMap(SymmetricMatrix a) {
    return (EntryMap) SYMMETRIC_MAP.get(a);
  }

  /** Wraps a lower triangle; its entry order is the stored one. */
  public static SymmetricMatrix symmetric(Csc pattern, double[] values) {
    return symmetric(EntryMap.identity(pattern), values);
  }

  /** Wraps an assembled lower triangle and its values in stored order. */
  public static SymmetricMatrix symmetric(EntryMap map, double[] values) {
    return (SymmetricMatrix) create(NEW_SYMMETRIC, map, values);
  }

  /** Wraps a general matrix; its entry order is the stored one. */
  public static SparseMatrix general(Csc pattern, double[] values) {
    return general(EntryMap.identity(pattern), values);
  }

  /** Wraps an assembled general matrix and its values in stored order. */
  public static SparseMatrix general(EntryMap map, double[] values) {
    return (SparseMatrix) create(NEW_SPARSE, map, values);
  }

  /** Wraps values stored by columns. */
  public static DenseMatrix dense(int rows, int columns, double[] values) {
    return (DenseMatrix) create(NEW_DENSE, rows, columns, values);
  }

  private static Object create(MethodHandle constructor, Object... arguments) {
    try {
      return constructor.invokeWithArguments(arguments);
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable e) {
      throw new LinkageError("a matrix constructor threw a checked exception", e);
    }
  }

  private static VarHandle field(Class<?> owner, String name, Class<?> type) {
    try {
      return MethodHandles.privateLookupIn(owner, MethodHandles.lookup())
          .findVarHandle(owner, name, type);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(owner.getName() + "." + name, e);
    }
  }

  private static MethodHandle constructor(Class<?> owner, Class<?>... parameters) {
    try {
      return MethodHandles.privateLookupIn(owner, MethodHandles.lookup())
          .findConstructor(owner, MethodType.methodType(void.class, parameters));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(owner.getName(), e);
    }
  }
}
