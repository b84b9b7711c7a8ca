/** The {@code stirrup} command. It exports nothing. */
@org.jspecify.annotations.NullMarked
module dev.stirrup.cli {
  requires static org.jspecify;
  requires java.desktop;
  requires java.management;
  requires com.google.gson;
  requires info.picocli;
  requires dev.stirrup.lu;
  requires dev.stirrup.solve;

  opens dev.stirrup.cli to
      info.picocli;
}
