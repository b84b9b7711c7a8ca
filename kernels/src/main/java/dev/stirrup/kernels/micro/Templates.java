package dev.stirrup.kernels.micro;

import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;

/** Defines hidden copies of a class. Each copy has its own constants, profile and compiled code. */
public final class Templates {
  private Templates() {}

  /**
   * Returns an instance of a new copy.
   *
   * @param home a lookup in the template's package
   * @param template the class's simple name
   * @param data what the copy finds as its class data
   */
  public static Object instantiate(MethodHandles.Lookup home, String template, Object data) {
    try (InputStream in = home.lookupClass().getResourceAsStream(template + ".class")) {
      if (in == null) {
        throw new IOException("the class file is not readable");
      }
      // Only the copy's own lookup reaches its constructor from this module.
      MethodHandles.Lookup copy =
          home.defineHiddenClassWithClassData(in.readAllBytes(), data, true);
      return copy.findConstructor(copy.lookupClass(), MethodType.methodType(void.class)).invoke();
    } catch (RuntimeException | Error unchecked) {
      throw unchecked;
    } catch (Throwable e) {
      throw new IllegalStateException("cannot load " + template, e);
    }
  }

  /** Returns the data with which the calling copy was defined. */
  public static <T> T data(MethodHandles.Lookup copy, Class<T> type) {
    try {
      return MethodHandles.classData(copy, "_", type);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }
}
