/** Sparse matrix types, file formats, equilibration and matching. */
@org.jspecify.annotations.NullMarked
module dev.stirrup.matrix {
  requires static org.jspecify;

  exports dev.stirrup.matrix;
  exports dev.stirrup.matrix.io;
  exports dev.stirrup.matrix.internal to
      dev.stirrup.symbolic,
      dev.stirrup.numeric,
      dev.stirrup.solve,
      dev.stirrup.lu;
  exports dev.stirrup.matrix.scaling to
      dev.stirrup.symbolic,
      dev.stirrup.numeric,
      dev.stirrup.solve,
      dev.stirrup.lu;
}
