/** Off-heap blocks, budgets and the only door to raw memory. */
@org.jspecify.annotations.NullMarked
module dev.stirrup.memory {
  requires static org.jspecify;

  exports dev.stirrup.memory to
      dev.stirrup.kernels,
      dev.stirrup.numeric,
      dev.stirrup.solve,
      dev.stirrup.lu,
      dev.stirrup.bench;
}
