/** Multifrontal factorization: fronts, pivoting and the drivers. */
@org.jspecify.annotations.NullMarked
module dev.stirrup.numeric {
  requires static org.jspecify;
  requires transitive dev.stirrup.memory;
  requires transitive dev.stirrup.kernels;
  requires transitive dev.stirrup.symbolic;

  exports dev.stirrup.numeric to
      dev.stirrup.solve;
  exports dev.stirrup.numeric.generated to
      dev.stirrup.solve;
  exports dev.stirrup.numeric.parallel to
      dev.stirrup.solve;
}
