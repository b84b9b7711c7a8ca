package dev.stirrup.kernels.jit;

import dev.stirrup.kernels.Arithmetic;
import dev.stirrup.kernels.micro.Kernels;
import dev.stirrup.kernels.micro.MicroKernel;
import dev.stirrup.kernels.micro.VectorKernels;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Gets the vector kernels of one arithmetic compiled, and enables each when it is.
 *
 * <p>Work always starts on the scalar twins and never waits. Once enough of it has been announced,
 * a daemon thread drills one kernel after another. A kernel that the JIT does not compile stays
 * scalar, and holds no other back. None of this changes a bit of any result.
 */
public final class KernelCompiler {
  /** Flops whose scalar time is about what the drill costs. */
  private static final long REPAYING_FLOPS = 2_000_000_000L;

  /**
   * One call of this many flops starts the drill, since the scalar twins are not compiled either.
   */
  private static final long LARGE_FLOPS = 400_000_000;

  /** A call counts as at least this, so that a loop starts the drill within its first 100 turns. */
  private static final long LEAST_FLOPS = REPAYING_FLOPS / 100;

  /**
   * The sleep between bursts: long enough to leave the core to C2, and short beside a compilation.
   */
  private static final long POLL_NANOS = 3_000_000;

  /** A kernel is given up once the JIT has been idle for this long without compiling it. */
  private static final long IDLE_NANOS = 600_000_000;

  /** On a slow machine, such as an emulator, it is this many times the set-up of the drill. */
  private static final int SETUPS_OF_PATIENCE = 8;

  /** Under a JIT that is never idle, it is given up after this many times as long. */
  private static final int BUSY_PATIENCE = 8;

  /** Drills in all. One that a busy JIT has starved is repeated when more work is announced. */
  private static final int MOST_DRILLS = 3;

  private static final String NO_OPTIMIZER =
      "the C2 compiler is off, and vector code is slow without it";

  private static final boolean HAS_MODULE = Platform.hasModule("jdk.incubator.vector");
  private static final KernelCompiler FUSED = new KernelCompiler(Arithmetic.FUSED);
  private static final KernelCompiler UNFUSED = new KernelCompiler(Arithmetic.UNFUSED);
  private static final AtomicBoolean HINTED = new AtomicBoolean();

  private final Arithmetic arithmetic;
  private final Kernels kernels;

  /** Why no vector kernel can run, or null. */
  private volatile @Nullable String obstacle;

  /** Whether C2 has been seen to compile anything. */
  private volatile boolean optimizes;

  /** Whether no drill will ever start again. */
  private volatile boolean settled;

  /** Whether the latest drill is still at work. */
  private volatile boolean drilling;

  /** Whether a caller has asked for {@link MicroKernel#LANES}. */
  private volatile boolean wantsLanes;

  /** Counted without a lock: a lost update only starts the drill a little later. */
  private long announced;

  // Guarded by this.
  private int drills;

  /** Belongs to the running drill. */
  private @Nullable VectorKernels vector;

  KernelCompiler(Arithmetic arithmetic) {
    this.arithmetic = arithmetic;
    kernels = new Kernels(arithmetic);
    if (!HAS_MODULE) {
      obstacle = "the Vector API is absent; start the JVM with --add-modules=jdk.incubator.vector";
    } else if (Platform.lacksOptimizer()) {
      obstacle = NO_OPTIMIZER;
    } else if (arithmetic == Arithmetic.FUSED && Platform.preferredArithmetic() != arithmetic) {
      obstacle = "the JVM has no fused multiply-add instruction";
    }
    settled = obstacle != null;
  }

  /** Makes a compiler for the given kernels in place of the platform's. */
  KernelCompiler(Arithmetic arithmetic, VectorKernels vector) {
    this(arithmetic);
    this.vector = vector;
  }

  /** Returns the compiler for an arithmetic. */
  public static KernelCompiler of(Arithmetic arithmetic) {
    KernelCompiler compiler = arithmetic == Arithmetic.FUSED ? FUSED : UNFUSED;
    if (!HAS_MODULE && !HINTED.getAndSet(true)) {
      System.getLogger("dev.stirrup")
          .log(System.Logger.Level.INFO, "Using scalar kernels: " + compiler.obstacle);
    }
    return compiler;
  }

  /** Returns the kernels, which switch to their vector forms as those are compiled. */
  public Kernels kernels() {
    return kernels;
  }

  /** Counts the flops that a caller is about to run on the kernels, and starts the drill if due. */
  public void announce(double flops) {
    if (!settled && !drilling) {
      announced += flops >= LARGE_FLOPS ? REPAYING_FLOPS : Math.max(LEAST_FLOPS, (long) flops);
      if (announced >= REPAYING_FLOPS) {
        start();
      }
    }
  }

