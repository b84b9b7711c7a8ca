package dev.stirrup.bench.peer;

import dev.stirrup.bench.process.ChildJvm;
import dev.stirrup.kernels.Arithmetic;
import java.util.List;
import java.util.Map;

/**
 * The solvers that can enter a comparison. No setting of a native peer is its best on all matrices,
 * so each enters under several. A plain one neither matches nor scales.
 */
public enum Entrant {
  STIRRUP("Stirrup", Library.STIRRUP),
  UNFUSED("Stirrup unfused", Library.STIRRUP),
  POLLUTED("Stirrup polluted", Library.STIRRUP),
  PARDISO("PARDISO", Library.MKL),
  PARDISO_FINE("PARDISO fine", Library.MKL),
  PARDISO_PLAIN("PARDISO plain", Library.MKL),
  MUMPS("MUMPS", Library.MUMPS),
  MUMPS_PLAIN("MUMPS plain", Library.MUMPS),
  SSIDS("SSIDS", Library.SPRAL),
  SSIDS_SCALED("SSIDS scaled", Library.SPRAL),
  SSIDS_PLAIN("SSIDS plain", Library.SPRAL),
  LDL("LDL", Library.SUITESPARSE),
  OJALGO("ojAlgo", Library.OJALGO),
  EJML("EJML", Library.EJML);

  /** Where the code comes from. MKL cannot share a process with the OpenMP of MUMPS and SPRAL. */
  public enum Library {
    STIRRUP,
    MKL,
    MUMPS,
    SPRAL,
    SUITESPARSE,
    OJALGO,
    EJML
  }

  private final String label;
  private final Library library;

  Entrant(String label, Library library) {
    this.label = label;
    this.library = library;
  }

  /** Returns the name for tables. */
  public String label() {
    return label;
  }

  /** Returns the library that it is a setting of. */
  public Library library() {
    return library;
  }

  /** Tells whether this is Stirrup in some setting. */
  public boolean isOurs() {
    return library == Library.STIRRUP;
  }

  /** Tells whether this is another library written in Java. */
  public boolean isJavaPeer() {
    return this == OJALGO || this == EJML;
  }

  /** Tells whether it can use more than one thread. */
  public boolean isThreaded() {
    return !isJavaPeer() && this != LDL;
  }

  /** Tells whether a {@link Preset} changes what it does. */
  public boolean hasThreshold() {
    return isOurs() || library == Library.MUMPS || library == Library.SPRAL;
  }

  /** Starts a process in which this solver can run. */
  public ChildJvm start(Class<?> main) {
    // Fortran keeps arrays on the stack. SSIDS refuses to run without cancellation, and asks for
    // pinned threads.
    return new ChildJvm(
        main,
        isOurs() || isJavaPeer() ? List.of() : List.of("-Xss64m"),
        library == Library.SPRAL
            ? Map.of("OMP_CANCELLATION", "TRUE", "OMP_PROC_BIND", "TRUE")
            : Map.of());
  }

  /** Hands a problem to the solver, under the default pivot threshold. */
  public Contender open(Problem problem, int threads) {
    return open(problem, threads, Preset.DEFAULTS);
  }

  /** Hands a problem to the solver. */
  public Contender open(Problem problem, int threads, Preset preset) {
    return switch (this) {
      case STIRRUP, POLLUTED ->
          new StirrupContender(problem, preset.options().threads(threads).build());
      case UNFUSED ->
          new StirrupContender(
              problem, preset.options().threads(threads).arithmetic(Arithmetic.UNFUSED).build());
      case PARDISO -> new Pardiso(problem, threads, true, 8);
      case PARDISO_FINE -> new Pardiso(problem, threads, true, 12);
      case PARDISO_PLAIN -> new Pardiso(problem, threads, false, 8);
      case MUMPS -> new Mumps(problem, threads, preset.threshold(), Mumps.METIS);
      case MUMPS_PLAIN -> new Mumps(problem, threads, preset.threshold(), Mumps.PLAIN);
      case SSIDS -> new Ssids(problem, threads, preset.threshold(), Ssids.MATCHED);
      case SSIDS_SCALED -> new Ssids(problem, threads, preset.threshold(), Ssids.SCALED);
      case SSIDS_PLAIN -> new Ssids(problem, threads, preset.threshold(), Ssids.PLAIN);
      case LDL -> new SuiteSparseLdl(problem);
      case OJALGO -> new OjAlgoQdldl(problem);
      case EJML -> new EjmlCholesky(problem);
    };
  }
}
