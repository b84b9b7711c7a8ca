/** The sparse symmetric indefinite solver. */
@org.jspecify.annotations.NullMarked
module dev.stirrup.solve {
  requires static org.jspecify;
  requires dev.stirrup.memory;
  requires transitive dev.stirrup.numeric;
}
