package dev.stirrup.cli;

import dev.stirrup.matrix.DenseMatrix;
import dev.stirrup.matrix.SymmetricMatrix;
import dev.stirrup.matrix.io.MatrixFiles;
import dev.stirrup.solve.FactorStatus;
import dev.stirrup.solve.Inertia;
import dev.stirrup.solve.InertiaCertificate;
import dev.stirrup.solve.Solver;
import dev.stirrup.solve.SolverOptions;
import java.io.IOException;
import java.nio.file.Path;

/** Answers what {@link QueryFlags} asks of a symmetric factorization. */
final class Queries {
  private final QueryFlags flags;
  private final Streams streams;
  private final Report report;

  Queries(QueryFlags flags, Streams streams, Report report) {
    this.flags = flags;
    this.streams = streams;
    this.report = report;
  }

  void answer(Solver solver, RightHandSides b, double[] x) throws IOException {
    if (flags.certify) {
      certify(solver, b, x);
    }
    if (flags.determinant) {
      int sign = solver.factors().determinantSign();
      double logarithm = solver.factors().logAbsDeterminant();
      report.line(
          "determinant", sign == 0 ? "0" : (sign < 0 ? "-" : "") + "exp(" + logarithm + ")");
      report.json.object("determinant").put("sign", sign).put("logAbs", logarithm);
    }
    if (flags.condition) {
      double estimate = solver.factors().conditionEstimate();
      report.line("condition", Text.scientific(estimate) + " in the 1-norm, estimated");
      report.json.put("conditionEstimate", estimate);
    }
    if (flags.nullSpace != null) {
      DenseMatrix basis = solver.factors().nullSpace();
      MatrixFiles.write(flags.nullSpace, basis);
      report.line(
          "null space", flags.nullSpace + ", " + Text.count(basis.columns(), "column", "columns"));
      report.json.put("nullSpace", flags.nullSpace.toString());
    }
    if (flags.factorFolder != null) {
      FactorExport.write(flags.factorFolder, solver.factors(), report);
    }
  }

  private void certify(Solver solver, RightHandSides b, double[] x) {
    var watch = new Stopwatch();
    InertiaCertificate proof = InertiaCertificate.of(solver);
    double seconds = watch.lap();
    report.line("certificate", proof + ", in " + Text.duration(seconds));
    double bound = RightHandSides.allFinite(x) ? 0 : Double.POSITIVE_INFINITY;
    for (int j = 0; j < b.count && Double.isFinite(bound); j++) {
      bound = Math.max(bound, proof.forwardErrorBound(b.column(b.values, j), b.column(x, j)));
    }
    if (Double.isFinite(bound)) {
      // In full, because a rounded bound might not be one.
      report.line("forward error", "proven at most " + bound + " in the 2-norm");
    }
    report
        .json
        .object("certificate")
        .put("proven", proof.proven())
        .put("positive", proof.positive())
        .put("negative", proof.negative())
        .put("zero", proof.zero())
        .put("undecided", proof.undecided())
        .put("method", Text.name(proof.method()))
        .put("stoppedBy", proof.stoppedBy().orElse(null))
        .put("singularValueBound", proof.singularValueBound())
        .put("forwardErrorBound", bound)
        .put("seconds", seconds);
    Inertia read = solver.inertia();
    if (read.positive() < proof.positive()
        || read.negative() < proof.negative()
        || read.zero() < proof.zero()) {
      streams.warn(
          "the inertia "
              + read
              + " was read off D in floating point; the certificate differs, and is right");
    }
  }

  /** Forms the Schur complement by a factorization of its own, and returns the exit status. */
  int schur(SymmetricMatrix a, SolverOptions options, int[] held, Path out) throws IOException {
    var ordering = options.ordering().toBuilder().heldToEnd(held).build();
    try (var solver = new Solver(options.toBuilder().ordering(ordering).build())) {
      FactorStatus status = solver.factor(a);
      Report.Fields json =
          report.json.object("schur").put("size", held.length).put("status", status);
      if (status != FactorStatus.SUCCESS) {
        streams.error("no Schur complement: factoring the other variables ended in " + status);
        return Exit.NO_ANSWER;
      }
      MatrixFiles.write(out, solver.schur().complement());
      report.line(
          "Schur",
          out
              + ", of order "
              + held.length
              + "; the eliminated block has the inertia "
              + solver.inertia());
      FactorReports.counts(
          json.put("out", out.toString()).object("eliminatedInertia"), solver.inertia());
      return Exit.OK;
    }
  }
}
