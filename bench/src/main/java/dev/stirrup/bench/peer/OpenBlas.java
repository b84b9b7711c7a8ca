package dev.stirrup.bench.peer;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;

/** The OpenBLAS routines that the dense kernels are compared with. Matrices go by address. */
public final class OpenBlas {
  public static final int COLUMN_MAJOR = 102;
  public static final int AS_IS = 111;
  public static final int TRANSPOSED = 112;
  public static final int LOWER = 122;
  public static final int UNIT_DIAGONAL = 132;
  public static final int RIGHT = 142;

  private static final SymbolLookup LIBRARY = Native.library("libopenblas.so.0");

  public static final Gemm GEMM = Native.bind(LIBRARY, "cblas_dgemm", Gemm.class);
  public static final Syrk SYRK = Native.bind(LIBRARY, "cblas_dsyrk", Syrk.class);
  public static final Trsm TRSM = Native.bind(LIBRARY, "cblas_dtrsm", Trsm.class);
  public static final Sytrf SYTRF = Native.bind(LIBRARY, "LAPACKE_dsytrf_work", Sytrf.class);

  /** C = α·op(A)·op(B) + β·C. */
  public interface Gemm {
    void call(
        int layout,
        int formA,
        int formB,
        int m,
        int n,
        int k,
        double alpha,
        long a,
        int strideA,
        long b,
        int strideB,
        double beta,
        long c,
        int strideC);
  }

  /** One triangle of C = α·op(A)·op(A)ᵀ + β·C. */
  public interface Syrk {
    void call(
        int layout,
        int triangle,
        int form,
        int n,
        int k,
        double alpha,
        long a,
        int strideA,
        double beta,
        long c,
        int strideC);
  }

  /** B = α·B·op(A)⁻¹ or α·op(A)⁻¹·B. */
  public interface Trsm {
    void call(
        int layout,
        int side,
        int triangle,
        int form,
        int diagonal,
        int m,
        int n,
        double alpha,
        long a,
        int strideA,
        long b,
        int strideB);
  }

  /** Dense Bunch-Kaufman; returns LAPACK's {@code info}. */
  public interface Sytrf {
    int call(
        int layout,
        int triangle,
        int n,
        long a,
        int stride,
        long pivots,
        long work,
        int workLength);
  }

  /** {@code char *f(void)}. */
  public interface Text {
    MemorySegment call();
  }

  private OpenBlas() {}

  /** Sets the number of threads for all later calls in this process. */
  public static void threads(int count) {
    Native.bind(LIBRARY, "openblas_set_num_threads", Native.IntSetter.class).call(count);
  }

  /** Returns the version and the kernel that OpenBLAS chose for this processor. */
  public static String describe() {
    return text("openblas_get_config").replaceAll("(OpenBLAS \\S+).*", "$1")
        + ", kernel "
        + text("openblas_get_corename");
  }

  private static String text(String function) {
    return Native.string(Native.bind(LIBRARY, function, Text.class).call());
  }
}
