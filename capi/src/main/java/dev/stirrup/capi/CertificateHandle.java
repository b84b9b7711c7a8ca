package dev.stirrup.capi;

import dev.stirrup.solve.CertificateOptions;
import dev.stirrup.solve.InertiaCertificate;
import dev.stirrup.solve.KktSolver;

/** A {@code stirrup_certificate}, and its functions. */
final class CertificateHandle extends Handle {
  private final InertiaCertificate certificate;
  private final int size;

  private CertificateHandle(InertiaCertificate certificate, int size) {
    this.certificate = certificate;
    this.size = size;
  }

  static int certify(Call call) {
    SolverHandle solver = SolverHandle.own(call);
    CertificateOptions.Builder options = CertificateOptions.builder();
    int retries = call.integer();
    if (retries >= 0) {
      options.retries(retries);
    }
    long exactWork = call.word();
    if (exactWork >= 0) {
      options.exactWork(exactWork);
    }
    InertiaCertificate proof =
        solver.solves instanceof KktSolver kkt
            ? kkt.certificate(options.build())
            : InertiaCertificate.of(solver.plain(), options.build());
    return call.give(new CertificateHandle(proof, solver.size()));
  }

  static int info(Call call) {
    InertiaCertificate proof = call.shared("certificate", CertificateHandle.class).certificate;
    return call.struct("info")
        .put(proof.positive())
        .put(proof.negative())
        .put(proof.zero())
        .put(proof.undecided())
        .putFlag(proof.method() == InertiaCertificate.Method.EXACT_ELIMINATION)
        .put(proof.factorizations())
        .put(proof.stoppedBy().map(Status::of).orElse(Status.SUCCESS))
        .putReal(proof.singularValueBound())
        .write();
  }

  static int errorBound(Call call) {
    CertificateHandle handle = call.shared("certificate", CertificateHandle.class);
    double[] b = Native.doubles("b", call.word(), handle.size);
    double[] x = Native.doubles("x", call.word(), handle.size);
    Native.putDouble(call.pointer("bound"), handle.certificate.forwardErrorBound(b, x));
    return Status.SUCCESS;
  }
}
