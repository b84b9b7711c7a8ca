package dev.stirrup.cli;

import dev.stirrup.solve.Inertia;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that ask more of a factorization than a solution. */
final class QueryFlags {
  @Option(names = "--certify", description = "Prove the inertia, or say how much of it is proven.")
  boolean certify;

  @Option(
      names = "--expect-inertia",
      paramLabel = "P,N,Z",
      description = "Give the status WRONG_INERTIA for any other inertia.")
  @Nullable String expectInertia;

  @Option(names = "--determinant", description = "Give the sign and logarithm of the determinant.")
  boolean determinant;

  @Option(names = "--condition", description = "Estimate the condition number in the 1-norm.")
  boolean condition;

  @Option(
      names = "--null-space",
      paramLabel = "FILE",
      description = "Write a basis of the null space.")
  @Nullable Path nullSpace;

  @Option(
      names = "--export-factors",
      paramLabel = "FOLDER",
      description = "Write L, D, P and S (for LU: L, U, P, Q, R and C) as Matrix Market.")
  @Nullable Path factorFolder;

  @Option(
      names = "--schur",
      paramLabel = "LIST",
      description = "Form the Schur complement on these variables, from 1, as in 3,7-9.")
  @Nullable String schur;

  @Option(
      names = "--schur-out",
      paramLabel = "FILE",
      description = "Where to write that complement.")
  @Nullable Path schurOut;

  @Option(names = "--profile", description = "Time by phase and by front size, tasks and locks.")
  boolean profile;

  void checkOutputs(Inputs inputs, List<String> factorNames) throws IOException {
    inputs.checkOutput("--null-space", nullSpace);
    inputs.checkOutput("--schur-out", schurOut);
    inputs.checkOutput("--export-factors", factorFolder);
    if (factorFolder != null && Files.exists(factorFolder)) {
      for (String name : factorNames) {
        inputs.checkOutput("--export-factors", FactorExport.file(factorFolder, name));
      }
    }
  }

  @Nullable Inertia expected() {
    if (expectInertia == null) {
      return null;
    }
    Matcher counts = Pattern.compile("(\\d{1,9}), ?(\\d{1,9}), ?(\\d{1,9})").matcher(expectInertia);
    if (!counts.matches()) {
      throw new IllegalArgumentException(
          "--expect-inertia is '" + expectInertia + "', not three counts such as 10,7,0");
    }
    return new Inertia(
        Integer.parseInt(counts.group(1)),
        Integer.parseInt(counts.group(2)),
        Integer.parseInt(counts.group(3)));
  }

  /** Returns the variables of {@code --schur} in the order given, counted from 0. */
  int[] held(int n) {
    if ((schur == null) != (schurOut == null)) {
      throw new IllegalArgumentException("--schur and --schur-out go together");
    } else if (schur == null) {
      return new int[0];
    }
    var variables = IntStream.builder();
    var seen = new BitSet();
    Pattern form = Pattern.compile("(\\d{1,10})(?:-(\\d{1,10}))?");
    for (String item : schur.split(",", -1)) {
      Matcher range = form.matcher(item.strip());
      long first = range.matches() ? Long.parseLong(range.group(1)) : 0;
      long last = first == 0 || range.group(2) == null ? first : Long.parseLong(range.group(2));
      if (first < 1 || last < first || last > n) {
        throw new IllegalArgumentException(
            "--schur: '" + item + "' is not a variable or a rising range in 1.." + n);
      }
      for (int variable = (int) first - 1; variable < last; variable++) {
        if (seen.get(variable)) {
          throw new IllegalArgumentException("--schur names variable " + (variable + 1) + " twice");
        }
        seen.set(variable);
        variables.add(variable);
      }
    }
    return variables.build().toArray();
  }
}
