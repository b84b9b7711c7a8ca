/** Multifrontal factorization: fronts, pivoting and the drivers. */
@org.jspecify.annotations.NullMarked
module dev.stirrup.numeric {
  requires static org.jspecify;
  requires dev.stirrup.memory;
  requires transitive dev.stirrup.kernels;
  requires transitive dev.stirrup.symbolic;
}
