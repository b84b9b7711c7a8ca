/** The simplex basis engine: unsymmetric LU with column replacement. */
@org.jspecify.annotations.NullMarked
module dev.stirrup.lu {
  requires static org.jspecify;
  requires dev.stirrup.memory;
  requires dev.stirrup.symbolic;
  requires transitive dev.stirrup.kernels;
  requires transitive dev.stirrup.matrix;

  exports dev.stirrup.lu;
}
