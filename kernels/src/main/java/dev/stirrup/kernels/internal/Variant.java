package dev.stirrup.kernels.internal;

import java.io.IOException;
import java.io.InputStream;
import java.lang.constant.ConstantDescs;
import java.lang.invoke.MethodHandles;

/**
 * One arithmetic at one vector width.
 *
 * <p>Vector code is fast only when its species is a constant, and a test of the arithmetic must not
 * stay in the inner loop. So each vector class is a template: it is defined again as a hidden class
 * for each variant, which it reads into its {@code static final} fields.
 *
 * <p>A template's methods must also stay small enough for C1 to compile with profiling. One that
 * makes C1 run out of registers can be stranded below C2 for good; masked accesses weigh most.
 */
record Variant(boolean fused, int lanes) {
  /** Returns the variant for which the calling template was defined. */
  static Variant of(MethodHandles.Lookup template) {
    try {
      return MethodHandles.classData(template, ConstantDescs.DEFAULT_NAME, Variant.class);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Defines the named template of this package for this variant, and returns an instance. */
  <T> T instantiate(String template, Class<T> type) {
    try (InputStream in = Variant.class.getResourceAsStream(template + ".class")) {
      if (in == null) {
        throw new IOException("the class file is not readable");
      }
      Class<?> defined =
          MethodHandles.lookup()
              .defineHiddenClassWithClassData(in.readAllBytes(), this, true)
              .lookupClass();
      return type.cast(defined.getDeclaredConstructor().newInstance());
    } catch (IOException | ReflectiveOperationException e) {
      throw new IllegalStateException("cannot load " + template, e);
    }
  }
}
