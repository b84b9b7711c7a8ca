package dev.stirrup.cli;

import dev.stirrup.solve.Inertia;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that ask more of a factorization than a solution. */
final class QueryFlags {
  @Option(
      names = "--expect-inertia",
      paramLabel = "P,N,Z",
      description = "Give the status WRONG_INERTIA for any other inertia.")
  @Nullable String expectInertia;

  @Option(names = "--profile", description = "Time by phase and by front size, tasks and locks.")
  boolean profile;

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
}
