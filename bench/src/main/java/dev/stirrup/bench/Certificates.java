package dev.stirrup.bench;

import com.google.gson.Gson;
import com.google.gson.JsonParseException;
import dev.stirrup.bench.peer.Problem;
import dev.stirrup.matrix.io.MatrixFiles;
import dev.stirrup.solve.CertificateOptions;
import dev.stirrup.solve.InertiaCertificate;
import dev.stirrup.solve.Solver;
import dev.stirrup.solve.SolverOptions;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import picocli.CommandLine.Option;

/** Proves the inertias of a problem's matrices once, and keeps them under a hash of the problem. */
public final class Certificates {
  /** Exact elimination would decide signs that no floating-point solver can be asked to know. */
  private static final CertificateOptions FLOATING_POINT =
      CertificateOptions.builder().exactWork(0).build();

  // The shifted matrices of a proof can delay so many pivots that it takes minutes. A limit on
  // memory cuts that short without a clock, and what was proven until then still holds.
  private static final long PREDICTED_PEAKS = 8;
  private static final long SPARE_BYTES = 32 << 20;

  @Option(
      names = "--certificates",
      paramLabel = "DIR",
      description = "Folder that keeps proven inertias between runs. Default: ${DEFAULT-VALUE}.")
  Path folder = Path.of(".build", "certificates");

  /** Returns the reference for each variant. */
  public List<Reference> of(Problem problem) throws IOException {
    Path file = folder.resolve(hash(problem) + ".json");
    if (Files.exists(file)) {
      try {
        Reference[] kept = new Gson().fromJson(Files.readString(file), Reference[].class);
        if (kept != null && kept.length == problem.values().length) {
          return List.of(kept);
        }
      } catch (JsonParseException e) {
        System.err.println("replacing the broken " + file);
      }
    }
    List<Reference> proven = prove(problem);
    Files.createDirectories(folder);
    byte[] text = new Gson().toJson(proven).getBytes(StandardCharsets.UTF_8);
    MatrixFiles.writeAtomically(file, out -> out.write(text));
    return proven;
  }

  private static List<Reference> prove(Problem problem) {
    var references = new ArrayList<Reference>();
    long limit;
    try (var planner = new Solver()) {
      limit =
          SPARE_BYTES + PREDICTED_PEAKS * planner.analyse(problem.matrix(0)).predictedPeakBytes();
    }
    try (var solver = new Solver(SolverOptions.builder().memoryLimit(limit).build())) {
      for (int variant = 0; variant < problem.values().length; variant++) {
        if (solver.factor(problem.matrix(variant)).factored()) {
          InertiaCertificate proof = InertiaCertificate.of(solver, FLOATING_POINT);
          references.add(new Reference(proof.positive(), proof.negative()));
        } else {
          references.add(new Reference(0, 0));
        }
      }
    }
    return references;
  }

  private static String hash(Problem problem) throws IOException {
    try {
      var digest = MessageDigest.getInstance("SHA-256");
      ProblemFile.write(problem, new DigestOutputStream(OutputStream.nullOutputStream(), digest));
      return HexFormat.of().formatHex(digest.digest());
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every JDK has SHA-256", e);
    }
  }
}
