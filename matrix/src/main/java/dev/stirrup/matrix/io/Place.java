package dev.stirrup.matrix.io;

/** A file and a line in it, or line 0 where there are no lines. */
record Place(String file, long line) {
  MatrixFileException error(String reason) {
    return new MatrixFileException(file, line, reason);
  }

  MatrixFileException complex() {
    return error("the values are complex, and only real matrices are supported");
  }
}