  /** Starts the drill ahead of a call that is expected to be large enough to start it. */
  public void foresee(double flops) {
    if (flops >= LARGE_FLOPS) {
      start();
    }
  }

  /** Adds the lane kernels to those that are compiled, and starts a drill if none is running. */
  public synchronized void startLanes() {
    if (!wantsLanes) {
      wantsLanes = true;
      drills = 0;
      settled = obstacle != null;
    }
    start();
  }

  /** Returns whether the drill is at work, and so whether C2 needs a core. */
  public boolean isDrilling() {
    return drilling;
  }

  /** Starts a drill, unless one is running or none is needed. */
  public synchronized void start() {
    if (settled || drilling) {
      return;
    }
    announced = 0;
    drilling = true;
    try {
      new DrillThread(++drills == MOST_DRILLS).start();
    } catch (OutOfMemoryError noThread) {
      drilling = false;
      settled = drills == MOST_DRILLS;
    }
  }

  /** Starts a drill if one is needed, and waits for it. An interrupt is left set. */
  public void await() {
    start();
    while (drilling) {
      pause();
    }
  }

  /** Sleeps for a few milliseconds, even if the thread has been interrupted. */
  public static void pause() {
    boolean interrupted = Thread.interrupted();
    LockSupport.parkNanos(POLL_NANOS);
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** Returns the wanted kernels that run as their scalar twins at this moment. */
  public List<MicroKernel> scalarKernels() {
    List<MicroKernel> scalar = new ArrayList<>();
    for (MicroKernel kernel : MicroKernel.values()) {
      if (!kernels.isEnabled(kernel) && (wantsLanes || kernel != MicroKernel.LANES)) {
        scalar.add(kernel);
      }
    }
    return scalar;
  }

  /** Says why the kernels are vector or scalar, once {@link #await} has returned. */
  public String reason() {
    String known = obstacle;
    if (known != null) {
      return known;
    } else if (!optimizes) {
      return NO_OPTIMIZER;
    }
    List<MicroKernel> scalar = scalarKernels();
    return scalar.isEmpty()
        ? "the Vector API is present, and C2 has compiled every kernel"
        : "the JIT did not compile these kernels, which stay scalar: "
            + scalar.toString().toLowerCase(Locale.ROOT).replaceAll("[\\[\\]]", "");
  }

  /** A platform thread, because a virtual one has no count of allocated bytes. */
  private final class DrillThread extends Thread {
    private final boolean last;

    DrillThread(boolean last) {
      super(null, null, "stirrup-warm-up", 0, false);
      this.last = last;
      setDaemon(true);
    }

    @Override
    public void run() {
      try {
        compileAll();
      } catch (RuntimeException | LinkageError | OutOfMemoryError failure) {
        obstacle = "the vector kernels could not be loaded: " + failure;
      } finally {
        synchronized (KernelCompiler.this) {
          settled = last || obstacle != null || scalarKernels().isEmpty();
          drilling = false;
        }
      }
    }
  }

  private void compileAll() {
    long start = System.nanoTime();
    try (AccessorDrill accessors = new AccessorDrill()) {
      // Setting up takes some tens of milliseconds. On a much slower machine, so does all else.
      long patience = Math.max(IDLE_NANOS, SETUPS_OF_PATIENCE * (System.nanoTime() - start));
      if (!run(accessors, patience)) {
        return;
      }
      optimizes = true;
      if (vector == null) {
        vector = VectorKernels.load(arithmetic, VectorKernels.preferredLanes());
      }
      compileKernels(vector, patience);
    }
  }

  private void compileKernels(VectorKernels loaded, long patience) {
    try (KernelDrill drill = new KernelDrill(loaded)) {
      for (MicroKernel kernel : scalarKernels()) {
        drill.select(kernel);
        if (run(drill, patience)) {
          kernels.enable(kernel, loaded);
        }
      }
    }
  }

  /** Drills until the code is compiled, or returns false when the patience is spent. */
  private static boolean run(Drill drill, long patience) {
    long start = System.nanoTime();
    long idleSince = start;
    long compiled = JitMeters.compilationMillis();
    while (true) {
      drill.burst();
      pause();
      if (drill.isCompiled()) {
        return true;
      }
      long now = System.nanoTime();
      long total = JitMeters.compilationMillis();
      idleSince = total == compiled ? idleSince : now;
      compiled = total;
      if (now - idleSince > patience || now - start > BUSY_PATIENCE * patience) {
        return false;
      }
    }
  }
}
