package dev.stirrup.kernels.internal;

import com.sun.management.HotSpotDiagnosticMXBean;
import dev.stirrup.kernels.Arithmetic;
import java.lang.management.ManagementFactory;

/** What this JVM can run fast, found once. */
public final class Platform {
  private static final boolean HAS_MODULE =
      ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent();
  private static final boolean HAS_FMA = flag("UseFMA").equals("true");
  private static final boolean HAS_OPTIMIZER =
      flag("UseCompiler").equals("true")
          && (flag("TieredStopAtLevel").equals("4") || flag("TieredCompilation").equals("false"))
          && !flag("CompilationMode").equals("quick-only")
          && !flag("UseJVMCICompiler").equals("true");

  /** Vector code makes about a gigabyte of garbage before it is compiled. */
  private static final boolean CAN_WARM_UP =
      !flag("UseEpsilonGC").equals("true") || Runtime.getRuntime().maxMemory() >= 4L << 30;

  private static final int LANES = HAS_MODULE && HAS_OPTIMIZER && CAN_WARM_UP ? hardwareLanes() : 0;

  private Platform() {}

  /** Returns the fused arithmetic where the hardware has it. */
  public static Arithmetic preferredArithmetic() {
    return HAS_FMA ? Arithmetic.FUSED : Arithmetic.UNFUSED;
  }

  /** Returns the doubles in a vector, or 0 if the scalar kernels must run. */
  public static int lanes() {
    return LANES;
  }

  /** Returns whether a command-line flag is all that keeps the vector kernels from running. */
  static boolean lacksModule() {
    return !HAS_MODULE;
  }

  /** Says why the kernels are vector or scalar. */
  public static String reason() {
    if (!HAS_MODULE) {
      return "the Vector API is absent; start the JVM with --add-modules=jdk.incubator.vector";
    }
    if (!HAS_OPTIMIZER) {
      return "the C2 compiler is off, and vector code is slow without it";
    }
    if (!CAN_WARM_UP) {
      return "Epsilon's heap is under 4 GiB, too small for the garbage of cold vector code";
    }
    return LANES == 0
        ? "the JVM offers no vector of two doubles"
        : "the Vector API and C2 are present, with vectors of " + 64 * LANES + " bits";
  }

  /** Reads the VM's flag rather than the preferred species, which would load the Vector API. */
  private static int hardwareLanes() {
    String bytes = flag("MaxVectorSize");
    int lanes = bytes.isEmpty() ? 0 : Math.min(Tiles.STRIP, Integer.parseInt(bytes) / 8);
    if (flag("UseAVX").equals("1")) {
      // The first AVX has no 256-bit integer operations.
      lanes = Math.min(lanes, 2);
    }
    return lanes < 2 ? 0 : Integer.highestOneBit(lanes);
  }

  /** Returns a VM flag, or the empty string where the VM has no such flag. */
  private static String flag(String name) {
    try {
      return ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
          .getVMOption(name)
          .getValue();
    } catch (IllegalArgumentException | LinkageError absent) {
      return "";
    }
  }
}
